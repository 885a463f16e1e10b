import type { Diagnostic } from "../diagnostics.ts";

/** Globs for `--exclude` that are valid, but written as other tools read them, and so would match nothing. */
export function excludeWarnings(globs: readonly string[] = []): Diagnostic[] {
  return globs.flatMap((glob) => {
    // In .gitignore, `!README.md` takes a file back in.
    if (/^!(?!\()/.test(glob)) {
      return {
        cause: `--exclude '${glob}' matches only names that start with "!"`,
        remedy: "It takes nothing back in. To spare a file, write a narrower glob, such as '!(README).md'.",
      };
    }
    if (!/(?<!\\),/.test(glob.replace(/\{.*\}|\[.*\]/g, ""))) return [];
    return {
      cause: `--exclude '${glob}' matches only names with a comma`,
      remedy: "Repeat --exclude for each glob. If you do mean a comma, write it as [,].",
    };
  });
}
