import { existsSync } from "node:fs";
import { join } from "node:path";
import { ToolError } from "@tools/core/diagnostics";
import { STATE_FILES } from "@tools/core/own-files";
import { comparePaths } from "@tools/core/paths";
import { readWhole } from "@tools/core/read";
import { decodeText } from "@tools/core/text";
import { writeIfChanged } from "@tools/core/write";
import { FORMATS, type FormatName } from "../feeds/formats.ts";
import type { KeptIds } from "../feeds/kept-ids.ts";
import { asData, type Data, isData } from "../jekyll/values.ts";
import { isBelow } from "./paths.ts";

const VERSION = 1;

/** A feed that was taken over. One at a path of its own also has its format, and the page whose posts it holds. */
export interface TakenFeed extends KeptIds {
  format?: FormatName;
  home?: string;
}

/** What `.feed-tags.json` holds. Paths are below its folder. */
export interface OutputRecord {
  /** What earlier runs wrote. */
  files: Set<string>;
  feeds: Map<string, TakenFeed>;
}

function isPath(path: unknown): boolean {
  return typeof path === "string" && isBelow(path);
}

function isTakenFeed(feed: unknown): boolean {
  const { ids = {}, format = "atom", ...texts } = asData(feed);
  const areTexts = [texts, asData(ids)].flatMap(Object.values).every((value) => typeof value === "string");
  return isData(feed) && isData(ids) && areTexts && Object.hasOwn(FORMATS, `${format}`);
}

function parseRecord(text: string): Data {
  try {
    return asData(JSON.parse(text));
  } catch {
    return {};
  }
}

/** `force` starts afresh from a damaged record. */
export function readRecord(folder: string, force: boolean): OutputRecord {
  const file = join(folder, STATE_FILES.feedTags);
  const empty: OutputRecord = { files: new Set(), feeds: new Map() };
  if (!existsSync(file)) return empty;
  const { version, files, feeds } = parseRecord(decodeText(readWhole(file)));
  if (typeof version === "number" && version > VERSION) {
    throw new ToolError({ file, cause: "a newer feed-tags wrote this record", remedy: "Upgrade feed-tags." });
  }
  const taken = Object.entries(asData(feeds)) as [string, TakenFeed][];
  const areFeedsSound = taken.every(([path, feed]) => isPath(path) && isTakenFeed(feed));
  if (version === VERSION && Array.isArray(files) && files.every(isPath) && areFeedsSound)
    return { files: new Set(files), feeds: new Map(taken) };
  if (force) return empty;
  throw new ToolError({
    file,
    cause: "the record of written files is damaged",
    remedy: "Run with --force to start a new one; pages of terms that have gone will then stay.",
  });
}

export function writeRecord(folder: string, { files, feeds }: OutputRecord): void {
  const taken = [...feeds].filter(([path]) => files.has(path)).sort(([a], [b]) => comparePaths(a, b));
  const record = {
    version: VERSION,
    files: [...files].sort(comparePaths),
    feeds: taken.length > 0 ? Object.fromEntries(taken) : undefined,
  };
  writeIfChanged(join(folder, STATE_FILES.feedTags), `${JSON.stringify(record, null, 2)}\n`);
}
