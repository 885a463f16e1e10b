import { realpathSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { errorCode } from "./diagnostics.ts";

/** The path with `/` between its parts on every system, as URLs, globs and stored state need it. */
export function withSlashes(path: string): string {
  return sep === "/" ? path : path.replaceAll(sep, "/");
}

/** Whether `path` is `folder` or lies below it. Both must be absolute and normalised; links are not looked at. */
export function isWithin(folder: string, path: string): boolean {
  return (
    path.startsWith(folder) && (path.length === folder.length || path[folder.length] === sep || folder.endsWith(sep))
  );
}

/** The absolute path with every link resolved, for a path whose last parts need not exist yet. */
export function realLocation(path: string): string {
  const absolute = resolve(path);
  try {
    return realpathSync.native(absolute);
  } catch (error) {
    if (errorCode(error) !== "ENOENT" || dirname(absolute) === absolute) throw error;
    return join(realLocation(dirname(absolute)), basename(absolute));
  }
}

const SURROGATE = /[\ud800-\udfff]/;

function compareUnits(a: string, b: string): number {
  return a < b ? -1 : Number(a !== b);
}

/** Byte order of the UTF-8 spellings, whatever the locale. */
export function comparePaths(a: string, b: string): number {
  // JavaScript compares UTF-16 units, which gives another order only around surrogates.
  return SURROGATE.test(a) || SURROGATE.test(b) ? Buffer.compare(Buffer.from(a), Buffer.from(b)) : compareUnits(a, b);
}

/** Sorts in place by `comparePaths`, looking for surrogates once for each path instead of at each comparison. */
export function sortByPath<Item extends { path: string }>(items: Item[]): Item[] {
  const compare = items.some(({ path }) => SURROGATE.test(path)) ? comparePaths : compareUnits;
  return items.sort((a, b) => compare(a.path, b.path));
}
