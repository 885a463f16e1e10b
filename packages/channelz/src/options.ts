import { UsageError } from "@tools/core/diagnostics";
import type { RunOptions } from "@tools/core/run-options";
import type { Format } from "./formats.ts";
import { hasZstd } from "./node-zstd.ts";

export interface CompressOptions extends RunOptions {
  /** Globs of files and folders to leave out. */
  exclude?: readonly string[];
  /** More extensions to take, such as `["glb", "tsv"]`. */
  ext?: readonly string[];
  /** Takes every file that is not itself a copy. */
  force?: boolean;
  /** A file of fewer bytes gets no copy. */
  minSize?: number;
  noBr?: boolean;
  noGz?: boolean;
  /** Also writes `.zst` copies. Needs Node 22.15 or later. */
  zstd?: boolean;
  /** Uses quick levels. Such copies stay until `clean`. */
  fast?: boolean;
  /** Keeps results in this folder, for a site that is wiped on each build. */
  cacheDir?: string;
  /** Makes every copy anew, and removes orphans. */
  clean?: boolean;
  /** Removes copies and orphans, and makes none. */
  cleanOnly?: boolean;
  /** Writes nothing, and reports each copy that a run would write or remove as an error. */
  check?: boolean;
  dryRun?: boolean;
}

/** The options, checked and resolved. Every thread gets them. */
export interface Settings {
  /** The formats that are switched on. */
  formats: Format[];
  minSize: number;
  fast: boolean;
  cacheDir: string | undefined;
  clean: boolean;
  cleanOnly: boolean;
  check: boolean;
  writes: boolean;
}

function chooseFormats({ noBr, noGz, zstd, cleanOnly }: CompressOptions): Format[] {
  const formats: Format[] = [];
  if (cleanOnly) return formats;
  if (zstd && !hasZstd) {
    throw new UsageError(
      `--zstd needs Node 22.15, 23.8 or later, and this is ${process.versions.node}`,
      "Upgrade Node, or leave the flag out.",
    );
  }
  if (!noBr) formats.push("br");
  if (!noGz) formats.push("gz");
  if (zstd) formats.push("zst");
  if (formats.length > 0) return formats;
  throw new UsageError("--no-br with --no-gz leaves nothing to write", "To remove copies, use --clean-only.");
}

export function resolveOptions(options: CompressOptions): Settings {
  const { minSize = 0, fast = false, cleanOnly = false, check = false, cacheDir } = options;
  const clean = options.clean || cleanOnly;
  if (check && clean) throw new UsageError("--check writes nothing, so it cannot clean", "Use --dry-run instead.");
  if (!Number.isInteger(minSize) || minSize < 0) {
    throw new UsageError(`--min-size takes a whole number from 0, not ${minSize}`);
  }
  if (cacheDir === "") throw new UsageError("--cache-dir is empty");
  const odd = options.ext?.find((extension) => !/^(\*?\.)?[^\s.,*/\\][^\s,*/\\]*$/.test(extension));
  if (odd !== undefined) throw new UsageError(`--ext takes extensions such as glb,tsv, not "${odd}"`);
  const writes = !check && !options.dryRun;
  return { formats: chooseFormats(options), minSize, fast, cacheDir, clean, cleanOnly, check, writes };
}
