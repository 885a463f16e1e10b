import type { Diagnostics } from "@tools/core/diagnostics";
import { comparePaths } from "@tools/core/paths";
import type { VerifyResult } from "@tools/core/verify/options";
import type { AssetMap } from "../asset-map.ts";
import type { Explanation } from "./graph.ts";

/** Paths are below the site's folder, with `/`, and sorted. */
export interface CacheBustResult extends Diagnostics, VerifyResult {
  /** Every hashed asset that the site refers to. */
  assets: AssetMap;
  /** The files that this run made: copies, and originals that it brought back. */
  written: string[];
  /** The pages, and other files that keep their names, that it changed. */
  rewritten: string[];
  removed: string[];
  /** What `rename` or `prune` could not remove, each with a file that still names it. */
  kept: Record<string, string>;
  /** The assets in use whose names held a hash already. */
  fingerprinted: string[];
  /** The other assets in use that got no hash, and why. */
  keptNames: Record<string, Explanation>;
  /** The scripts and stylesheets to which `sri` gave no value, and why. */
  withoutIntegrity: Record<string, Explanation>;
}

export function emptyResult(): CacheBustResult {
  const files = { assets: {}, written: [], rewritten: [], removed: [], kept: {} };
  return { ...files, fingerprinted: [], keptNames: {}, withoutIntegrity: {}, errors: [], warnings: [] };
}

export function sortedRecord<Value>(entries: Iterable<[string, Value]>): Record<string, Value> {
  return Object.fromEntries([...entries].sort(([a], [b]) => comparePaths(a, b)));
}
