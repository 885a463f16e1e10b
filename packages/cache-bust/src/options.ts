// The options of each library function, and their types for checking at run time.
import { integer, type OptionTypes, RUN_OPTION_TYPES, types, type ValueType } from "@tools/core/arguments";
import type { RunOptions } from "@tools/core/run-options";
import type { SiteAddress } from "@tools/core/site-url";
import { VERIFY_OPTION_TYPES, type VerifyOptions } from "@tools/core/verify/options";
import { SRI_ALGORITHMS, type SriAlgorithm } from "./integrity.ts";

export interface CheckOptions extends SiteAddress, RunOptions {
  /** Globs of files that keep their names, and may be missing. The references in them are still rewritten. */
  exclude?: readonly string[];
}

export interface CacheBustOptions extends CheckOptions, VerifyOptions {
  /** A copy's file name. Defaults to "{name}-{hash}{ext}". */
  pattern?: string;
  /** How many hex digits, up to 16. Defaults to 8. */
  length?: number;
  /** Removes each hashed original whose name does not occur in the site. */
  rename?: boolean;
  /** Likewise removes the copies of earlier content. */
  prune?: boolean;
  sri?: boolean;
  /** Defaults to sha384. Giving it implies `sri`. */
  sriAlgorithm?: SriAlgorithm | readonly SriAlgorithm[];
  /** Globs of files that get no integrity value. */
  sriExclude?: readonly string[];
  /** Also covers imported modules, through each page's import map. Implies `sri`. */
  sriImports?: boolean;
  /** A file to write `assets` to. */
  assetMap?: string;
  dryRun?: boolean;
}

export interface SriOptions extends RunOptions {
  /** Defaults to sha384. */
  sriAlgorithm?: SriAlgorithm | readonly SriAlgorithm[];
  /** Writes a `<file name>.<algorithm>` of bare base64 there for each file. */
  outDir?: string;
  /** Gives each file a `tag`. A file that is no stylesheet or script is then an error. */
  tags?: boolean;
  exclude?: readonly string[];
  dryRun?: boolean;
}

export interface HashmarkOptions extends RunOptions {
  /** Where each file goes, from `cwd`: "{dir}/{name}-{hash}{ext}". */
  pattern: string;
  /** Any hash that Node knows. Defaults to sha256. */
  digest?: string;
  /** How many hex digits. Defaults to all, as does 0. */
  length?: number;
  rename?: boolean;
  /** What the paths, the pattern, the asset map and its entries are relative to. */
  cwd?: string;
  /** A JSON file to merge the map into. */
  assetMap?: string;
  /** Treats the file given as if it had this name. */
  name?: string;
  exclude?: readonly string[];
  dryRun?: boolean;
}

const algorithms: ValueType = {
  expected: `one of ${SRI_ALGORITHMS.join(", ")}, or an array of them`,
  accepts: (value) => [value].flat().every((name) => SRI_ALGORITHMS.includes(name as SriAlgorithm)),
};

const common = { ...RUN_OPTION_TYPES, exclude: types.strings };
const copying = { pattern: types.string, length: integer(), rename: types.boolean, assetMap: types.path };

export const CHECK_OPTION_TYPES: OptionTypes<CheckOptions> = { ...common, base: types.string, siteUrl: types.string };

export const CACHE_BUST_OPTION_TYPES: OptionTypes<CacheBustOptions> = {
  ...CHECK_OPTION_TYPES,
  ...VERIFY_OPTION_TYPES,
  ...copying,
  prune: types.boolean,
  sri: types.boolean,
  sriAlgorithm: algorithms,
  sriExclude: types.strings,
  sriImports: types.boolean,
  dryRun: types.boolean,
};

export const SRI_OPTION_TYPES: OptionTypes<SriOptions> = {
  ...common,
  sriAlgorithm: algorithms,
  outDir: types.path,
  tags: types.boolean,
  dryRun: types.boolean,
};

export const HASHMARK_OPTION_TYPES: OptionTypes<HashmarkOptions> = {
  ...common,
  ...copying,
  digest: types.string,
  cwd: types.path,
  name: types.path,
  dryRun: types.boolean,
};

export function wantsSri({ sri, sriImports, sriAlgorithm = [] }: CacheBustOptions): boolean {
  return sri || sriImports || sriAlgorithm.length > 0;
}
