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

/**
 * The meaning of `--exclude`: a glob with no `/` matches a name at any depth; one with a `/` matches the whole path.
 * Whatever lies in a matching folder matches too. The matcher takes a path with `/`.
 */
export function createMatcher(patterns: readonly string[]): (path: string) => boolean {
  const globs = patterns.flatMap((pattern) => {
    const trimmed = withSlashes(pattern).replace(/\/+$/, "");
    const glob = trimmed.includes("/") ? trimmed.replace(/^\.\//, "") : `**/${trimmed}`;
    // To a user "/drafts" may start at the root of the disk or at the root of the site.
    return trimmed === "" ? [] : [glob, glob.replace(/^\//, "")];
  });
  return picomatch([...new Set(globs.flatMap((glob) => [glob, `${glob}/**`]))], OPTIONS);
}
