import { isWithin } from "@tools/core/paths";
import { type FoundFile, type Walk, type WalkOptions, walk } from "@tools/core/walk";
import { mergeWalks, tryRealLocation } from "./found.ts";
import { nameFiles } from "./names.ts";
import type { Finder } from "./scan.ts";

/**
 * `--exclude` reaches into an output, but never hides all of it: with `--exclude dist --output dist`, the user wants
 * dist watched as an output and not as an input.
 */
async function walkOutput(output: string, exclude: readonly string[], options: WalkOptions): Promise<Walk> {
  const without = (globs: readonly string[]): Promise<Walk> => walk([output], { ...options, exclude: globs });
  const found = await without(exclude);
  if (found.files.length > 0 || exclude.length === 0) return found;
  const partial: string[] = [];
  for (const glob of exclude) if ((await without([glob])).files.length > 0) partial.push(glob);
  const rest = await without(partial);
  return rest.files.length > 0 ? rest : without([]);
}

/** Outputs are named from the working directory. */
export function outputFinder(outputs: readonly string[], exclude: readonly string[] = []): Finder {
  return async (options) => {
    const walks = await Promise.all([...new Set(outputs)].map((output) => walkOutput(output, exclude, options)));
    const found = mergeWalks(walks);
    return { ...nameFiles(found, "."), errors: found.errors, warnings: found.warnings };
  };
}

/** Tells whether a real path is, or lies in, one of the outputs given. `found` is what any globs among them match. */
export function outputFilter(given: readonly string[], found: readonly FoundFile[]): (real: string) => boolean {
  const locations = given.flatMap((path) => tryRealLocation(path) ?? []);
  // An output may hold links to inputs, and those remain inputs.
  const matched = new Set(found.filter(({ linked }) => !linked).map(({ real }) => real));
  return (real) => matched.has(real) || locations.some((location) => isWithin(location, real));
}
