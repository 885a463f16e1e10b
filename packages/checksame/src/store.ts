import { chmodSync, existsSync, lstatSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { checkOptions } from "@tools/core/arguments";
import { type Diagnostics, diagnose, isExpected, ToolError, UsageError } from "@tools/core/diagnostics";
import { clearLeftovers, isTempName } from "@tools/core/own-files";
import { realLocation } from "@tools/core/paths";
import { removeFile, replaceFile } from "@tools/core/write";
import { type Blake3, hashOf, loadBlake3 } from "./blake3.ts";
import { STORE_OPTION_TYPES, type StoreOptions } from "./options.ts";
import { decodeRecord, encodeRecord, type StoredRecord } from "./record.ts";
import type { StoreView } from "./scan.ts";
import { NO_FILES } from "./snapshot.ts";

const ENTRY_NAME = /^[0-9a-f]{64}\.checksame$/;

export interface ResetResult extends Diagnostics {
  /** How many entries were removed. */
  removed: number;
}

/** Adds a failure to read or write the store to the result. Bad options and an abort are thrown again. */
export function addStoreError({ errors }: Diagnostics, error: unknown): void {
  if (error instanceof UsageError || !isExpected(error)) throw error;
  errors.push(diagnose(error));
}

/** Makes a private folder in the shared temp folder. Returns false if someone else could have put entries there. */
function makePrivateFolder(folder: string, dryRun: boolean): boolean {
  try {
    if (!dryRun) mkdirSync(folder, { mode: 0o700, recursive: true });
  } catch (error) {
    if (!lstatSync(folder, { throwIfNoEntry: false })) throw error;
  }
  const stats = lstatSync(folder, { throwIfNoEntry: false });
  if (!stats) return true;
  if (!stats.isDirectory()) return false;
  // Windows has no user ids, and a temp folder for each user.
  if (!process.geteuid) return true;
  if (stats.uid !== process.geteuid() || (stats.mode & 0o002) !== 0) return false;
  if (!dryRun && (stats.mode & 0o777) !== 0o700) chmodSync(folder, 0o700);
  return true;
}

function storeFolder({ cacheDir, dryRun = false }: StoreOptions): string {
  if (cacheDir === "") throw new UsageError("--cache-dir is empty");
  if (cacheDir !== undefined) return cacheDir;
  const first = join(tmpdir(), "checksame");
  const second = `${first}-${process.geteuid?.() ?? 0}`;
  const folder = [first, second].find((candidate) => makePrivateFolder(candidate, dryRun));
  if (folder !== undefined) return folder;
  throw new ToolError({
    file: second,
    cause: "the store is not a private folder of this user",
    remedy: "Remove it, or choose another with --cache-dir.",
  });
}

/** The store's file for one key. */
export class Entry {
  readonly #blake3: Blake3;
  readonly id: string;
  readonly #folder: string;
  readonly #realFolder: string;
  readonly #path: string;
  readonly #writes: boolean;

  /** `key` is anything that JSON can hold. The working directory is added to it. */
  static async open(key: unknown, options: StoreOptions): Promise<Entry> {
    return new Entry(await loadBlake3(), key, options);
  }

  private constructor(blake3: Blake3, key: unknown, options: StoreOptions) {
    this.#blake3 = blake3;
    this.id = hashOf(blake3, JSON.stringify([process.cwd(), key]));
    this.#folder = storeFolder(options);
    this.#realFolder = realLocation(this.#folder);
    this.#path = join(this.#folder, `${this.id}.checksame`);
    this.#writes = !options.dryRun;
  }

  /** A scan leaves out the store's own files. Any others in its folder are the user's, and count. */
  view(earlier = NO_FILES): StoreView {
    const accept = (name: string, real: string): boolean =>
      !(ENTRY_NAME.test(name) || isTempName(name)) || dirname(real) !== this.#realFolder;
    return { earlier, accept };
  }

  /** An entry that is unreadable or damaged counts as absent. */
  read(): StoredRecord | undefined {
    try {
      return decodeRecord(this.#blake3, this.id, readFileSync(this.#path));
    } catch {
      return undefined;
    }
  }

  write(record: StoredRecord): void {
    if (!this.#writes) return;
    mkdirSync(this.#folder, { mode: 0o700, recursive: true });
    replaceFile(this.#path, encodeRecord(this.#blake3, this.id, record), { mode: 0o600, keepCopies: true });
  }

  /** Stores the same hash again with newer file stats, which spares the next run some reads. */
  refresh(record: StoredRecord): void {
    try {
      // Another run may have cleared it since, to start a build.
      if (this.read()?.hash === record.hash) this.write(record);
    } catch {
      // The old entry still gives right answers.
    }
  }

  clear(): void {
    if (this.#writes) removeFile(this.#path, { keepCopies: true });
  }
}

/** Empties the store of our own entries. */
export async function reset(options?: StoreOptions): Promise<ResetResult> {
  const result: ResetResult = { removed: 0, errors: [], warnings: [] };
  const checked = checkOptions(options, STORE_OPTION_TYPES, result.warnings);
  try {
    const folder = storeFolder(checked);
    const names = existsSync(folder) ? readdirSync(folder).filter((name) => ENTRY_NAME.test(name)) : [];
    for (const name of names) {
      if (!checked.dryRun) removeFile(join(folder, name), { keepCopies: true });
      result.removed += 1;
    }
    if (!checked.dryRun) clearLeftovers(folder);
  } catch (error) {
    addStoreError(result, error);
  }
  return result;
}
