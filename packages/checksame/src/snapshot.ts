import { blankStats, STATS_LENGTH } from "./file-stats.ts";

export const DIGEST_LENGTH = 32;
const PART_LENGTH = 256;

/** The state of some files, in columns: a tree may hold 100,000, and all of it is stored and loaded on each run. */
export interface Snapshot {
  /** In byte order. */
  names: string[];
  digests: Buffer;
  /** Empty without a store. */
  stats: Float64Array;
}

export const NO_FILES: Snapshot = { names: [], digests: Buffer.alloc(0), stats: new Float64Array() };

type Listing = Pick<Snapshot, "names" | "digests">;

/** A few hundred files at a time. For 100,000 files, hashing one long text takes twice the time and 40 MB more. */
export function* partsOf({ names, digests }: Listing): Generator<Listing> {
  for (let start = 0, end = PART_LENGTH; start < names.length; start = end, end += PART_LENGTH) {
    yield { names: names.slice(start, end), digests: digests.subarray(start * DIGEST_LENGTH, end * DIGEST_LENGTH) };
  }
}

/** Calls `make` with each file's digest, in hex, and its name. */
export function mapFiles<T>({ names, digests }: Listing, make: (digest: string, name: string) => T): T[] {
  const hex = digests.toString("hex");
  const length = 2 * DIGEST_LENGTH;
  return names.map((name, index) => make(hex.slice(index * length, (index + 1) * length), name));
}

export function sameFiles(a: Snapshot, b: Snapshot): boolean {
  return a.digests.equals(b.digests) && sameNames(a.names, b.names);
}

function sameNames(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((name, index) => name === b[index]);
}

/** A snapshot to fill in, whose digests threads can share. It starts with what `earlier` knows of each file. */
export function draftSnapshot(names: string[], earlier: Snapshot | undefined): Snapshot {
  const digests = Buffer.from(new SharedArrayBuffer(names.length * DIGEST_LENGTH));
  const stats = blankStats(earlier ? names.length : 0);
  // With the same names the columns are copied whole: 15 ms for 100,000 files, against 230 ms one by one.
  if (earlier && sameNames(earlier.names, names)) {
    digests.set(earlier.digests);
    stats.set(earlier.stats);
  } else if (earlier) {
    const indexes = new Map(earlier.names.map((name, index) => [name, index]));
    names.forEach((name, to) => {
      const from = indexes.get(name);
      if (from === undefined) return;
      earlier.digests.copy(digests, to * DIGEST_LENGTH, from * DIGEST_LENGTH, (from + 1) * DIGEST_LENGTH);
      stats.set(earlier.stats.subarray(from * STATS_LENGTH, (from + 1) * STATS_LENGTH), to * STATS_LENGTH);
    });
  }
  return { names, digests, stats };
}
