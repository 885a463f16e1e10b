import { closeSync, openSync, readSync } from "node:fs";
import { ToolError } from "./diagnostics.ts";
import { Scratch } from "./scratch.ts";
import { FileWriter, type WriteOptions } from "./write.ts";

/** What `node:crypto`'s hashes and our XXH3 have in common. */
export interface Hasher {
  update(bytes: Uint8Array): unknown;
  digest(encoding: "hex"): string;
}

const CHUNK_SIZE = 256 * 1024;

const readBuffer = new Scratch();
const writeBuffer = new Scratch();

/** The error for a file that something else rewrote while we were working from it. */
export function changedError(file: string): ToolError {
  return new ToolError({ file, cause: "it changed during the run", remedy: "Run again once the build has ended." });
}

/**
 * Reads until `buffer` is full or the file ends, and returns the part that was filled.
 * Without a `position`, it goes on from the last read.
 */
export function readInto(fd: number, buffer: Buffer, position?: number): Buffer {
  let filled = 0;
  while (filled < buffer.length) {
    const count = readSync(
      fd,
      buffer,
      filled,
      buffer.length - filled,
      position === undefined ? null : position + filled,
    );
    if (count === 0) break;
    filled += count;
  }
  return buffer.subarray(0, filled);
}

/** Reads a file of any size in chunks. All calls share one buffer, so use or copy a chunk before reading another. */
export function* readChunks(path: string): Generator<Buffer> {
  const buffer = readBuffer.borrow(CHUNK_SIZE);
  const fd = openSync(path, "r");
  try {
    for (let full = true; full; ) {
      const chunk = readInto(fd, buffer);
      full = chunk.length === buffer.length;
      if (chunk.length > 0) yield chunk;
    }
  } finally {
    closeSync(fd);
  }
}

/** `readChunks` for a file that was hashed earlier in the run. Throws after the last chunk if `digest` does not match. */
export function* readUnchanged(path: string, hasher: Hasher, digest: string): Generator<Buffer> {
  for (const chunk of readChunks(path)) {
    hasher.update(chunk);
    yield chunk;
  }
  if (hasher.digest("hex") !== digest) throw changedError(path);
}

/** Begins a write with all of `chunks`, joining small ones. */
function writerWith(path: string, chunks: Iterable<Uint8Array>): FileWriter {
  const buffer = writeBuffer.borrow(CHUNK_SIZE);
  const writer = new FileWriter(path);
  let filled = 0;
  const flush = (): void => {
    if (filled > 0) writer.write(buffer.subarray(0, filled));
    filled = 0;
  };
  try {
    for (const chunk of chunks) {
      if (filled + chunk.length > buffer.length) flush();
      if (chunk.length > buffer.length) writer.write(chunk);
      else {
        buffer.set(chunk, filled);
        filled += chunk.length;
      }
    }
    flush();
    return writer;
  } catch (error) {
    writer.discard();
    throw error;
  }
}

/** Writes a file safely from chunks of any size. If `chunks` throws, the file stays as it was. */
export function writeChunks(path: string, chunks: Iterable<Uint8Array>, options?: WriteOptions): void {
  writerWith(path, chunks).commit(options);
}

/** `writeChunks` for a job that `waitsForDisk`. It takes all chunks at once; only the rename is left to wait for. */
export async function writeInBackground(
  path: string,
  chunks: Iterable<Uint8Array>,
  options?: WriteOptions,
): Promise<void> {
  await writerWith(path, chunks).commitInBackground(options);
}
