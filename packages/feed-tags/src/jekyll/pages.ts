import { closeSync, openSync, readSync } from "node:fs";
import { decodeAs, detectUtf16 } from "@tools/core/text";
import type { Config } from "./config.ts";
import { outputExtOf } from "./documents.ts";
import { type FrontMatter, splitFrontMatter } from "./front-matter.ts";
import { pageUrl } from "./permalink.ts";
import type { SourceFile } from "./source-files.ts";
import { type Data, deepMerge } from "./values.ts";

/** A file outside the collections that has front matter. Its `data` includes the defaults. */
export interface Page extends FrontMatter {
  path: string;
  url: string;
}

/** Looks only at the start, since the file may be a film. */
export function hasFrontMatter(file: string): boolean {
  const start = Buffer.alloc(64);
  const fd = openSync(file, "r");
  try {
    const bytes = start.subarray(0, readSync(fd, start));
    return /^---[ \t]*[\r\n]/.test(decodeAs(bytes, detectUtf16(bytes) ?? "utf-8"));
  } finally {
    closeSync(fd);
  }
}

export function readPage({ file, below }: SourceFile, defaults: Data, config: Config): Page {
  const source = splitFrontMatter(config.read(file), file);
  const data = deepMerge(defaults, source.data);
  const url = pageUrl(below, outputExtOf(below, data.permalink, config), data.permalink, config);
  return { ...source, data, path: below, url };
}
