import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { type Diagnostic, diagnose } from "@tools/core/diagnostics";
import type { Advance, Job } from "@tools/core/job";
import { type Blake3, loadBlake3 } from "./blake3.ts";
import { DIGEST_LENGTH } from "./snapshot.ts";

/** Small enough to be still in the processor's cache when it is hashed. */
const CHUNK = 256 * 1024;
/** A file above this is deferred to a task of its own. That balances the threads without asking every file's size. */
const LARGE = 4 * 1024 * 1024;
const PROGRESS_STEP = 256 * CHUNK;
const MS_PER_FILE = 0.02;
const BYTES_PER_MS = 2_000_000;

/** Some files to read, and the index of each in the table of digests. */
export interface Batch {
  paths: string[];
  indexes: number[];
  /** Set for one large file that was deferred. */
  size?: number;
}

interface Digested {
  deferred: Batch[];
  errors: Diagnostic[];
}

/** Returns the digest in hex, or the size of a file that is over `limit`. */
function digestFile(path: string, limit: number, blake3: Blake3, chunk: Buffer, advance?: Advance): string | number {
  const fd = openSync(path, "r");
  try {
    let count = readSync(fd, chunk, 0, CHUNK, null);
    const size = count === CHUNK ? fstatSync(fd).size : count;
    if (size > limit) return size;
    const hasher = blake3();
    // Only an empty read ends a file: on /proc and FUSE, a short one does not.
    for (let done = 0; count > 0; count = readSync(fd, chunk, 0, CHUNK, null)) {
      hasher.update(chunk.subarray(0, count));
      done += count;
      if (done % PROGRESS_STEP === 0) advance?.(Math.min(done / size, 1));
    }
    return hasher.digest("hex");
  } finally {
    closeSync(fd);
  }
}

/** Writes digests into a table that the threads share. */
export const digestJob: Job<Batch, Digested, ArrayBufferLike> = {
  name: "digest",
  cost: ({ paths, size = 0 }) => MS_PER_FILE * paths.length + size / BYTES_PER_MS,
  blocks: ({ size = 0 }) => size > 200 * BYTES_PER_MS,
  file: ({ paths: [first = ""] }) => first,
  async start(memory) {
    const blake3 = await loadBlake3();
    const chunk = Buffer.allocUnsafe(CHUNK);
    const table = Buffer.from(memory);
    return ({ paths, indexes, size }, advance) => {
      const digested: Digested = { deferred: [], errors: [] };
      const limit = size === undefined ? LARGE : Number.POSITIVE_INFINITY;
      paths.forEach((path, inBatch) => {
        const index = indexes[inBatch] as number;
        try {
          const answer = digestFile(path, limit, blake3, chunk, advance);
          if (typeof answer === "string") table.write(answer, index * DIGEST_LENGTH, "hex");
          else digested.deferred.push({ paths: [path], indexes: [index], size: answer });
        } catch (error) {
          digested.errors.push(diagnose(error, path));
        }
      });
      return digested;
    };
  },
};
