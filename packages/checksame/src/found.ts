import { resolve } from "node:path";
import { realLocation } from "@tools/core/paths";
import type { Walk } from "@tools/core/walk";

/** What checksame uses of a walk. */
export type Found = Pick<Walk, "files" | "roots" | "errors" | "warnings">;

/** Joins walks that needed different options. A file that several found is kept once. */
export function mergeWalks(walks: readonly Found[]): Found {
  // One walk has no file twice, and looking would take 0.7 s for 100,000 files.
  if (walks.length === 1) return walks[0] as Found;
  const byPath = new Map(walks.flatMap(({ files }) => files).map((file) => [resolve(file.path), file]));
  return {
    files: [...byPath.values()],
    roots: walks.flatMap(({ roots }) => roots),
    errors: walks.flatMap(({ errors }) => errors),
    warnings: walks.flatMap(({ warnings }) => warnings),
  };
}

/** The real path, whether or not the path exists yet. Nothing if it cannot be followed, which the walk will report. */
export function tryRealLocation(path: string): string | undefined {
  try {
    return path === "" ? undefined : realLocation(path);
  } catch {
    return undefined;
  }
}
