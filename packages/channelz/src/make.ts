import { type Stats, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname } from "node:path";
import { changedError } from "@tools/core/chunks";
import { type Diagnostic, diagnose } from "@tools/core/diagnostics";
import type { Advance, Job } from "@tools/core/job";
import { entryPath, markUsed, readEntry, writeEntry } from "./cache.ts";
import {
  type Content,
  chunksOf,
  collect,
  matches,
  type OpenFile,
  openFile,
  save,
  spool,
  withProgress,
} from "./content.ts";
import { checkCopy } from "./decode.ts";
import { encoderFor, IN_MEMORY_LIMIT } from "./encode.ts";
import { copyPath, type Format } from "./formats.ts";
import { metadataOf } from "./metadata.ts";
import type { Settings } from "./options.ts";

const MS_PER_WRITE = 0.2;
/** A longer pause of the progress bar would look like a hang. */
const LONG_MS = 500;

/** Sources that seem identical and all need a copy in one format. */
export interface Batch {
  format: Format;
  size: number;
  fingerprint: string;
  paths: string[];
}

/** Where the bytes of a new copy came from. */
type From = "encoder" | "cache" | "duplicate";

/** The outcome for one source. With neither `copy` nor `error`, compressing did not make it smaller. */
export interface Made {
  copy?: { size: number; from: From };
  error?: Diagnostic;
}

interface BatchResult {
  byPath: Map<string, Made>;
  cacheFault?: Diagnostic;
}

async function encode(
  path: string,
  source: OpenFile,
  format: Format,
  { fast, writes }: Settings,
  advance?: Advance,
): Promise<Content> {
  const chunks = encoderFor(format, source.size, fast).encode(withProgress(source, advance));
  if (source.size > IN_MEMORY_LIMIT) return spool(chunks, writes ? dirname(path) : tmpdir());
  const encoded = await collect(chunks);
  if (format !== "gz" || (await checkCopy(encoded, format, source)) === "fresh") return encoded;
  requireUnchanged(path, source.stats);
  throw new Error("zlib does not decode the new gzip copy to its source");
}

function requireUnchanged(path: string, before: Stats): void {
  const now = statSync(path);
  if (now.ino !== before.ino || now.size !== before.size || now.mtimeMs !== before.mtimeMs) throw changedError(path);
}

async function makeBatch(
  { format, size, fingerprint, paths }: Batch,
  settings: Settings,
  advance?: Advance,
): Promise<BatchResult> {
  const { cacheDir, fast, writes } = settings;
  const entry = cacheDir && entryPath(cacheDir, fingerprint, encoderFor(format, size, fast), format);
  const result: BatchResult = { byPath: new Map() };

  const withSource = async (path: string, work: (source: OpenFile) => Promise<void>): Promise<void> => {
    if (result.byPath.has(path)) return;
    try {
      using source = openFile(path);
      await work(source);
    } catch (error) {
      result.byPath.set(path, { error: diagnose(error, path) });
    }
  };

  const saveCopy = (path: string, { size, stats }: OpenFile, encoded: Content, from: From): void => {
    requireUnchanged(path, stats);
    const gains = encoded.size < size;
    if (gains && writes) save(copyPath(path, format), encoded, { like: metadataOf(stats), mtimeMs: stats.mtimeMs });
    result.byPath.set(path, gains ? { copy: { size: encoded.size, from } } : {});
  };

  // Sources with the same bytes as the first share its copy. One that only shares the fingerprint is compressed in its turn.
  for (const path of paths) {
    await withSource(path, async (source) => {
      const cached = entry ? await readEntry(entry, format, source) : undefined;
      using encoded = cached ?? (await encode(path, source, format, settings, advance));
      saveCopy(path, source, encoded, cached ? "cache" : "encoder");
      for (const otherPath of paths) {
        await withSource(otherPath, async (other) => {
          if (await matches(chunksOf(other), source)) saveCopy(otherPath, other, encoded, "duplicate");
        });
      }
      if (!entry || !writes) return;
      if (cached) markUsed(entry);
      else result.cacheFault ??= writeEntry(entry, encoded, metadataOf(source.stats).mode);
    });
  }
  return result;
}

function costOf({ format, size, paths }: Batch, { fast }: Settings): number {
  return MS_PER_WRITE * paths.length + size / encoderFor(format, size, fast).bytesPerMs;
}

export const makeJob: Job<Batch, BatchResult, Settings> = {
  name: "make",
  cost: costOf,
  blocks: (batch, settings) => costOf(batch, settings) > LONG_MS,
  file: ({ paths: [first = ""] }) => first,
  start: (settings) => (batch, advance) => makeBatch(batch, settings, advance),
};
