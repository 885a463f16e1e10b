import { closeSync, openSync, readSync } from "node:fs";
import { ToolError } from "@tools/core/diagnostics";
import { readWhole } from "@tools/core/read";
import { Scratch } from "@tools/core/scratch";
import { FileWriter, type WriteOptions } from "@tools/core/write";

export interface Hasher {
  update(bytes: Uint8Array): unknown;
  digest(encoding: "hex"): string;
}

const CHUNK = 1 << 18;

/** A much longer string gets fresh memory from the system, which costs more than searching it. */
export const SHORT_STRING = 96 * 1024;

// Fresh memory for every file would cost more than the work done in it.
const buffer = Buffer.allocUnsafeSlow(CHUNK);
const whole = new Scratch();
const gathered = Buffer.allocUnsafeSlow(CHUNK);

/** A file of any size, piece by piece. Each piece is good only until the next is read, of any file. */
export function* readChunks(path: string): Generator<Buffer> {
  const fd = openSync(path, "r");
  try {
    const read = (): number => readSync(fd, buffer, 0, CHUNK, null);
    for (let count = read(); count > 0; count = read()) yield buffer.subarray(0, count);
  } finally {
    closeSync(fd);
  }
}

/** All of a file that is to be parsed. It is good only until the next call. */
export function borrowWhole(path: string): Buffer {
  return readWhole(path, whole);
}

/** As `readChunks`, but throws at the end if the bytes no longer give the `digest` that names and edits were made from. */
export function* readUnchanged(path: string, hasher: Hasher, digest: string): Generator<Buffer> {
  for (const chunk of readChunks(path)) {
    hasher.update(chunk);
    yield chunk;
  }
  if (hasher.digest("hex") === digest) return;
  throw new ToolError({ file: path, cause: "changed during the run", remedy: "Let the build finish, and run again." });
}

/** Takes pieces no larger than those of `readChunks`. Leaves the file as it was if they fail to come. */
export function writeChunks(path: string, chunks: Iterable<Buffer>, options: WriteOptions): void {
  const writer = new FileWriter(path);
  try {
    let length = 0;
    for (const chunk of chunks) {
      if (length + chunk.length > gathered.length) {
        writer.write(gathered.subarray(0, length));
        length = 0;
      }
      length += chunk.copy(gathered, length);
    }
    writer.write(gathered.subarray(0, length));
    writer.commit(options);
  } finally {
    writer.discard();
  }
}

/** Roughly how many milliseconds it takes to pass a file of this size through a hash. */
export function readingCost(size: number): number {
  return 0.03 + size / 1e6;
}
