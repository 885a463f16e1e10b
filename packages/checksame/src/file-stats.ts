import type { Stats } from "node:fs";

/** The store keeps four numbers for each file, to tell without reading it that it is untouched: size, inode, mtime, ctime. */
export const STATS_LENGTH = 4;

/** Stored as the size of a file that must be read next time. */
const UNTRUSTED = -1;

/** File times come from a clock that ticks every 16 ms or quicker. FAT counts in steps of 2 s, and HFS+ of 1 s. */
const FINE_TICK_MS = 50;
const COARSE_TICK_MS = 2000 + FINE_TICK_MS;

export function blankStats(count: number): Float64Array {
  return new Float64Array(count * STATS_LENGTH).fill(UNTRUSTED);
}

function clockHasTickedSince(time: number, now: number): boolean {
  return time + (time % 1000 === 0 ? COARSE_TICK_MS : FINE_TICK_MS) < now;
}

/**
 * Stores the stats of the file at `index`, and returns whether they were there already. If not, the file must be read.
 * `now` is any time before `stats` was taken.
 */
export function updateStats(stored: Float64Array, index: number, stats: Stats, now: number): boolean {
  const { size, ino, mtimeMs, ctimeMs } = stats;
  const at = index * STATS_LENGTH;
  if (stored[at] === size && stored[at + 1] === ino && stored[at + 2] === mtimeMs && stored[at + 3] === ctimeMs) {
    return true;
  }
  // A file that changed within the current tick could change again and keep its times. Git calls such a file "racy".
  const trusted = clockHasTickedSince(mtimeMs, now) && clockHasTickedSince(ctimeMs, now);
  stored.set([trusted ? size : UNTRUSTED, ino, mtimeMs, ctimeMs], at);
  return false;
}
