import { closeSync, openSync, readSync } from "node:fs";

const buffer = Buffer.allocUnsafeSlow(1 << 20);

/** A file of any size, piece by piece. Each piece is good only until the next is read. */
export function* readChunks(path: string): Generator<Buffer> {
  const fd = openSync(path, "r");
  try {
    for (let count = readSync(fd, buffer); count > 0; count = readSync(fd, buffer)) yield buffer.subarray(0, count);
  } finally {
    closeSync(fd);
  }
}

/** Roughly how many milliseconds it takes to pass a file of this size through a hash. */
export function readingCost(size: number): number {
  return 0.03 + size / 1e6;
}
