import { isAbsolute, join, relative, resolve } from "node:path";
import {
  expandBraces,
  GLOBSTAR,
  matchesPath,
  mayMatchInside,
  type Pattern,
  parsePattern,
  parseSegment,
  type Segment,
  splitAtWildcard,
} from "./glob-pattern.ts";
import { isWithin, realLocation, withSlashes } from "./paths.ts";
import { tryStat } from "./read.ts";

/** A glob, split for walking. Its methods take a path below `base`, with `/`. */
export interface Glob {
  /** The folder before the first wildcard. */
  base: string;
  /** Whatever lies in a matching folder matches too. */
  matches(below: string): boolean;
  /** Whether a folder that does not match is worth reading. */
  mayHoldMatches(below: string): boolean;
}

function namesOf(path: string): string[] {
  return withSlashes(path)
    .split("/")
    .filter((name) => name !== "" && name !== ".");
}

/** How many names at the start two paths have in common. */
function sharedLength(a: readonly string[], b: readonly string[]): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length += 1;
  return length;
}

/** The folder before a pattern's first wildcard, and the segments from there on. */
function splitPattern({ absolute, segments }: Pattern): [folder: string, rest: Segment[]] {
  const [folders, rest] = splitAtWildcard(segments);
  return [(absolute ? "/" : "") + folders.join("/") || ".", rest];
}

/**
 * Reads a glob as bash does with globstar, dotglob and extglob. Returns nothing if it has no wildcard, brace list or
 * escape, and so can only be a plain path.
 */
export function parseGlob(path: string): Glob | undefined {
  const glob = withSlashes(path);
  const alternatives = expandBraces(glob);
  const hasBraces = alternatives[0] !== glob;
  if (!hasBraces && glob.split("/").every((text) => text === "" || parseSegment(text) === text)) return undefined;

  // Braces count as a wildcard, so the base of `{a/x,a/y}` is not `a`. It moves up if they lead out: `{src,../lib}/*`.
  let [base] = splitPattern(parsePattern(hasBraces ? glob.replace(/[^/{]*\{.*/s, "*") : glob));
  const parts = alternatives.map(parsePattern).map(splitPattern);
  for (const [folder] of parts) {
    while (!isWithin(resolve(base), resolve(folder)) && resolve(base, "..") !== resolve(base)) base = join(base, "..");
  }
  // `src/**.js` looks in subfolders too, as in GitHub's path filters. Bash would read it as `src/*.js`.
  const goesDeep = !hasBraces && /(?:^|\/)\*\*(?:\.\w+)+$/.test(glob) && parts[0]?.[1].length === 1;
  const fromBase = parts.map(([folder, rest]): Segment[] =>
    goesDeep ? [GLOBSTAR, ...rest] : [...namesOf(relative(base, folder)), ...rest],
  );
  return {
    base,
    matches: (below) => fromBase.some((segments) => matchesPath(segments, below.split("/"))),
    mayHoldMatches: (below) => fromBase.some((segments) => mayMatchInside(segments, below.split("/"))),
  };
}

/** Takes a path below the folder given and, if it is known, the whole path, absolute or from the working directory. */
export type Matcher = (below: string, spelled?: string) => boolean;

/** The pattern from the root of the file system, as written and with links resolved: `$PWD` may pass through one. */
function fromRoot(pattern: Pattern): Pattern[] {
  const [start, rest] = splitPattern(pattern);
  // `/*/a.css` starts at the folder given.
  if (start === "/") return [];
  const written = resolve(start);
  const spellings = new Set([written]);
  try {
    spellings.add(realLocation(written));
  } catch {
    // A folder that cannot be reached holds nothing to exclude.
  }
  return [...spellings].map((folder) => ({ ...pattern, segments: [...namesOf(folder), ...rest] }));
}

/** The names from the root of the file system. Only `..` needs `resolve`, which costs 0.7 s for 100,000 files. */
function wholeNames(path: string, here: readonly string[]): string[] {
  const names = namesOf(path);
  if (names.includes("..")) return namesOf(resolve(path));
  return isAbsolute(path) ? names : [...here, ...names];
}

/** `spelled` is where to ask whether the path is a folder. `fewest` is as for `matchesPath`. */
function anyMatches(patterns: Pattern[], path: string[], spelled: string | undefined, fewest = 0): boolean {
  return patterns.some(({ segments, foldersOnly }) => {
    if (!foldersOnly) return matchesPath(segments, path, fewest);
    // `dist/**` matches the folder dist itself too, so that it is never read.
    if (!matchesPath(segments, [...path, "any"], fewest + 1)) return false;
    return (
      matchesPath(segments, path, fewest + 1) || (spelled !== undefined && tryStat(spelled)?.isDirectory() === true)
    );
  });
}

/**
 * The meaning of `--exclude`: a glob with no `/` matches a name at any depth; one with a `/` matches a whole path,
 * from the folder given, from the working directory or absolute. Whatever lies in a matching folder matches too.
 */
export function createMatcher(globs: readonly string[]): Matcher {
  const [names, paths]: [Pattern[], Pattern[]] = [[], []];
  for (const glob of globs.map(withSlashes)) {
    const patterns = expandBraces(glob.replace(/^\/+$/, "")).map(parsePattern);
    (/\/[^/]/.test(glob) ? paths : names).push(...patterns);
  }
  const atAnyDepth = names.map((pattern): Pattern => ({ ...pattern, segments: [GLOBSTAR, ...pattern.segments] }));
  const belowRoot = [...atAnyDepth, ...paths];
  const floating = paths.filter(({ absolute, segments }) => !absolute && segments[0] === GLOBSTAR);
  const anchored = paths.filter((pattern) => !floating.includes(pattern)).flatMap(fromRoot);
  const here = namesOf(process.cwd());

  return (below, spelled) => {
    const belowNames = namesOf(below);
    if (anyMatches(belowRoot, belowNames, spelled)) return true;
    if (spelled === undefined || paths.length === 0) return false;

    // The folders above the project are not its own: in /app, `/app` means ./app, and `**/app/**` does not match all.
    const whole = wholeNames(spelled, here);
    const shared = sharedLength(here, whole);
    const above = Math.min(shared, whole.length - belowNames.length);
    return anyMatches(anchored, whole, spelled, above + 1) || anyMatches(floating, whole.slice(shared), spelled);
  };
}
