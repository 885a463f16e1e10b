import { closeSync, fstatSync, lstatSync, openSync, readFileSync, readSync, type Stats, statSync } from "node:fs";
import { errorCode, isExpected, ToolError } from "./diagnostics.ts";
import type { Scratch } from "./scratch.ts";

/** The most that a tool parses in one piece. */
export const PARSE_LIMIT = 128 * 1024 * 1024;

function refuseOversized(size: number, file: string): void {
  if (size <= PARSE_LIMIT) return;
  throw new ToolError({
    file,
    cause: "larger than 128 MiB, the limit for a file that is parsed whole",
    remedy: "Split it, or leave it out with --exclude.",
  });
}

/** Reads a file that must be parsed whole, refusing one over the limit before any of it is read. */
export function readWhole(path: string, scratch?: Scratch): Buffer {
  const fd = openSync(path, "r");
  try {
    const { size } = fstatSync(fd);
    refuseOversized(size, path);
    // The spare byte shows whether the file has grown since.
    const bytes = scratch?.borrow(size + 1);
    return bytes && readSync(fd, bytes, 0, size + 1, 0) === size ? bytes.subarray(0, size) : readFileSync(fd);
  } finally {
    closeSync(fd);
  }
}

/** `readWhole`, or nothing if the file cannot be read. */
export function tryRead(path: string): Buffer | undefined {
  try {
    return readWhole(path);
  } catch (error) {
    if (isExpected(error)) return undefined;
    throw error;
  }
}

/** What `stat` says of a path, with links followed. Nothing if it cannot be asked. */
export function tryStat(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** False for a pipe too, which would keep a reader waiting for ever. */
export function isFile(path: string): boolean {
  return tryStat(path)?.isFile() ?? false;
}

/** What `lstat` says of a path. Nothing if it cannot be asked: whatever uses the path next meets the fault, and reports it. */
export function entryAt(path: string): Stats | undefined {
  try {
    return lstatSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** A file's size for planning. A file that cannot be asked counts as empty, and fails when its turn comes. */
export function sizeOf(path: string): number {
  try {
    return statSync(path).size;
  } catch {
    return 0;
  }
}

/** Makes a read or write block, even where another process has made the shared descriptor non-blocking. */
export function blocking(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

/** Waits for standard input and fills some of `buffer`. Returns the count of bytes, 0 at the end. */
export function readStdinInto(buffer: Uint8Array): number {
  try {
    return blocking(() => readSync(0, buffer));
  } catch (error) {
    // Windows ends a pipe with an error.
    if (errorCode(error) === "EOF") return 0;
    throw error;
  }
}

/** All of standard input, up to the parse limit. */
export function readStdin(): Buffer {
  const buffer = Buffer.allocUnsafe(1 << 16);
  const chunks: Buffer[] = [];
  let size = 0;
  for (let count = readStdinInto(buffer); count > 0; count = readStdinInto(buffer)) {
    size += count;
    refuseOversized(size, "standard input");
    chunks.push(Buffer.from(buffer.subarray(0, count)));
  }
  return Buffer.concat(chunks, size);
}
