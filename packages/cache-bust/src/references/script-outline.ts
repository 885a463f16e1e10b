import type { Span } from "@tools/core/html/token-types";

/**
 * A script with its comments dropped and its literals taken out, so that a regular expression can search the code alone
 * or the strings alone. A string becomes its number in double quotes, and a regular expression its number in single
 * ones. A template becomes a concatenation.
 *
 *     load(`/img/${name}.png`, /x/g) // why      gives      load("0"+(name)+"1", '2'g)
 */
export interface Outline {
  code: string;
  /** By number. Each span lies inside the literal's delimiters. */
  literals: Span[];
}

/** An outline's code, and the text of each literal with its escapes as written. A string that is a reference is "". */
export interface Script {
  code: string;
  strings: string[];
}

const BACKSLASH = 0x5c;
const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const LINE_END = /[\n\r]|$/g;

/** A `/` after one of these starts a regular expression. After any other word it divides. */
const KEYWORD_AT_END =
  /(?<![\w$.])(?:return|typeof|case|in|of|do|else|void|delete|throw|new|yield|await|instanceof|default)$/;
const CONDITION_AT_END = /(?<![\w$.])(?:if|while|for|with)\s*$/;
const LONGEST_CONDITION = 1000;

/** Whether the `)` at `close` ends the head of an `if` or a loop. */
function endsCondition(js: string, close: number): boolean {
  let depth = 0;
  for (let at = close; at >= Math.max(close - LONGEST_CONDITION, 0); at--) {
    if (js[at] === ")") depth++;
    else if (js[at] === "(" && --depth === 0) return CONDITION_AT_END.test(js.slice(Math.max(at - 12, 0), at));
  }
  return false;
}

/** Whether a value may start after the code that ends at `end`. */
function expectsValue(js: string, end: number): boolean {
  const last = js.charAt(end - 1);
  if (last === ")") return endsCondition(js, end - 1);
  if (last === "+" || last === "-") return js[end - 2] !== last;
  if (/[\w$\x80-\uffff]/.test(last)) return KEYWORD_AT_END.test(js.slice(Math.max(end - 12, 0), end));
  return !/["'`\]]/.test(last);
}

/** The closing quote of the string that opens at `open`, or -1 if its line ends first. */
function stringEnd(js: string, open: number): number {
  const quote = js.charCodeAt(open);
  for (let at = open + 1; at < js.length; at++) {
    const code = js.charCodeAt(at);
    if (code === quote) return at;
    if (code === LINE_FEED || code === CARRIAGE_RETURN) break;
    if (code === BACKSLASH) at += js.startsWith("\r\n", at + 1) ? 2 : 1;
  }
  return -1;
}

/** The closing slash of the regular expression that opens at `open`, or -1 if its line ends first. */
function regexEnd(js: string, open: number): number {
  let inClass = false;
  for (let at = open + 1; at < js.length && js[at] !== "\n" && js[at] !== "\r"; at++) {
    const character = js[at];
    if (character === "\\") at++;
    else if (character === "[" || character === "]") inClass = character === "[";
    else if (character === "/" && !inClass) return at;
  }
  return -1;
}

/** The backtick or `${` that ends the part of a template which starts at `from`. */
function templatePartEnd(js: string, from: number): number {
  let at = from;
  while (at < js.length && js[at] !== "`" && !(js[at] === "$" && js[at + 1] === "{")) at += js[at] === "\\" ? 2 : 1;
  return Math.min(at, js.length);
}

function commentEnd(js: string, open: number): number {
  if (js[open + 1] === "/") {
    LINE_END.lastIndex = open;
    return LINE_END.exec(js)?.index ?? js.length;
  }
  const end = js.indexOf("*/", open + 2);
  return end === -1 ? js.length : end + 2;
}

/** Never throws, whatever the text. */
export function outlineScript(js: string): Outline {
  const literals: Span[] = [];
  const pieces: string[] = [];
  let copied = 0;
  /** For each open `${`, the count of braces that are open inside it. */
  const substitutions: number[] = [];
  let comment = { end: 0, codeEnd: 0 };
  const stops = /["'`/{}]/g;

  const replace = (start: number, end: number, text: string): void => {
    pieces.push(js.slice(copied, start), text);
    copied = stops.lastIndex = end;
  };
  const number = (start: number, end: number): number => literals.push({ start, end }) - 1;
  const codeEndBefore = (at: number): number => {
    let end = at;
    while (end > comment.end && js.charAt(end - 1) <= " ") end--;
    return end === comment.end ? comment.codeEnd : end;
  };
  const readTemplatePart = (at: number, opening: string): void => {
    const end = templatePartEnd(js, at + 1);
    const goesOn = js[end] === "$";
    if (goesOn) substitutions.push(0);
    replace(at, end + (goesOn ? 2 : 1), `${opening}"${number(at + 1, end)}"${goesOn ? "+(" : ""}`);
  };
  const readSlash = (at: number): void => {
    if (js[at + 1] === "/" || js[at + 1] === "*") {
      comment = { codeEnd: codeEndBefore(at), end: commentEnd(js, at) };
      replace(at, comment.end, " ");
    } else if (expectsValue(js, codeEndBefore(at))) {
      const end = regexEnd(js, at);
      if (end !== -1) replace(at, end + 1, `'${number(at + 1, end)}'`);
    }
  };

  while (stops.test(js)) {
    const at = stops.lastIndex - 1;
    const character = js[at];
    if (character === '"' || character === "'") {
      const end = stringEnd(js, at);
      if (end === -1) replace(at, at + 1, " ");
      else replace(at, end + 1, `"${number(at + 1, end)}"`);
    } else if (character === "/") readSlash(at);
    else if (character === "`") readTemplatePart(at, "");
    else if (substitutions.length > 0) {
      const depth = (substitutions.pop() as number) + (character === "{" ? 1 : -1);
      if (depth >= 0) substitutions.push(depth);
      else readTemplatePart(at, ")+");
    }
  }
  return { code: pieces.join("") + js.slice(copied), literals };
}
