import { type OptionTypes, RUN_OPTION_TYPES, types } from "@tools/core/arguments";
import type { RunOptions } from "@tools/core/run-options";

export interface InputOptions extends RunOptions {
  /** Files that list more paths, one a line. */
  list?: string | readonly string[];
  /** More paths or globs, which need not exist. */
  optional?: string | readonly string[];
  /** Globs of files and folders to leave out. */
  exclude?: readonly string[];
  /** Leaves out `.git` and what git ignores. */
  gitignore?: boolean;
}

export interface HashOptions extends InputOptions {
  /** Leaves the names of the files out of the hash. */
  contentOnly?: boolean;
}

export interface StoreOptions {
  /** The store's folder. Defaults to `checksame` in the system's temp folder. */
  cacheDir?: string;
  /** Leaves the store as it is. */
  dryRun?: boolean;
}

export interface RememberOptions extends HashOptions, StoreOptions {
  /** Names the stored hash, in place of the paths or the command. */
  key?: string;
  /** Reads every file, whatever the store knows of it. */
  rehash?: boolean;
}

export interface BuildOptions extends RememberOptions {
  /** Paths or globs that the command writes. It runs again if they were changed or deleted. */
  output?: string | readonly string[];
  /** Names of environment variables, or globs such as `VITE_*`. It runs again if one differs. */
  env?: readonly string[];
  /** Runs it in any case. */
  force?: boolean;
}

/** The paths of an option that takes one or several. */
export function pathsOf(option: string | readonly string[] = []): string[] {
  return [option].flat();
}

export const INPUT_OPTION_TYPES: OptionTypes<InputOptions> = {
  ...RUN_OPTION_TYPES,
  list: types.paths,
  optional: types.paths,
  exclude: types.strings,
  gitignore: types.boolean,
};

export const HASH_OPTION_TYPES: OptionTypes<HashOptions> = { ...INPUT_OPTION_TYPES, contentOnly: types.boolean };

export const STORE_OPTION_TYPES: OptionTypes<StoreOptions> = { cacheDir: types.path, dryRun: types.boolean };

export const REMEMBER_OPTION_TYPES: OptionTypes<RememberOptions> = {
  ...HASH_OPTION_TYPES,
  ...STORE_OPTION_TYPES,
  key: types.string,
  rehash: types.boolean,
};

export const BUILD_OPTION_TYPES: OptionTypes<BuildOptions> = {
  ...REMEMBER_OPTION_TYPES,
  output: types.paths,
  env: types.strings,
  force: types.boolean,
};
