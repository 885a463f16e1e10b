import { lstatSync, type Stats, statSync } from "node:fs";
import { hasForeignHeader, isDataFile } from "@tools/core/archives";
import { errorCode } from "@tools/core/diagnostics";
import type { Job } from "@tools/core/job";
import { type OpenFile, openFile } from "./content.ts";
import { type CopyState, checkCopy } from "./decode.ts";
import { isListed } from "./file-types.ts";
import { fingerprintOf } from "./fingerprint.ts";
import { copyPath, FORMATS, type Format } from "./formats.ts";
import { type Metadata, metadataOf, sameMetadata } from "./metadata.ts";
import type { Settings } from "./options.ts";
import { isForeign } from "./origin.ts";

/** What was found at the path of one copy. */
export interface Copy {
  format: Format;
  /** "unread" is a copy that `--clean` takes away whatever it holds. */
  state: CopyState | "missing" | "unread";
  size: number;
  /** Another program wrote it and it may be someone's only copy, so it is never changed. */
  isArchive?: boolean;
  /** The source's owner, mode and time, if the copy has others. */
  newMetadata?: Metadata;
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

async function isArchive(source: string, format: Format, state: CopyState, settings: Settings): Promise<boolean> {
  if (!isDataFile(source)) return false;
  if (state === "stale" || state === "corrupt") return isForeign(source, format, settings);
  // Replacing a copy that equals its source loses nothing. But `backup.tar.gz` beside `backup.tar` was never for us.
  return !isListed(source) && hasForeignHeader(copyPath(source, format));
}

async function inspectCopy(sourcePath: string, source: OpenFile, format: Format, settings: Settings): Promise<Copy> {
  const path = copyPath(sourcePath, format);
  const entry = entryAt(path);
  if (!entry || entry.isDirectory()) return { format, state: "missing", size: 0 };
  if (!entry.isFile() && !leadsToFile(path)) return { format, state: "corrupt", size: 0 };
  if (settings.formatsToClean.includes(format) && !isDataFile(sourcePath)) {
    return { format, state: "unread", size: entry.size };
  }
  using copy = openFile(path);
  const state = await checkCopy(copy, format, source, settings.check);
  const wanted = metadataOf(source.stats);
  // Changing the mode or time of a link would change those of its target.
  const newMetadata = entry.isFile() && !sameMetadata(metadataOf(entry), wanted) ? wanted : undefined;
  return {
    format,
    state,
    size: copy.size,
    isArchive: await isArchive(sourcePath, format, state, settings),
    newMetadata,
  };
}

/** Whether a copy can stay as it is. */
export function isUsable(copy: Copy, sourceSize: number, { formatsToClean }: Settings): boolean {
  return copy.state === "fresh" && copy.size < sourceSize && !formatsToClean.includes(copy.format);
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
      for (const format of settings.cleanOnly ? settings.formatsToClean : FORMATS) {
        copies.push(await inspectCopy(path, source, format, settings));
      }
      const needsCopy = copies.some(
        (copy) => settings.formats.includes(copy.format) && !isUsable(copy, source.size, settings),
      );
      return { size: source.size, copies, fingerprint: needsCopy ? await fingerprintOf(source) : undefined };
    },
};
