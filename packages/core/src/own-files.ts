import { lstatSync, readdirSync, unlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { errorCode } from "./diagnostics.ts";

/** The records that tools keep inside a site. */
export const STATE_FILES = { cacheBust: ".cache-bust.json", feedTags: ".feed-tags.json" } as const;

const STATE_NAMES: readonly string[] = Object.values(STATE_FILES);
const TEMP_NAME = /^\.(\d+)-[0-9a-z]+\.tools-tmp$/;
const DAY = 24 * 60 * 60 * 1000;

export function isStateName(name: string): boolean {
  return STATE_NAMES.includes(name);
}

export function isTempName(name: string): boolean {
  return TEMP_NAME.test(name);
}

/** Names its process, so that a later run can tell a leftover from a write in progress. */
export function newTempName(): string {
  return `.${process.pid}-${Math.floor(Math.random() * 2 ** 52).toString(36)}.tools-tmp`;
}

function isAbandoned(path: string): boolean {
  const pid = Number(TEMP_NAME.exec(basename(path))?.[1]);
  const age = Date.now() - lstatSync(path).ctimeMs;
  // Process ids come round again, and in a container every run may get the same one.
  if (pid === process.pid) return age > process.uptime() * 1000;
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (errorCode(error) === "ESRCH") return true;
  }
  return age > DAY;
}

/** Removes a temp file if the process that wrote it is gone. */
export function clearIfAbandoned(path: string): void {
  try {
    if (isAbandoned(path)) unlinkSync(path);
  } catch {
    // Another run took it first, or the folder is read-only. Neither harms this run.
  }
}

/** Removes the temp files that dead processes left directly in `folder`. */
export function clearLeftovers(folder: string): void {
  try {
    for (const name of readdirSync(folder)) if (isTempName(name)) clearIfAbandoned(join(folder, name));
  } catch {
    // A folder that cannot be listed is reported by whatever tries to use it.
  }
}
