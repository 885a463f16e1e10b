import { type ImportSpecifier, parse } from "es-module-lexer/minimal";
import type { Collector } from "./collector.ts";
import { JS_ESCAPES } from "./escapes.ts";
import type { Excerpt } from "./excerpt.ts";
import { scanScriptTokens } from "./script-tokens.ts";
import { isUrlLike } from "./specifiers.ts";

/** What the lexer gives as `d` for all but dynamic imports. */
const STATIC = -1;
const IMPORT_META = -2;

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

function addImport({ n: value, s: start, e: end, d: form }: ImportSpecifier, js: Excerpt, collector: Collector): void {
  if (value === undefined) {
    collector.addComputedImport(FIXED_START.exec(js.slice(start, end).decode().text)?.[1]);
    return;
  }
  const specifier = (form === STATIC ? js.slice(start, end) : js.slice(start + 1, end - 1)).decode(JS_ESCAPES);
  if (isUrlLike(specifier.text)) collector.add(specifier, "load");
  else if (specifier.text.includes("/")) collector.scan.bareImports.push(specifier.text);
}

/** `inline` tells that the script is part of a page, against which it then resolves every URL. */
export function scanScript(js: Excerpt, collector: Collector, inline: boolean): void {
  try {
    const [imports] = parse(js.text);
    const usesMeta = imports.some(({ d }) => d === IMPORT_META);
    if (usesMeta || js.text.includes("serviceWorker")) scanScriptTokens(js, collector, inline);
    addSourceMap(js, collector);
    for (const found of imports) if (found.d !== IMPORT_META) addImport(found, js, collector);
  } catch (error) {
    const { idx: at } = error as { idx?: number };
    // A regular expression runs out of stack on a string of millions of escapes.
    if (at === undefined && !(error instanceof RangeError)) throw error;
    collector.fault(js.offset(Math.min(at ?? 0, js.text.length)), "the script is not valid JavaScript");
    collector.scan.unparsedScripts.push(js.decode().text);
  }
}
