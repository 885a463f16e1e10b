import { availableParallelism } from "node:os";
import type { Diagnostic, Diagnostics } from "@tools/core/diagnostics";
import { HASHING_MANY_FILES, tuneEngine } from "@tools/core/engine";
import { type Pool, withPool } from "@tools/core/pool";
import { tryStat } from "@tools/core/read";
import type { RunOptions } from "@tools/core/run-options";
import type { WalkOptions } from "@tools/core/walk";
import { type Batch, digestJob } from "./digest.ts";
import { updateStats } from "./file-stats.ts";
import type { NamedFiles } from "./names.ts";
import { draftSnapshot, type Snapshot } from "./snapshot.ts";

/** The default limit. Each thread has its own heap and all the paths, so memory would grow with the cores. */
const MOST_THREADS = 4;
/** Files in one task. */
const BATCH_LENGTH = 64;
/** A walk that has found this many files to read starts a worker, which then loads while the walk goes on. */
const MANY_FILES = 1000;
/** As in git, the owner's bit decides whether a file is executable. */
const EXECUTABLE = 0o100;

interface FoundFiles extends NamedFiles, Diagnostics {
  /** All the paths were optional, so finding no file is no error. */
  mayBeEmpty?: boolean;
}

/** Finds the inputs or the outputs, and passes the given options on to the walk. */
export type Finder = (options: WalkOptions) => Promise<FoundFiles>;

/** What a scan needs of the store. */
export interface StoreView {
  /** Files that are untouched since this snapshot are not read. */
  earlier: Snapshot;
  /** Rejects the store's own files. */
  accept(name: string, real: string): boolean;
}

/** After an error, the digests and stats are of no use. */
export interface Scan extends Snapshot, FoundFiles {
  /** How many files had to be read. */
  read: number;
  /** The names of the executable files. Empty without a store. */
  executable: string[];
}

/** Groups the files that must be read. Without a store that is all of them, and none is asked for its stats. */
function planReads({ files, names }: NamedFiles, stored?: Float64Array): { batches: Batch[]; executable: string[] } {
  const now = Date.now();
  const batches: Batch[] = [];
  const executable: string[] = [];
  let batch: Batch | undefined;
  files.forEach((file, index) => {
    const stats = stored && tryStat(file.path);
    if (stats && stats.mode & EXECUTABLE) executable.push(names[index] as string);
    if (stats && updateStats(stored, index, stats, now)) return;
    if (!batch || batch.paths.length === BATCH_LENGTH) {
      batch = { paths: [], indexes: [] };
      batches.push(batch);
    }
    batch.paths.push(file.path);
    batch.indexes.push(index);
  });
  return { batches, executable };
}

async function digestAll(pool: Pool, batches: Batch[], digests: Buffer): Promise<Diagnostic[]> {
  if (batches.length === 0) return [];
  const outcomes = await pool.run(digestJob, batches, digests.buffer);
  const deferred = outcomes.flatMap(({ result }) => result?.deferred ?? []);
  const errors = outcomes.flatMap(({ result, error }) => error ?? result.errors);
  return errors.concat(await digestAll(pool, deferred, digests));
}

/** Finds files and takes their digests. */
export function scanFiles(find: Finder, options: RunOptions, store?: StoreView): Promise<Scan> {
  const jobs = options.jobs ?? Math.min(availableParallelism(), MOST_THREADS);
  return withPool(new URL("./worker.cjs", import.meta.url), { ...options, jobs }, async (pool) => {
    const known = store?.earlier.names.length ?? 0;
    let count = 0;
    const accept = (name: string, real: string): boolean => {
      count += 1;
      if (count === known + MANY_FILES) pool.warm(Number.POSITIVE_INFINITY, 2);
      if (count === MANY_FILES) tuneEngine(HASHING_MANY_FILES);
      return store?.accept(name, real) ?? true;
    };
    const found = await find({ accept, ownFiles: "include" });
    const snapshot = draftSnapshot(found.names, store?.earlier);
    const { batches, executable } = planReads(found, store && snapshot.stats);
    const errors = found.errors.concat(await digestAll(pool, batches, snapshot.digests));
    const read = batches.reduce((sum, { paths }) => sum + paths.length, 0);
    return { ...found, ...snapshot, read, executable, errors };
  });
}
