import { isUtf8 } from "node:buffer";
import { posix } from "node:path";
import type { Diagnostic } from "@tools/core/diagnostics";
import { comparePaths } from "@tools/core/paths";
import { readWhole } from "@tools/core/read";
import type { Moment } from "../time/moment.ts";
import { type Config, folderSetting } from "./config.ts";
import type { Defaults } from "./defaults.ts";
import { DATED_NAME, type Document, isMarkdown, makeDocument } from "./documents.ts";
import { checkFences, splitFrontMatter } from "./front-matter.ts";
import type { SourceFile } from "./source-files.ts";
import { isSet } from "./values.ts";

interface PostFile {
  file: string;
  /** Below `collections_dir`. */
  path: string;
  role: "posts" | "drafts";
}

export function belowCollectionsDir(below: string, { values }: Config): string {
  const prefix = `${folderSetting(values, "collections_dir")}/`;
  return below.startsWith(prefix) ? below.slice(prefix.length) : below;
}

function isText(path: string, config: Config): boolean {
  return isMarkdown(path, config) || /\.html?$/i.test(path);
}

export function postFilesAmong(files: SourceFile[], config: Config): PostFile[] {
  return files.flatMap(({ file, below, role }) => {
    if (role !== "posts" && role !== "drafts") return [];
    const name = posix.basename(below);
    const isPost = (role === "posts" ? DATED_NAME : /\.[^.]+$/).test(name) && !/\.ya?ml$/.test(name);
    return isPost ? [{ file, path: belowCollectionsDir(below, config), role }] : [];
  });
}

export function isPublished({ data }: Document, { values }: Config): boolean {
  return !("published" in data) || isSet(data.published) || isSet(values.unpublished);
}

export function oldestFirst(a: Document, b: Document): number {
  return a.date.instant - b.date.instant || comparePaths(a.path, b.path);
}

/** Whether a date has come, or need not. */
export function isDue(date: Moment, { values, time }: Config): boolean {
  return isSet(values.future) || date.instant <= (time?.instant ?? Date.now());
}

/** Returns nothing if the file is no post. */
export function readPost(
  { file, path, role }: PostFile,
  config: Config,
  defaultsFor: Defaults,
  warnings: Diagnostic[],
): Document | undefined {
  const bytes = readWhole(file);
  // Jekyll takes a dated file with any ending for a post, unless it is no text: a picture, say.
  if (!isText(path, config) && !isUtf8(bytes)) return undefined;
  const source = splitFrontMatter(config.read(file, bytes), file);
  const doubt = checkFences(source);
  if (doubt) warnings.push(doubt);
  const above = path.slice(0, path.indexOf(`_${role}`));
  const categories = above.split("/").filter((name) => name !== "");
  const post = makeDocument(
    source,
    { collection: "posts", path, categories, defaults: defaultsFor(path, "posts") },
    config,
  );
  if (role === "drafts") post.data.draft ??= true;
  return post;
}
