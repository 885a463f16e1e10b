import { statSync } from "node:fs";
import { join, parse, resolve } from "node:path";
import { isExpected } from "@tools/core/diagnostics";
import { withSlashes } from "@tools/core/paths";
import { readWhole } from "@tools/core/read";
import { SiteUrls } from "@tools/core/site-url";

/** Where a page is served from. */
export interface Place {
  /** The folder where `/…` URLs start. */
  root: string;
  /** Its path, and those of the links that lead to it. */
  paths: readonly string[];
}

/**
 * Files get URLs below this made-up folder, which stands for the whole disk. A relative URL stays below it, and so is
 * found even if it climbs out of the folder given. A URL that starts with `/` leaves it, and so starts at the root.
 */
const DISK = "<disk>/";
const urls = new SiteUrls();

/** What the URLs in a file are relative to. */
export function baseOf(file: string, baseHref?: string): string {
  const absolute = resolve(file);
  return urls.baseOf(DISK + withSlashes(absolute.slice(parse(absolute).root.length)), baseHref);
}

/** The file that a URL leads to, or undefined if it is on another site. */
export function locate(url: string, base: string, root: string): string | undefined {
  const destination = urls.resolve(url, base);
  if (destination.kind !== "local") return undefined;
  const { path } = destination;
  return path.startsWith(DISK) ? join(parse(resolve(root)).root, path.slice(DISK.length)) : resolve(root, path);
}

/** Undefined if there is no such file to read. */
export function readLinked(file: string): Buffer | undefined {
  try {
    // Reading a pipe would wait for ever.
    return statSync(file).isFile() ? readWhole(file) : undefined;
  } catch (error) {
    if (isExpected(error)) return undefined;
    throw error;
  }
}
