import { checkOptions, checkPaths } from "@tools/core/arguments";
import type { Diagnostics } from "@tools/core/diagnostics";
import { hashOf, loadBlake3 } from "./blake3.ts";
import { inputFinder, withLists } from "./inputs.ts";
import { manifestLine } from "./manifest.ts";
import { HASH_OPTION_TYPES, type HashOptions } from "./options.ts";
import type { StoredRecord } from "./record.ts";
import { type Scan, scanFiles } from "./scan.ts";
import { mapFiles, NO_FILES, partsOf, type Snapshot, sameFiles } from "./snapshot.ts";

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
  // The same files have the same hash. For 100,000 files, comparing takes 5 ms and hashing 70 ms.
  if (stored?.contentOnly === contentOnly && sameFiles(stored.inputs, snapshot)) return stored.hash;
  const blake3 = await loadBlake3();
  if (contentOnly) return hashOf(blake3, snapshot.digests);
  const hasher = blake3();
  for (const part of partsOf(snapshot)) hasher.update(mapFiles(part, manifestLine).join(""));
  return hasher.digest("hex");
}

/** Fills in `result` from a scan of the inputs. */
export async function addHash(
  result: HashResult,
  inputs: Scan,
  { contentOnly = false }: HashOptions,
  stored?: StoredRecord,
): Promise<void> {
  result.files = inputs.names.length;
  result.read = inputs.read;
  result.errors = result.errors.concat(inputs.errors);
  result.warnings = result.warnings.concat(inputs.warnings);
  if (result.files === 0 && result.errors.length === 0 && !inputs.mayBeEmpty) {
    result.errors.push({ cause: "found no files to hash", remedy: "Check the paths, and what leaves files out." });
  }
  if (result.errors.length === 0) result.hash = await hashSnapshot(inputs, contentOnly, stored);
}

async function hashFiles(given: string | readonly string[], givenOptions?: HashOptions): Promise<[HashResult, Scan]> {
  const result = emptyResult();
  const paths = checkPaths(given);
  const options = checkOptions(givenOptions, HASH_OPTION_TYPES, result.warnings);
  const inputs = await scanFiles(inputFinder(withLists(paths, options, result), options), options);
  await addHash(result, inputs, options);
  return [result, inputs];
}

/** One hash for the given files, folders and globs. */
export async function hash(paths: string | readonly string[], options?: HashOptions): Promise<HashResult> {
  const [result] = await hashFiles(paths, options);
  return result;
}

/** The hash, with the digest of each file. */
export async function manifest(paths: string | readonly string[], options?: HashOptions): Promise<ManifestResult> {
  const [result, inputs] = await hashFiles(paths, options);
  return { ...result, entries: mapFiles(result.hash ? inputs : NO_FILES, (digest, path) => ({ path, digest })) };
}
