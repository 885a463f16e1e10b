import { isRecord, parseJson } from "../json.ts";
import type { Collector } from "./collector.ts";
import { JS_ESCAPES } from "./escapes.ts";
import type { Excerpt } from "./excerpt.ts";
import { jsonStrings } from "./json-strings.ts";
import type { ImportMapSlot, Reference } from "./scan-result.ts";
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
    collector.add(/^\.{0,2}\//.test(file.text) ? file : file.slice(file.text.lastIndexOf("/") + 1), "label");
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
    for (const start of [redirected, folder]) if (start !== undefined) collector.addUse({ kind: "import", start });
  }
}

/** The place just inside the object that starts at or after `from`. */
function slotIn(json: Excerpt, from: number, inside: ImportMapSlot["inside"]): ImportMapSlot {
  const at = json.text.indexOf("{", from) + 1;
  return { at: json.offset(at), inside, hasMembers: !/^\s*\}/.test(json.text.slice(at)) };
}

/** Returns where more integrity values would go, unless the map is malformed. */
export function scanImportMap(json: Excerpt, collector: Collector): ImportMapSlot | undefined {
  if (!isValid(json, "import map", collector)) return undefined;
  let slot = slotIn(json, 0, "map");
  let checked: Reference | undefined;
  for (const { keys, isKey, written, end } of jsonStrings(json)) {
    const [section, key = ""] = [keys[0], keys.at(-1)];
    if (isKey && keys.length === 1 && section === "integrity") slot = slotIn(json, end, "integrity");
    if (keys.length < 2) continue;
    const string = written.decode(JS_ESCAPES);
    if (section === "integrity") {
      const span = { start: written.offset(0), end: written.offset(written.text.length) };
      if (isKey) checked = collector.addImport(string, "label");
      else if (checked) checked.integrity = { ...span, form: "quoted", value: string.text };
    } else if (section !== "imports" && section !== "scopes") continue;
    else if (isKey) {
      // Imports are matched against a key, and a scope, by URL. A new name would not match.
      if ((section === "scopes" && keys.length === 2) || isUrlLike(key)) collector.add(string, "address");
    } else if (!key.endsWith("/")) collector.addImport(string);
    else addFolderEntry(key, string.text, collector);
  }
  const map = parseJson(json.text);
  return isRecord(map) && isRecord(map.integrity ?? {}) ? slot : undefined;
}

/** Structured data is for search engines, and gives its images by absolute URL. Anything else in it counts as data. */
export function scanLinkedData(json: Excerpt, collector: Collector): void {
  const others: string[] = [];
  for (const { written } of jsonStrings(json)) {
    if (/^https?:[^ ]*$/.test(written.text)) collector.add(written.decode(JS_ESCAPES), "label");
    else others.push(written.text);
  }
  collector.addNamesIn(json.realText(others.join("\n")));
}
