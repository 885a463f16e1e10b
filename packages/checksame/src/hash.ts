import type { Diagnostics } from "@tools/core/diagnostics";
import { hashOf, loadBlake3 } from "./blake3.ts";
import { type InputOptions, withLists } from "./inputs.ts";
import { manifestLine } from "./manifest.ts";
import type { StoredRecord } from "./record.ts";
import { mapFiles, NO_FILES, partsOf, type Snapshot, sameFiles } from "./snapshot.ts";
import { type Scope, type Survey, survey } from "./survey.ts";

export interface HashOptions extends InputOptions {
  /** Leaves the names of the files out of the hash. */
  contentOnly?: boolean;
}

export interface HashResult extends Diagnostics {
  /** 64 hex digits. Absent after any error. */
  hash?: string;
  /** How many files were found, and how many of them were read. */
  files: number;
  read: number;
}

export interface ManifestResult extends HashResult {
  /** In the order in which they are hashed. Empty after any error. */
  entries: { path: string; digest: string }[];
}

export function emptyResult(): HashResult {
  return { hash: undefined, files: 0, read: 0, errors: [], warnings: [] };
}

async function hashSnapshot(snapshot: Snapshot, contentOnly: boolean, stored?: StoredRecord): Promise<string> {
  if (stored?.contentOnly === contentOnly && sameFiles(stored.inputs, snapshot)) return stored.hash;
  const blake3 = await loadBlake3();
  if (contentOnly) return hashOf(blake3, snapshot.digests);
  const hasher = blake3();
  for (const part of partsOf(snapshot)) hasher.update(mapFiles(part, manifestLine).join(""));
  return hasher.digest("hex");
}

/** Hashes the paths, which already include those of any lists, and fills in `result`. */
export async function hashInto(
  result: HashResult,
  paths: readonly string[],
  options: HashOptions,
  scope: Scope = {},
  stored?: StoredRecord,
): Promise<Survey> {
  const inputs = await survey(paths, { exclude: options.exclude, ...scope }, options);
  result.files = inputs.names.length;
  result.read = inputs.read;
  result.errors = result.errors.concat(inputs.errors);
  result.warnings = result.warnings.concat(inputs.warnings);
  if (result.files === 0 && result.errors.length === 0) {
    result.errors.push({ cause: "found no files to hash", remedy: "Check the paths, and what leaves files out." });
  }
  if (result.errors.length === 0) result.hash = await hashSnapshot(inputs, options.contentOnly ?? false, stored);
  return inputs;
}

/** One hash for the given files, folders and globs. */
export async function hash(paths: readonly string[], options: HashOptions = {}): Promise<HashResult> {
  const result = emptyResult();
  await hashInto(result, withLists(paths, options, result), options);
  return result;
}

/** The hash, with the digest of each file. */
export async function manifest(paths: readonly string[], options: HashOptions = {}): Promise<ManifestResult> {
  const result = emptyResult();
  const snapshot = await hashInto(result, withLists(paths, options, result), options);
  return { ...result, entries: mapFiles(result.hash ? snapshot : NO_FILES, (digest, path) => ({ path, digest })) };
}
