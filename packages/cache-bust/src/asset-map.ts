import { existsSync, statSync } from "node:fs";
import { posix } from "node:path";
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
  if (file === "" || statSync(file, { throwIfNoEntry: false })?.isDirectory())
    throw new ToolError({ file, cause: "the asset map must be a file", remedy: "Give a name such as assets.json." });
  const text = existsSync(file) ? decodeText(readWhole(file)).trim() : "";
  const map = text === "" ? {} : parseJson(text);
  if (isRecord(map)) return map;
  throw new ToolError({
    file,
    cause: "the asset map is not a JSON object",
    remedy: "Give --asset-map another name, or repair the file.",
  });
}

/** Throws unless a site's asset map may replace the file: `-m manifest.json` must not cost a site its web manifest. */
export function requireReplaceable(file: string): void {
  const isEntry = ([original, copy]: [string, unknown]): boolean => {
    const { name, ext } = posix.parse(original);
    return (
      typeof copy === "string" && (ext === "" ? copy.includes(name) || /[\da-f]{8}/.test(copy) : copy.endsWith(ext))
    );
  };
  if (Object.entries(readAssetMap(file)).every(isEntry)) return;
  const remedy = "Give --asset-map another name, or remove the file.";
  throw new ToolError({ file, cause: "is not an asset map, so nothing was changed", remedy });
}

/** Laid out as hashmark does it, with no final newline. */
export function writeAssetMap(file: string, map: Record<string, unknown>): void {
  writeIfChanged(realLocation(file), JSON.stringify(map, null, 2));
}
