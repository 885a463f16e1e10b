import type { Span } from "@tools/core/html/token-types";
import type { Collector } from "./collector.ts";
import { JS_ESCAPES } from "./escapes.ts";
import type { Excerpt } from "./excerpt.ts";
import type { Outline } from "./script-outline.ts";
import { isUrlLike } from "./specifiers.ts";

// These match the code of an outline, where a string is its number in double quotes.

/** The argument must end there: `import.meta.url.replace(…)` is some other base. */
const NEW_URL = /\bnew\s+URL\s*\(\s*"(\d+)"\s*,\s*import\s*\.\s*meta\s*\.\s*url\s*[,)]/g;
const META_RESOLVE = /\bimport\s*\.\s*meta\s*\.\s*resolve\s*\(\s*"(\d+)"\s*\)/g;
const REGISTER = /\bserviceWorker\s*\??\.\s*register\s*\(/g;

/** The first argument of the call whose `(` comes just before `from`. */
function firstArgument(code: string, from: number): string {
  const rest = code.slice(from, from + 500);
  let depth = 0;
  for (const { 0: mark, index } of rest.matchAll(/[(),]/g)) {
    if (depth === 0 && mark !== "(") return rest.slice(0, index);
    depth += Number(mark === "(") - Number(mark === ")");
  }
  return rest;
}

/** The numbers of the strings in an expression, and of those that its variables are set to elsewhere in the code. */
function stringsBehind(expression: string, code: string): string[] {
  const assignments = Array.from(expression.matchAll(/(?<![\w$."])[a-z_$][\w$]*/gi), ([name]) => {
    const assignment = new RegExp(
      String.raw`(?<![\w$.])${name.replaceAll("$", "\\$")}\s*=([^=;,\n][^;,\n]{0,200})`,
      "g",
    );
    return Array.from(code.matchAll(assignment), ([, value]) => value).join();
  });
  return Array.from([expression, ...assignments].join().matchAll(/"(\d+)"/g), ([, number]) => number as string);
}

/**
 * Finds the URLs that the module lexer does not: `new URL(…, import.meta.url)`, `import.meta.resolve(…)` and service
 * workers. Returns where the strings start that are rewritten as references.
 */
export function addScriptUrls(
  js: Excerpt,
  { code, literals }: Outline,
  collector: Collector,
  inline: boolean,
): number[] {
  const rewritten: number[] = [];
  const spanOf = (number = ""): Span => literals[Number(number)] as Span;
  const textOf = ({ start, end }: Span): Excerpt => js.slice(start, end).decode(JS_ESCAPES);
  const addAll = (pattern: RegExp, namesFile: (url: string) => boolean): void => {
    for (const [, number] of code.matchAll(pattern)) {
      const url = textOf(spanOf(number));
      if (namesFile(url.text) && collector.add(url, "load")) rewritten.push(spanOf(number).start);
    }
  };
  // A URL that names a folder is a base for others.
  addAll(NEW_URL, (url) => !/(?:^|\/)\.{0,2}$/.test(url));
  addAll(META_RESOLVE, (url) => isUrlLike(url) && !url.endsWith("/"));

  for (const { 0: call, index } of code.matchAll(REGISTER)) {
    const argument = firstArgument(code, index + call.length);
    const isLiteral = /^\s*"\d+"\s*$/.test(argument);
    for (const url of stringsBehind(argument, code).map((number) => textOf(spanOf(number)))) {
      // The URL is relative to the page, which a script in its own file does not know.
      if (isLiteral && (inline || url.text.startsWith("/"))) collector.add(url, "worker");
      else collector.addUse({ kind: "worker", name: /([^/?#]*)(?:[?#]|$)/.exec(url.text)?.[1] ?? "" });
    }
  }
  return rewritten;
}
