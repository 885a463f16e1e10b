import { parseJson } from "../json.ts";
import type { Collector } from "./collector.ts";
import { JS_ESCAPES } from "./escapes.ts";
import type { Excerpt } from "./excerpt.ts";
import { jsonStrings } from "./json-strings.ts";
import type { Reference } from "./scan-result.ts";
import { isUrlLike } from "./specifiers.ts";

function isValid(json: Excerpt, what: string, collector: Collector): boolean {
  if (parseJson(json.text) !== undefined) return true;
  collector.fault(json.offset(0), `the ${what} is not valid JSON`);
  return false;
}

/** Icons, screenshots and their like are all image resources, whose URL is `src`. */
export function scanManifest(json: Excerpt, collector: Collector): void {
  if (!isValid(json, "manifest", collector)) return;
  for (const { keys, isKey, written } of jsonStrings(json)) {
    if (isKey || keys.at(-1) !== "src") continue;
    collector.add(written.decode(JS_ESCAPES), keys[0] === "serviceworker" ? "worker" : "load");
  }
}

export function scanSourceMap(json: Excerpt, collector: Collector): void {
  for (const { keys, isKey, written } of jsonStrings(json)) {
    if (isKey || keys.length !== 1 || keys[0] !== "file") continue;
    const file = written.decode(JS_ESCAPES);
    // Bundlers write the path from their output folder, and put the map beside the file.
    collector.add(/^\.{0,2}\//.test(file.text) ? file : file.slice(file.text.lastIndexOf("/") + 1), "echo");
    return;
  }
}

function addFolderEntry(prefix: string, url: string, collector: Collector): void {
  const folder = collector.pathOf(url);
  const redirected = isUrlLike(prefix) ? collector.pathOf(prefix) : undefined;
  if (redirected === undefined) {
    if (folder !== undefined) collector.scan.folderMappings.push([prefix, folder]);
  } else if (redirected !== folder) {
    // An import from the one folder is fetched from the other, under the same name.
    collector.scan.computedImports.push(redirected, ...(folder === undefined ? [] : [folder]));
  }
}

export function scanImportMap(json: Excerpt, collector: Collector): void {
  if (!isValid(json, "import map", collector)) return;
  let checked: Reference | undefined;
  for (const { keys, isKey, written } of jsonStrings(json)) {
    const [section, key = ""] = [keys[0], keys.at(-1)];
    if (keys.length < 2) continue;
    const string = written.decode(JS_ESCAPES);
    if (section === "integrity") {
      const span = { start: written.offset(0), end: written.offset(written.text.length) };
      if (isKey) checked = collector.add(string, "echo");
      else if (checked) checked.integrity = { ...span, form: "quoted", value: string.text, settable: false };
    } else if (section !== "imports" && section !== "scopes") continue;
    else if (isKey) {
      // Imports are matched against a key, and a scope, by URL. A new name would no longer match.
      if ((section === "scopes" && keys.length === 2) || isUrlLike(key)) collector.add(string, "pin");
    } else if (!key.endsWith("/")) collector.add(string, "load");
    else addFolderEntry(key, string.text, collector);
  }
}
