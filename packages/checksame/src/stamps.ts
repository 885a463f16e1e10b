import type { Stats } from "node:fs";

/** A stamp is what shows that a file is untouched: its size, inode, mtime and ctime. A list holds them end to end. */
export const STAMP_LENGTH = 4;

/** No file has this size. */
const UNTRUSTED = -1;

/** File times come from a clock that ticks every 16 ms or quicker. FAT counts in steps of 2 s, and HFS+ of 1 s. */
const FINE_TICK_MS = 50;
const COARSE_TICK_MS = 2000 + FINE_TICK_MS;

export function blankStamps(count: number): Float64Array {
  return new Float64Array(count * STAMP_LENGTH).fill(UNTRUSTED);
}

function isSettled(time: number, now: number): boolean {
  return time + (time % 1000 === 0 ? COARSE_TICK_MS : FINE_TICK_MS) < now;
}

/**
 * Returns whether the file still has the stamp at `index`. If not, the file must be read, and this takes its new stamp.
 * `now` is any time before `stats` was taken.
 */
export function checkStamp(stamps: Float64Array, index: number, stats: Stats, now: number): boolean {
  const { size, ino, mtimeMs, ctimeMs } = stats;
  const at = index * STAMP_LENGTH;
  if (stamps[at] === size && stamps[at + 1] === ino && stamps[at + 2] === mtimeMs && stamps[at + 3] === ctimeMs) {
    return true;
  }
  // Git's "racy" rule: a file changed within the current tick could change again and keep its times.
  const settled = isSettled(mtimeMs, now) && isSettled(ctimeMs, now);
  stamps.set([settled ? size : UNTRUSTED, ino, mtimeMs, ctimeMs], at);
  return false;
}
