import { integer, type OptionTypes, RUN_OPTION_TYPES, types } from "@tools/core/arguments";
import { UsageError } from "@tools/core/diagnostics";
import type { RunOptions } from "@tools/core/run-options";
import { FORMATS, type Format } from "./formats.ts";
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
  /** Writes and cleans no `.br` copies. */
  noBr?: boolean;
  /** Writes and cleans no `.gz` copies. */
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
  /** Writes nothing. The result says what a run would do. */
  dryRun?: boolean;
}

/** The options that choose what `cleanOnly` removes. Any other has no effect with it. */
export const CLEAN_ONLY_OPTION_TYPES = {
  ...RUN_OPTION_TYPES,
  exclude: types.strings,
  ext: types.strings,
  force: types.boolean,
  noBr: types.boolean,
  noGz: types.boolean,
  zstd: types.boolean,
  cleanOnly: types.boolean,
  dryRun: types.boolean,
};

export const OPTION_TYPES: OptionTypes<CompressOptions> = {
  ...CLEAN_ONLY_OPTION_TYPES,
  minSize: integer(),
  fast: types.boolean,
  cacheDir: types.path,
  clean: types.boolean,
  check: types.boolean,
};

/** The options, checked and resolved. Every thread gets them. */
export interface Settings {
  /** The formats to write. */
  formats: Format[];
  /** The formats whose copies and orphans are removed, fresh or not. */
  formatsToClean: Format[];
  noBr: boolean;
  noGz: boolean;
  minSize: number;
  fast: boolean;
  cacheDir: string | undefined;
  cleanOnly: boolean;
  check: boolean;
  writes: boolean;
}

function chooseFormats(options: CompressOptions): Pick<Settings, "formats" | "formatsToClean"> {
  const { noBr, noGz, zstd, clean, cleanOnly } = options;
  const isOn = { br: !noBr, gz: !noGz, zst: zstd };
  const switchedOn = FORMATS.filter((format) => isOn[format]);
  if (switchedOn.length === 0) {
    throw new UsageError(
      `--no-br with --no-gz leaves nothing to ${cleanOnly ? "remove" : "write"}`,
      "To remove all copies, use --clean-only alone.",
    );
  }
  if (zstd && !hasZstd && !cleanOnly) {
    throw new UsageError(
      `--zstd needs Node 22.15, 23.8 or later, and this is ${process.versions.node}`,
      "Upgrade Node, or leave the flag out.",
    );
  }
  // Unless the user picks formats, cleaning also takes the `.zst` copies of earlier runs.
  const cleanable = noBr || noGz ? switchedOn : [...FORMATS];
  return { formats: cleanOnly ? [] : switchedOn, formatsToClean: clean || cleanOnly ? cleanable : [] };
}

export function resolveOptions(options: CompressOptions): Settings {
  const { noBr = false, noGz = false, minSize = 0, fast = false, cleanOnly = false, check = false, cacheDir } = options;
  if (check && (options.clean || cleanOnly)) {
    throw new UsageError("--check writes nothing, so it cannot clean", "Use --dry-run instead.");
  }
  if (cacheDir === "") throw new UsageError("--cache-dir is empty");
  const odd = options.ext?.find((extension) => !/^(\*?\.)?[^\s.,*/\\][^\s,*/\\]*$/.test(extension));
  if (odd !== undefined) throw new UsageError(`--ext takes extensions such as glb,tsv, not "${odd}"`);
  const writes = !check && !options.dryRun;
  return { ...chooseFormats(options), noBr, noGz, minSize, fast, cacheDir, cleanOnly, check, writes };
}
