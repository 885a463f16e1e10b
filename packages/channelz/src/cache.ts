import { existsSync, lstatSync, readdirSync, statSync, utimesSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Diagnostic, diagnose } from "@tools/core/diagnostics";
import { removeFile } from "@tools/core/write";
import { type Content, openFile, save } from "./content.ts";
import { checkCopy } from "./decode.ts";
import type { Encoder } from "./encode.ts";
import type { Format } from "./formats.ts";

const VERSION = 1;
const ENTRY_NAME = /^v\d+-[0-9a-f]{32}-.+\.(br|gz|zst)$/;
const KEPT_MS = 30 * 24 * 60 * 60 * 1000;

/** An entry is the compressed bytes alone, and its mtime is its last use. */
export function entryPath(folder: string, fingerprint: string, encoder: Encoder, format: Format): string {
  return join(folder, `v${VERSION}-${fingerprint}-${encoder.name}.${format}`);
}

/** The entry, if it decodes to the source. One that is absent, unreadable or damaged is a miss. */
export async function readEntry(path: string, format: Format, source: Content): Promise<Content | undefined> {
  if (!existsSync(path)) return undefined;
  let entry: Content | undefined;
  try {
    entry = openFile(path);
    if ((await checkCopy(entry, format, source)) === "fresh") return entry;
  } catch {
    // A miss. If the source is what cannot be read, compressing it reports that.
  }
  entry?.[Symbol.dispose]();
  return undefined;
}

/** A failure is returned as a warning, since the site does not need the cache. `mode` keeps a private source private. */
export function writeEntry(path: string, encoded: Content, mode: number): Diagnostic | undefined {
  try {
    save(path, encoded, { mode });
    return undefined;
  } catch (error) {
    return { ...diagnose(error), file: dirname(path) };
  }
}

export function markUsed(path: string): void {
  try {
    utimesSync(path, new Date(), new Date());
  } catch {
    // A read-only cache still serves hits.
  }
}

/** Drops the entries that were not used for 30 days. Other files in the folder stay. */
export function prune(folder: string): void {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return;
  const oldest = Date.now() - KEPT_MS;
  for (const name of readdirSync(folder)) {
    const path = join(folder, name);
    const stats = ENTRY_NAME.test(name) ? lstatSync(path, { throwIfNoEntry: false }) : undefined;
    if (stats && stats.mtimeMs < oldest) removeFile(path, { keepCopies: true });
  }
}
