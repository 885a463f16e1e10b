import { lstatSync } from "node:fs";
import { join, posix } from "node:path";
import { ToolError } from "@tools/core/diagnostics";
import { STATE_FILES } from "@tools/core/own-files";
import { comparePaths } from "@tools/core/paths";
import { readWhole } from "@tools/core/read";
import { decodeText } from "@tools/core/text";
import { writeIfChanged } from "@tools/core/write";
import { isRecord, parseJson } from "../json.ts";

const VERSION = 1;

/** What earlier runs wrote. Paths are below the site's folder, with `/`. */
export interface State {
  /** The hashed copies of each original, newest last. */
  assets: Map<string, string[]>;
  /** The asset map, if it lies in the site. */
  assetMap?: string;
}

function isSitePath(path: unknown): path is string {
  return typeof path === "string" && path.split("/").every((name) => !/^\.{0,2}$/.test(name));
}

/** `--prune` removes the files that this record lists, so each must be a copy beside its original, and listed once. */
function isValid(assets: Record<string, unknown>): assets is Record<string, string[]> {
  const seen = new Set(Object.keys(assets));
  return Object.entries(assets).every(([original, copies]) => {
    const { dir, ext } = posix.parse(original);
    const isCopy = (copy: unknown): boolean =>
      isSitePath(copy) && posix.parse(copy).dir === dir && copy.endsWith(ext) && seen.size < seen.add(copy).size;
    return isSitePath(original) && Array.isArray(copies) && copies.every(isCopy);
  });
}

export function readState(folder: string): State {
  const file = join(folder, STATE_FILES.cacheBust);
  if (!lstatSync(file, { throwIfNoEntry: false })) return { assets: new Map() };
  const stored = parseJson(decodeText(readWhole(file)));
  const { version, assets, assetMap } = isRecord(stored) ? stored : ({} as Record<string, unknown>);
  if (typeof version === "number" && version > VERSION)
    throw new ToolError({ file, cause: "was written by a later version", remedy: "Update cache-bust." });
  if (version === VERSION && isRecord(assets) && isValid(assets) && (assetMap === undefined || isSitePath(assetMap)))
    return { assets: new Map(Object.entries(assets)), assetMap };
  throw new ToolError({
    file,
    cause: "the record of hashed names is damaged, so nothing was changed",
    remedy: "Restore it, or build the site anew in an empty folder.",
  });
}

export function writeState(folder: string, { assets, assetMap }: State): void {
  const sorted = Object.fromEntries([...assets].sort(([a], [b]) => comparePaths(a, b)));
  const text = JSON.stringify({ version: VERSION, assetMap, assets: sorted }, null, 2);
  writeIfChanged(join(folder, STATE_FILES.cacheBust), `${text}\n`);
}
