import { existsSync } from "node:fs";
import { join } from "node:path";
import { ToolError } from "@tools/core/diagnostics";
import { STATE_FILES } from "@tools/core/own-files";
import { comparePaths } from "@tools/core/paths";
import { readWhole } from "@tools/core/read";
import { decodeText } from "@tools/core/text";
import { writeIfChanged } from "@tools/core/write";
import { asData, type Data } from "../jekyll/values.ts";
import { isBelow } from "./paths.ts";

const VERSION = 1;

function parseRecord(text: string): Data {
  try {
    return asData(JSON.parse(text));
  } catch {
    return {};
  }
}

/** The paths below `folder` that earlier runs wrote. `force` starts afresh from a damaged record. */
export function readRecord(folder: string, force: boolean): Set<string> {
  const file = join(folder, STATE_FILES.feedTags);
  if (!existsSync(file)) return new Set();
  const { version, files } = parseRecord(decodeText(readWhole(file)));
  if (typeof version === "number" && version > VERSION) {
    throw new ToolError({ file, cause: "a newer feed-tags wrote this record", remedy: "Upgrade feed-tags." });
  }
  const isPath = (path: unknown): boolean => typeof path === "string" && isBelow(path);
  if (version === VERSION && Array.isArray(files) && files.every(isPath)) return new Set(files);
  if (force) return new Set();
  throw new ToolError({
    file,
    cause: "the record of written files is damaged",
    remedy: "Run with --force to start a new one; pages of terms that have gone will then stay.",
  });
}

export function writeRecord(folder: string, paths: Iterable<string>): void {
  const record = { version: VERSION, files: [...new Set(paths)].sort(comparePaths) };
  writeIfChanged(join(folder, STATE_FILES.feedTags), `${JSON.stringify(record, null, 2)}\n`);
}
