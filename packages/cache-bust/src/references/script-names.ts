// File names that a script works out while it runs. The patterns match the code of an outline.
import type { Collector } from "./collector.ts";
import { fold } from "./name-search.ts";
import type { Script } from "./script-outline.ts";

/** A string that is joined to what comes before: `x + ".png"`, or `"…".concat(x, ".png")` as compilers write it. */
const APPENDED = /[+,]\s*"(\d+)"/g;
/** A string that something is joined to. */
const PREPENDED = /"(\d+)"\s*(?:\+|\.concat\()/g;
/** The end of a file name at the start of a string, as in `.png">` or `-dark.css?v=2`. */
const NAME_END = /^[\w@~./-]{0,80}\.[a-z][a-z\d]{1,4}(?![\w./-])/i;
const ONLY_EXTENSION = /^(?:\.min)?\.\w+$/;
/** How far back in the code the start of the name may be. */
const LOOK_BACK = 160;
/** A string that could be a file name without its extension. An argument such as createElement("style") is none. */
const STEM = /"(\d+)"(?<!(?:Element\w{0,12}|Attribute|querySelector\w{0,3}|attr)\("\d+")/g;

/** The path that a string ends in, from its first real name on: "img/icon-" for '<img src="../img/icon-'. */
function pathAtEnd(text: string): string {
  const path = /[\w@~./:-]*$/.exec(text.slice(-200))?.[0] ?? "";
  return path.replace(/^(?:\w*:)?\/\/[^/]*/, "").replace(/^[./_-]+/, "");
}

/** The nearest fixed text in the same statement that comes before a computed part. */
function startBefore({ code, strings }: Script, at: number): string | undefined {
  const statement =
    code
      .slice(Math.max(at - LOOK_BACK, 0), at + 1)
      .split(/[;{}]|[^=!<>]=(?!=)/)
      .at(-1) ?? "";
  const starts = Array.from(statement.matchAll(PREPENDED), ([, number]) => pathAtEnd(strings[Number(number)] ?? ""));
  return starts.findLast((start) => start !== "");
}

/**
 * Finds names that are put together. `"/img/" + mode + ".svg"` may be any SVG file in that folder. `mode + ".svg"` says
 * too little for that, so each other string of the script, such as "sun", is tried with that ending.
 */
export function addBuiltNames(script: Script, collector: Collector): void {
  const { code, strings } = script;
  const extensions = new Set<string>();
  for (const { 0: match, 1: number, index } of code.matchAll(APPENDED)) {
    const end = NAME_END.exec(strings[Number(number)] ?? "")?.[0];
    if (end === undefined) continue;
    const isInList = match.startsWith(",") && !code.slice(Math.max(index - LOOK_BACK, 0), index).includes(".concat(");
    const start = isInList ? undefined : startBefore(script, index);
    // With a slash, the end holds a whole file name, which is found as any other is.
    if (end.includes("/")) continue;
    if (start !== undefined) collector.addUse({ kind: "pattern", start: fold(start), end: fold(end) });
    else if (ONLY_EXTENSION.test(end)) extensions.add(end);
    else if (!isInList && /^[-_.@]/.test(end)) collector.addUse({ kind: "pattern", start: "", end: fold(end) });
  }
  if (extensions.size === 0) return;
  const stems = new Set(Array.from(code.matchAll(STEM), ([, number]) => strings[Number(number)] ?? ""));
  const fitting = [...stems].filter((stem) => /^[\w@~./-]{1,100}$/.test(stem));
  for (const extension of extensions) {
    const names = fitting.map((stem) => stem + extension);
    // rustdoc's script reads a version from the page, and makes "settings1.63.0.js" of "settings" and ".js".
    const versioned = names.flatMap((name) => collector.site.names.withVersion(name));
    collector.addNamesIn([...names, ...versioned].join("\n"));
  }
}

const REPLACE = /\.replace(?:All)?\(\s*(["'])(\d+)["']([a-z]*)\s*,\s*"(\d+)"\s*\)/g;

/** We run these on every file name, so none may take long: no repeated group, and few repeats in all. */
function isSimpleRegex(source: string, flags: string): boolean {
  if (source.length > 120 || /\)[*+{]/.test(source) || (source.match(/[*+{]/g) ?? []).length > 2) return false;
  try {
    return Boolean(new RegExp(source, flags));
  } catch {
    return false;
  }
}

/** Finds each `replace` that could turn one file's URL into another's, as `.replace("/thumbs/", "/large/")` does. */
export function addReplacements({ code, strings }: Script, collector: Collector): void {
  for (const [, quote, first, flags = "", second] of code.matchAll(REPLACE)) {
    const [from = "", to = ""] = [strings[Number(first)], strings[Number(second)]];
    const hasWord = /[a-z\d]{2}/i.test(`${from.replace(/\\\w|\[.*?\]/g, "")} ${to}`);
    if (from === "" || !hasWord || !/^[\w@~$./-]*$/.test(to)) continue;
    if (quote === '"') collector.addUse({ kind: "replace", from, to });
    else if (isSimpleRegex(from, flags)) collector.addUse({ kind: "replace", from, flags, to });
  }
}

const REGEX = /'(\d+)'([a-z]*)/g;
const STRING_TEST = /\.(?:indexOf|lastIndexOf|includes|endsWith|match|search|split)\(\s*"(\d+)"/g;

/** Finds tests on a part of a file name. With these a library picks its own tag out, to learn what folder it is in. */
export function addNameTests({ code, strings }: Script, collector: Collector): void {
  for (const [, number, flags = ""] of code.matchAll(REGEX)) {
    const source = strings[Number(number)] ?? "";
    if (/[a-z]{3}.*\\\./i.test(source.slice(0, 120)) && isSimpleRegex(source, flags))
      collector.addUse({ kind: "regex", source, flags });
  }
  for (const [, number] of code.matchAll(STRING_TEST)) {
    const value = strings[Number(number)] ?? "";
    if (/^[\w/-]{3,80}\.[\w.]{0,40}$/.test(value)) collector.addUse({ kind: "selector", operator: "*", value });
  }
}
