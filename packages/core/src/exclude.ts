import { isAbsolute, relative, resolve } from "node:path";
import { createMatcher } from "./glob.ts";
import { realLocation, withSlashes } from "./paths.ts";

/** Takes a path below the folder given, with `/`, and the whole path as the user would spell it. */
export type IsExcluded = (below: string, path: string) => boolean;

/** `$PWD/dist` may pass through a link that the working directory, as Node reports it, does not. */
function withLinksResolved(pattern: string): string {
  try {
    return realLocation(pattern);
  } catch {
    return pattern;
  }
}

/**
 * A leading `/` also means the top of the folder given. So `/app` is no absolute path to someone who works in `/app`:
 * it would leave out everything.
 */
function absolutePatterns(patterns: readonly string[], here: string): string[] {
  return patterns
    .filter((pattern) => isAbsolute(pattern))
    .flatMap((pattern) => [resolve(pattern), withLinksResolved(pattern)])
    .filter((pattern) => !createMatcher([pattern])("", withSlashes(here)));
}

/** Applies `--exclude`. A pattern with a `/` matches whether it, or the path given, is absolute or relative. */
export function createExclusion(patterns: readonly string[]): IsExcluded {
  const here = process.cwd();
  const matches = createMatcher(patterns);
  const absolute = absolutePatterns(patterns, here);
  const matchesAbsolute = absolute.length > 0 ? createMatcher(absolute) : undefined;
  return (below, path) => {
    if (matches(below, withSlashes(path))) return true;
    if (matchesAbsolute?.("", withSlashes(resolve(here, path)))) return true;
    if (!isAbsolute(path)) return false;
    const fromHere = relative(here, path);
    return !fromHere.startsWith("..") && matches("", withSlashes(fromHere));
  };
}
