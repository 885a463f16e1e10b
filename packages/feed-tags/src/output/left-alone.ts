import { join, posix } from "node:path";
import type { Diagnostic } from "@tools/core/diagnostics";
import { groupBy } from "../group-by.ts";

/** More files of one kind than this get one warning together. Hugo, for one, writes a page for every tag. */
const MOST_NAMED = 2;

function replaceFlag(pattern: string): string {
  return `--replace ${/^[\w./-]+$/.test(pattern) ? pattern : `'${pattern}'`}`;
}

function warnOfMany(folder: string, kind: string, paths: string[]): Diagnostic {
  const globs = [...new Set(paths.map((path) => `${path.split("/")[0]}/**/*${posix.extname(path)}`))];
  const flags = (globs.length > MOST_NAMED && kind === "page" ? ["**/*.html"] : globs).map(replaceFlag).join(" ");
  return {
    file: join(folder, paths[0] as string),
    cause: `feed-tags did not write this ${kind} or ${paths.length - 1} others, and left them alone`,
    remedy: `Give ${kind === "page" ? "--no-pages if the site makes its own, or " : ""}${flags} to take them over.`,
  };
}

/** Warnings for the files that stand where ours would go. */
export function leftAloneWarnings(folder: string, files: { path: string; kind: string }[]): Diagnostic[] {
  // The blog's own feed, at the top, is always named.
  const groups = groupBy(files.map((file) => [file.path.includes("/") ? file.kind : file.path, file.path]));
  return [...groups].flatMap(([kind, paths]): Diagnostic[] => {
    if (paths.length > MOST_NAMED) return [warnOfMany(folder, kind, paths)];
    return paths.map((path) => ({
      file: join(folder, path),
      cause: "feed-tags did not write this file, and left it alone",
      remedy: `Give ${replaceFlag(path)} to take it over.`,
    }));
  });
}
