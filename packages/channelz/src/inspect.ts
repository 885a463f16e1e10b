import { lstatSync, type Stats, statSync } from "node:fs";
import { errorCode } from "@tools/core/diagnostics";
import type { Job } from "@tools/core/job";
import { type OpenFile, openFile } from "./content.ts";
import { judge, type Verdict } from "./decode.ts";
import { isListed } from "./file-types.ts";
import { fingerprintOf } from "./fingerprint.ts";
import { copyPath, FORMATS, type Format } from "./formats.ts";
import type { Settings } from "./options.ts";
import { isForeign } from "./origin.ts";
import { differs, type Stamp, stampOf } from "./stamp.ts";

/** What stands in the place of one copy. */
export interface Copy {
  format: Format;
  /** "unread" is a copy that `--clean` takes away whatever it holds. */
  state: Verdict | "missing" | "unread";
  size: number;
  /** Another program's file beside a source that is not on the list: it may be someone's only archive. */
  foreign?: boolean;
  /** The source's mode and time, where a fresh copy has others. */
  restamp?: Stamp;
}

export interface Inspected {
  size: number;
  copies: Copy[];
  /** Absent if the source needs no compressing. */
  fingerprint?: string;
}

function entryAt(path: string): Stats | undefined {
  try {
    return lstatSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if (errorCode(error) === "ENAMETOOLONG") return undefined;
    throw error;
  }
}

function leadsToFile(link: string): boolean {
  try {
    return statSync(link).isFile();
  } catch {
    return false;
  }
}

async function inspectCopy(
  sourcePath: string,
  source: OpenFile,
  format: Format,
  { clean, check }: Settings,
): Promise<Copy> {
  const path = copyPath(sourcePath, format);
  const entry = entryAt(path);
  if (!entry || entry.isDirectory()) return { format, state: "missing", size: 0 };
  if (!entry.isFile() && !leadsToFile(path)) return { format, state: "corrupt", size: 0 };
  const foreign = !isListed(sourcePath) && isForeign(path, format);
  if (clean && !foreign) return { format, state: "unread", size: entry.size };
  using copy = openFile(path);
  const state = await judge(copy, format, source, check);
  // Changing the mode or time of a link would change those of its target.
  const restamp = entry.isFile() && differs(entry, source.stats) ? stampOf(source.stats) : undefined;
  return { format, state, size: copy.size, foreign, restamp };
}

/** Whether a copy can be served as it is. */
export function isSound(copy: Copy, sourceSize: number): boolean {
  return copy.state === "fresh" && copy.size < sourceSize;
}

/** Reads a source and decodes its copies. It writes nothing. */
export const inspectJob: Job<{ path: string; size: number }, Inspected, Settings> = {
  name: "inspect",
  cost: ({ size }, { check }) => 0.1 + size / (check ? 50_000 : 150_000),
  blocks: ({ size }) => size > 32 * 1024 * 1024,
  file: ({ path }) => path,
  start:
    (settings) =>
    async ({ path }) => {
      using source = openFile(path);
      const copies: Copy[] = [];
      for (const format of FORMATS) copies.push(await inspectCopy(path, source, format, settings));
      const lacking = copies.some((copy) => settings.formats.includes(copy.format) && !isSound(copy, source.size));
      return { size: source.size, copies, fingerprint: lacking ? await fingerprintOf(source) : undefined };
    },
};
