import { existsSync } from "node:fs";
import { ToolError } from "@tools/core/diagnostics";
import { realLocation } from "@tools/core/paths";
import { readWhole } from "@tools/core/read";
import { decodeText } from "@tools/core/text";
import { writeIfChanged } from "@tools/core/write";
import { isRecord, parseJson } from "./json.ts";

/** From each original path to its hashed one, both with `/`. */
export type AssetMap = Record<string, string>;

/** An absent or empty file is an empty map. */
export function readAssetMap(file: string): Record<string, unknown> {
  const text = existsSync(file) ? decodeText(readWhole(file)).trim() : "";
  const map = text === "" ? {} : parseJson(text);
  if (isRecord(map)) return map;
  throw new ToolError({ file, cause: "the asset map is not a JSON object", remedy: "Repair or remove it." });
}

/** Laid out as hashmark does it, with no final newline. */
export function writeAssetMap(file: string, map: Record<string, unknown>): void {
  writeIfChanged(realLocation(file), JSON.stringify(map, null, 2));
}
