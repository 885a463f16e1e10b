import { resolve } from "node:path";
import type { Walk } from "@tools/core/walk";

/** Several walks as one that keeps their order, with each path once. */
export function joinWalks(walks: readonly Walk[]): Walk {
  const byLocation = new Map(walks.flatMap(({ files }) => files).map((file) => [resolve(file.path), file]));
  return {
    files: [...byLocation.values()],
    roots: walks.flatMap(({ roots }) => roots),
    folders: walks.flatMap(({ folders }) => folders),
    errors: walks.flatMap(({ errors }) => errors),
    warnings: walks.flatMap(({ warnings }) => warnings),
  };
}
