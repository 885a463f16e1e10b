import { statSync } from "node:fs";
import { availableParallelism } from "node:os";
import type { Diagnostic, Diagnostics } from "@tools/core/diagnostics";
import { tuneEngine } from "@tools/core/engine";
import { type Pool, withPool } from "@tools/core/pool";
import type { RunOptions } from "@tools/core/run-options";
import { type FoundFile, type WalkOptions, walk } from "@tools/core/walk";
import { digestJob, type Share } from "./digest.ts";
import { commonFolder, nameFiles } from "./names.ts";
import { draftSnapshot, type Snapshot } from "./snapshot.ts";
import { checkStamp } from "./stamps.ts";

/** The default limit. Each thread holds a heap and all the paths, so memory would grow with the cores. */
const MOST_THREADS = 4;
/** Files in one task. */
const SHARE_LENGTH = 64;
/** A walk that has found this many files to read starts a worker, which then loads while the walk goes on. */
const MANY_FILES = 1000;
/**
 * A large tree is hashed in well under a second, mostly in system calls. Optimising the code, collecting garbage in
 * parallel and growing the young heap never pay back in that time, and they take the cores from the threads that hash.
 */
const MANY_FILES_FLAGS = "--no-opt --no-parallel-scavenge --semi-space-growth-factor=1";

export interface Scope extends Pick<WalkOptions, "exclude" | "accept" | "skip"> {
  /** Where names start. Defaults to the deepest folder that holds all the paths. */
  base?: string;
  /** Files that are untouched since this are not read. Only with it does the survey take stamps. */
  earlier?: Snapshot;
}

/** After an error, the digests and stamps are of no use. */
export interface Survey extends Snapshot, Diagnostics {
  base: string;
  /** In the order of `names`. */
  files: FoundFile[];
  /** How many had to be read. */
  read: number;
}

function isUntouched(path: string, stamps: Float64Array, place: number, now: number): boolean {
  try {
    return checkStamp(stamps, place, statSync(path), now);
  } catch {
    // Reading it will name the fault.
    return false;
  }
}

/** Deals out the files that must be read, which is all of them if there are no stamps. */
function deal(files: FoundFile[], stamps: Float64Array | undefined): Share[] {
  const now = Date.now();
  const shares: Share[] = [];
  let share: Share | undefined;
  files.forEach(({ path }, place) => {
    if (stamps && isUntouched(path, stamps, place, now)) return;
    if (!share || share.paths.length === SHARE_LENGTH) {
      share = { paths: [], places: [] };
      shares.push(share);
    }
    share.paths.push(path);
    share.places.push(place);
  });
  return shares;
}

async function digestAll(pool: Pool, shares: Share[], digests: Buffer): Promise<Diagnostic[]> {
  if (shares.length === 0) return [];
  const outcomes = await pool.run(digestJob, shares, digests.buffer);
  const putOff = outcomes.flatMap(({ result }) => result?.putOff ?? []);
  const errors = outcomes.flatMap(({ result, error }) => error ?? result.errors);
  return errors.concat(await digestAll(pool, putOff, digests));
}

/** Finds, names and digests files. */
export function survey(paths: readonly string[], scope: Scope, options: RunOptions): Promise<Survey> {
  const jobs = options.jobs ?? Math.min(availableParallelism(), MOST_THREADS);
  return withPool(new URL("./worker.cjs", import.meta.url), { ...options, jobs }, async (pool) => {
    const { exclude, skip, earlier } = scope;
    const known = earlier?.names.length ?? 0;
    let count = 0;
    const accept = (name: string, real: string): boolean => {
      count += 1;
      if (count === known + MANY_FILES) pool.warm(Number.POSITIVE_INFINITY, 2);
      if (count === MANY_FILES) tuneEngine(MANY_FILES_FLAGS);
      return scope.accept?.(name, real) ?? true;
    };
    const found = await walk(paths, { exclude, skip, accept, ownFiles: "include" });
    const base = scope.base ?? commonFolder(found.roots);
    const { names, files } = nameFiles(found, base);
    const draft = draftSnapshot(names, earlier);
    const shares = deal(files, earlier && draft.stamps);
    const errors = found.errors.concat(await digestAll(pool, shares, draft.digests));
    const read = shares.reduce((sum, share) => sum + share.paths.length, 0);
    return { ...draft, base, files, read, errors, warnings: found.warnings };
  });
}
