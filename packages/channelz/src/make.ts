import { type Stats, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname } from "node:path";
import { changedError } from "@tools/core/chunks";
import { type Diagnostic, diagnose } from "@tools/core/diagnostics";
import type { Advance, Job } from "@tools/core/job";
import { entryPath, markUsed, readEntry, writeEntry } from "./cache.ts";
import { type Content, chunksOf, collect, matches, type OpenFile, openFile, save, spool, watched } from "./content.ts";
import { judge } from "./decode.ts";
import { encoderFor, HOLD_LIMIT } from "./encode.ts";
import { copyPath, type Format } from "./formats.ts";
import type { Settings } from "./options.ts";
import { stampOf } from "./stamp.ts";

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
type Supply = "encoder" | "cache" | "twin";

/** How one source fared. With neither `copy` nor `error`, it does not gain. */
export interface Made {
  copy?: { size: number; supply: Supply };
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
  const chunks = encoderFor(format, source.size, fast).encode(watched(source, advance));
  if (source.size > HOLD_LIMIT) return spool(chunks, writes ? dirname(path) : tmpdir());
  const encoded = await collect(chunks);
  if (format !== "gz" || (await judge(encoded, format, source)) === "fresh") return encoded;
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

  const place = (path: string, { size, stats }: OpenFile, encoded: Content, supply: Supply): void => {
    requireUnchanged(path, stats);
    const gains = encoded.size < size;
    if (gains && writes) save(copyPath(path, format), encoded, stampOf(stats));
    result.byPath.set(path, gains ? { copy: { size: encoded.size, supply } } : {});
  };

  // The first source serves all that prove to be its twins. Any other gets its own turn.
  for (const path of paths) {
    await withSource(path, async (source) => {
      const cached = entry ? await readEntry(entry, format, source) : undefined;
      using encoded = cached ?? (await encode(path, source, format, settings, advance));
      place(path, source, encoded, cached ? "cache" : "encoder");
      for (const twinPath of paths) {
        await withSource(twinPath, async (twin) => {
          if (await matches(chunksOf(twin), source)) place(twinPath, twin, encoded, "twin");
        });
      }
      if (!entry || !writes) return;
      if (cached) markUsed(entry);
      else result.cacheFault ??= writeEntry(entry, encoded, stampOf(source.stats).mode);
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
