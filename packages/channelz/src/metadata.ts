import { chmodSync, closeSync, openSync, type Stats, statSync, utimesSync } from "node:fs";
import { copyOwnership, type Ownership } from "@tools/core/ownership";

/** What a copy takes from its source. Servers build Last-Modified and ETag from the time of the file that they send. */
export interface Metadata extends Ownership {
  mtimeMs: number;
}

export function metadataOf({ uid, gid, mode, mtimeMs }: Stats): Metadata {
  return { uid, gid, mode: mode & 0o777, mtimeMs };
}

// Setting a time rounds it.
const sameTime = (a: Metadata, b: Metadata): boolean => Math.abs(a.mtimeMs - b.mtimeMs) < 1;
const sameOwner = (a: Metadata, b: Metadata): boolean => a.uid === b.uid && a.gid === b.gid;

export function sameMetadata(a: Metadata, b: Metadata): boolean {
  return sameOwner(a, b) && a.mode === b.mode && sameTime(a, b);
}

/** Sets only what differs, since a user who does not own the file may set none of it. */
export function setMetadata(path: string, wanted: Metadata): void {
  const current = metadataOf(statSync(path));
  if (!sameOwner(current, wanted)) {
    const fd = openSync(path, "r");
    try {
      copyOwnership(fd, wanted, path);
    } finally {
      closeSync(fd);
    }
  }
  if (current.mode !== wanted.mode) chmodSync(path, wanted.mode);
  if (!sameTime(current, wanted)) utimesSync(path, Date.now() / 1000, wanted.mtimeMs / 1000);
}
