import picomatch from "picomatch";
import { withSlashes } from "./paths.ts";

export interface Glob {
  /** The folder before the first wildcard. */
  base: string;
  /** How many levels below the base a match can lie. */
  depth: number;
  /** Takes a path below the base, with `/`. */
  matches(below: string): boolean;
}

// A leading "!" is part of a name here: --exclude is the way to leave files out.
const OPTIONS = { dot: true, nonegate: true };

/** Splits a glob for walking. Returns nothing if it has no wildcard. */
export function parseGlob(pattern: string): Glob | undefined {
  const { base, glob, isGlob } = picomatch.scan(withSlashes(pattern).replace(/\/+$/, ""), { nonegate: true });
  if (!isGlob) return undefined;
  return {
    base: base.replace(/\\(.)/g, "$1") || ".",
    depth: glob.includes("**") ? Number.POSITIVE_INFINITY : glob.split("/").length,
    matches: picomatch(glob, OPTIONS),
  };
}

/** Takes a path below the folder given and, if it is known, the whole path as the user would spell it. Both use `/`. */
export type Matcher = (below: string, spelled?: string) => boolean;

function matchWithContents(globs: string[]): (path: string) => boolean {
  return picomatch(
    globs.flatMap((glob) => [glob, `${glob}/**`]),
    OPTIONS,
  );
}

/**
 * The meaning of `--exclude`: a glob with no `/` matches a name at any depth; one with a `/` matches a whole path,
 * from the folder given or from the working directory. Whatever lies in a matching folder matches too.
 */
export function createMatcher(patterns: readonly string[]): Matcher {
  const globs = patterns.map((pattern) => withSlashes(pattern).replace(/\/+$/, "")).filter((glob) => glob !== "");
  const paths = globs.filter((glob) => glob.includes("/")).map((glob) => glob.replace(/^\.\//, ""));
  const names = globs.filter((glob) => !glob.includes("/")).map((glob) => `**/${glob}`);
  const matchesBelow = matchWithContents([...names, ...paths.map((glob) => glob.replace(/^\//, ""))]);
  const matchesSpelled = matchWithContents(paths);
  return (below, spelled) => matchesBelow(below) || (spelled !== undefined && matchesSpelled(spelled));
}
