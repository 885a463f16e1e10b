import { isWithin, realLocation } from "@tools/core/paths";
import type { FoundFile } from "@tools/core/walk";

/** The real path, whether or not the path exists yet. One that cannot be followed is left for the walk to name. */
export function placeOf(path: string): string[] {
  try {
    return path === "" ? [] : [realLocation(path)];
  } catch {
    return [];
  }
}

/** Tells whether a real path is one of the outputs given, or would be. `found` is what any globs among them match. */
export function outputFilter(given: readonly string[], found: readonly FoundFile[]): (real: string) => boolean {
  const places = given.flatMap(placeOf);
  // An output may hold links to inputs, and those remain inputs.
  const matched = new Set(found.filter(({ linked }) => !linked).map(({ real }) => real));
  return (real) => matched.has(real) || places.some((place) => isWithin(place, real));
}
