import { chmodSync, type Stats, utimesSync } from "node:fs";

/** What a copy takes from its source. Servers build Last-Modified and ETag from the time of the file that they send. */
export interface Stamp {
  mode: number;
  mtimeMs: number;
}

export function stampOf({ mode, mtimeMs }: Stats): Stamp {
  return { mode: mode & 0o777, mtimeMs };
}

export function differs(copy: Stats, source: Stats): boolean {
  // Setting a time rounds it.
  return stampOf(copy).mode !== stampOf(source).mode || Math.abs(copy.mtimeMs - source.mtimeMs) >= 1;
}

export function applyStamp(path: string, { mode, mtimeMs }: Stamp): void {
  chmodSync(path, mode);
  utimesSync(path, Date.now() / 1000, mtimeMs / 1000);
}
