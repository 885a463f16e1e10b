import { chownSync, fchownSync, fstatSync, mkdirSync, type Stats, statSync } from "node:fs";
import { dirname } from "node:path";
import { ToolError } from "./diagnostics.ts";

export type Ownership = Pick<Stats, "uid" | "gid" | "mode">;

/** To chown, -1 means "leave as it is". */
const SAME = -1;

function succeeds(change: () => void): boolean {
  try {
    change();
    return true;
  } catch {
    return false;
  }
}

/**
 * Gives an open file the owner and group of another. Only root may give a file away, but any member may give it to a
 * group. A server often reads through the group (`deploy:www-data 0640`), and would answer 403 without it.
 */
export function copyOwnership(fd: number, { uid, gid, mode }: Ownership, file: string): void {
  if (succeeds(() => fchownSync(fd, uid, gid)) || succeeds(() => fchownSync(fd, SAME, gid))) return;
  const onlyGroupReads = (mode & 0o044) === 0o040;
  if (!onlyGroupReads || fstatSync(fd).gid === gid) return;
  throw new ToolError({
    file,
    cause: `was not written, since its group (${gid}) cannot be kept and would lose the right to read it`,
    remedy: "Join that group, or give the folder that group and run chmod g+s on it.",
  });
}

/** A file that is made from no other takes the group of its folder where it may, as on macOS. */
export function takeGroupOfFolder(fd: number, folder: string): void {
  succeeds(() => fchownSync(fd, SAME, statSync(folder).gid));
}

/** Makes a folder and those above it, each with the group of its parent where it may. */
export function makeFolder(folder: string): void {
  const parent = dirname(folder);
  if (parent !== folder && !statSync(parent, { throwIfNoEntry: false })) makeFolder(parent);
  const isNew = mkdirSync(folder, { recursive: true }) !== undefined;
  if (isNew) succeeds(() => chownSync(folder, SAME, statSync(parent).gid));
}
