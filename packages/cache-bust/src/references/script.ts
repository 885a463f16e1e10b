import { type ImportSpecifier, parse } from "es-module-lexer/minimal";
import type { Collector } from "./collector.ts";
import { JS_ESCAPES } from "./escapes.ts";
import type { Excerpt } from "./excerpt.ts";
import { isLargeData } from "./script-data.ts";
import { outlineScript } from "./script-outline.ts";
import { addScriptUrls } from "./script-urls.ts";
import { addDataUses, addScriptUses } from "./script-uses.ts";
import { isUrlLike } from "./specifiers.ts";

/** What the lexer gives as `d` for all but dynamic imports. */
const STATIC = -1;
const IMPORT_META = -2;
/** Most inline scripts have neither word. Many of those are not quite JavaScript, and that is no fault of ours to tell. */
const MAY_BE_MODULE = /import|export/;

/** The fixed start of a computed specifier: "./locales/" + code, or `./locales/${code}.js`. */
const FIXED_START = /^["'`]((?:\.{0,2}\/|[a-z]+:)[^"'`$]*)/;

/** By ECMA-426 only comments may follow it. No quote does, so it cannot be part of a string. */
const SOURCE_MAP =
  /\/[/*][#@][ \t]*sourceMappingURL=([^ \t\r\n*'"`]+)(?=[\s*]|$)(?:[ \t]*\*\/)?(?:\s|\/\/.*$|\/\*[^*]*\*+(?:[^/*][^*]*\*+)*\/)*(?![\s\S])/dm;
/** Long enough for any comment but an inline map, which refers to nothing. */
const TAIL = 4096;

function addSourceMap(js: Excerpt, collector: Collector): void {
  const tail = js.slice(Math.max(js.text.length - TAIL, 0));
  const url = SOURCE_MAP.exec(tail.text)?.indices?.[1];
  if (url) collector.add(tail.slice(...url).decode(), "source-map");
}

/** Returns where the text of the specifier starts, if it is a string. */
function addImport(found: ImportSpecifier, js: Excerpt, collector: Collector): number | undefined {
  const { n: value, s: start, e: end, d: form } = found;
  if (value === undefined) {
    collector.addComputedImport(FIXED_START.exec(js.slice(start, end).realText())?.[1]);
    return undefined;
  }
  const quotes = form === STATIC ? 0 : 1;
  const specifier = js.slice(start + quotes, end - quotes).decode(JS_ESCAPES);
  if (isUrlLike(specifier.text)) collector.addImport(specifier);
  else if (specifier.text.includes("/")) collector.addUse({ kind: "bare-import", specifier: specifier.text });
  return start + quotes;
}

function findImports(js: Excerpt, collector: Collector): readonly ImportSpecifier[] | undefined {
  try {
    return parse(js.text)[0].filter(({ d }) => d !== IMPORT_META);
  } catch (error) {
    const { idx: at } = error as { idx?: number };
    if (at === undefined) throw error;
    collector.fault(js.offset(Math.min(at, js.text.length)), "the script is not valid JavaScript");
    return undefined;
  }
}

/** `inline` tells that the script is part of a page, against which it then resolves every URL. */
export function scanScript(js: Excerpt, collector: Collector, inline: boolean): void {
  if (isLargeData(js.text)) {
    addDataUses(js.realText(), collector);
    return;
  }
  const imports = inline && !MAY_BE_MODULE.test(js.text) ? [] : findImports(js, collector);
  const outline = outlineScript(js.text);
  if (imports) {
    const urls = addScriptUrls(js, outline, collector, inline);
    addSourceMap(js, collector);
    const specifiers = imports.map((found) => addImport(found, js, collector));
    addScriptUses(js, outline, collector, new Set([...urls, ...specifiers]));
  } else {
    // There is no telling its strings from the rest.
    collector.addNamesIn(js.realText());
    addScriptUses(js, outline, collector);
  }
}

/** An event handler or a `javascript:` URL, in which nothing is rewritten. */
export function scanHandler(js: Excerpt, collector: Collector): void {
  addScriptUses(js, outlineScript(js.text), collector);
}
