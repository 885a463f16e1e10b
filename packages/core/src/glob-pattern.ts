import { braceExpand, Minimatch } from "minimatch";

/** `**` between slashes: any number of folders, or none. */
export const GLOBSTAR = Symbol("**");

/** What stands between two slashes of a glob: a plain name, a test of a name, or `**`. */
export type Segment = string | ((name: string) => boolean) | typeof GLOBSTAR;

/** A glob without braces. */
export interface Pattern {
  absolute: boolean;
  segments: Segment[];
  /** It ended in `/`, `/**`, `.` or `..`, so only folders match. Its last segment then stands for any name in such a folder. */
  foldersOnly: boolean;
}

// As in bash with dotglob and extglob. A leading "!" or "#" is part of the name, and braces are expanded before.
const OPTIONS = { dot: true, nonegate: true, nocomment: true, nobrace: true, platform: "linux" } as const;

/** `[slug]`, `[...all]` and `[[lang]]`, which Next, Nuxt, Astro and SvelteKit use in the names of routes. */
const ROUTE_PARAMETER = /(?<![\\[])\[{1,2}[^[\]:!^|()\\]+\]{1,2}/g;
/** The parenthesis that opens `(js|ts)`. */
const BARE_CHOICE = /(?<![@?*+!\\])\((?=[^()]*\|)/g;

/** Two things that bash does not do: `[slug]` also matches itself, and `*.(js|ts)` is read as `*.@(js|ts)`. */
function loosen(text: string): string {
  return text
    .replace(BARE_CHOICE, "@(")
    .replace(ROUTE_PARAMETER, (brackets) => `@(${brackets.replace(/[[\]]/g, "\\$&")}|${brackets})`);
}

export function parseSegment(text: string): Segment {
  if (text === "**") return GLOBSTAR;
  const readings = [...new Set([text, loosen(text)])].map((reading) => new Minimatch(reading, OPTIONS).set[0]?.[0]);
  const name = text.replace(/\\(.)/gs, "$1");
  // Minimatch also reduces `[(]` to the plain name "(". That stays a wildcard, which ends the glob's base.
  if (readings.every((reading) => reading === name)) return name;
  return (other) => readings.some((reading) => (typeof reading === "object" ? reading.test(other) : reading === other));
}

export function matchesName(segment: Segment, name: string): boolean {
  return typeof segment === "function" ? segment(name) : segment === GLOBSTAR || segment === name;
}

export function expandBraces(glob: string): string[] {
  return braceExpand(glob).filter((text) => text !== "");
}

export function parsePattern(glob: string): Pattern {
  const texts: string[] = [];
  for (const text of glob.split("/")) {
    if (text === ".." && ![undefined, "..", "**"].includes(texts.at(-1))) texts.pop();
    else if (text !== "" && text !== ".") texts.push(text);
  }
  const foldersOnly = /\/\.?$/.test(glob) || [undefined, "..", "**"].includes(texts.at(-1));
  while (texts.at(-1) === "**") texts.pop();
  if (foldersOnly) texts.push("*");
  return { absolute: glob.startsWith("/"), segments: texts.map(parseSegment), foldersOnly };
}

/** Splits off the plain names before the first wildcard. The last segment is never among them. */
export function splitAtWildcard(segments: readonly Segment[]): [folders: string[], rest: Segment[]] {
  const count = segments.findIndex((segment, index) => typeof segment !== "string" || index === segments.length - 1);
  return [segments.slice(0, count) as string[], segments.slice(count)];
}

/**
 * Whether the segments match the path or a folder above it: `src/*` matches `src/a/b`, since it matches `src/a`.
 * A match of fewer than `fewest` names does not count.
 */
export function matchesPath(segments: readonly Segment[], names: readonly string[], fewest = 1): boolean {
  const matchFrom = (segmentIndex: number, nameIndex: number): boolean => {
    const segment = segments[segmentIndex];
    const name = names[nameIndex];
    if (segment === undefined) return nameIndex >= fewest;
    if (name === undefined) return false;
    if (segment === GLOBSTAR) return matchFrom(segmentIndex + 1, nameIndex) || matchFrom(segmentIndex, nameIndex + 1);
    return matchesName(segment, name) && matchFrom(segmentIndex + 1, nameIndex + 1);
  };
  return matchFrom(0, 0);
}

/** Whether the segments could match something inside the folder. */
export function mayMatchInside(segments: readonly Segment[], folder: readonly string[]): boolean {
  for (const [index, name] of folder.entries()) {
    const segment = segments[index];
    if (segment === GLOBSTAR) return true;
    if (segment === undefined || !matchesName(segment, name)) return false;
  }
  return folder.length < segments.length;
}
