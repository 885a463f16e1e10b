import { Token, type TokenType, tokenizeCss, unescapeCss } from "./tokens.ts";

interface CssReference {
  kind: "import" | "url" | "source-map";
  /** The URL as written, without its quotes. For its value, pass that slice to `unescapeCss`. */
  start: number;
  end: number;
}

export interface CssReferences {
  references: CssReference[];
  /** The first string, URL or comment that is malformed or never ends. Browsers recover, but may read it otherwise. */
  fault?: { at: number; cause: string };
}

/** The functions in which a string is a URL. */
const TAKES_URL = /^(?:url|src|image|(?:-[a-z]+-)?image-set)\($/;
const SOURCE_MAP = /^(\/\*[#@]\s*sourceMappingURL=)(\S+?)\s*\*\/$/;
const WHITESPACE = /[ \t\n\r\f]/;

/** Whether an odd number of backslashes stands before `at`. */
function isEscaped(css: string, at: number): boolean {
  let before = at;
  while (css[before - 1] === "\\") before--;
  return (at - before) % 2 === 1;
}

/** Finds the URLs in a stylesheet or a `style` attribute: `url()`, `@import`, `image-set()` and the source map. */
export function findCssReferences(css: string): CssReferences {
  const found: CssReferences = { references: [] };
  /** For each open parenthesis, whether a string directly inside it is a URL. */
  const parentheses: boolean[] = [];
  /** The at-rule whose prelude is being read. */
  let rule = "";

  const nameAt = (start: number, end: number): string => unescapeCss(css.slice(start, end)).toLowerCase();
  const fault = (at: number, cause: string): void => {
    found.fault ??= { at, cause };
  };
  const add = (start: number, end: number): void => {
    // The URL of @namespace is a name, and those in a condition are compared, never fetched.
    if (rule === "@namespace" || rule === "@supports" || rule.endsWith("document")) return;
    found.references.push({ kind: rule === "@import" ? "import" : "url", start, end });
    if (rule === "@import") rule = "@supports";
  };

  const onString = (start: number, end: number): void => {
    const closed = end - start > 1 && css[end - 1] === css[start] && !isEscaped(css, end - 1);
    if (!closed) fault(start, "a string never ends");
    if (parentheses.at(-1) ?? rule === "@import") add(start + 1, closed ? end - 1 : end);
  };

  const onUrl = (start: number, end: number): void => {
    const closed = css[end - 1] === ")" && !isEscaped(css, end - 1);
    if (!closed) fault(start, "a url() never ends");
    let from = start + "url(".length;
    let to = closed ? end - 1 : end;
    while (from < to && WHITESPACE.test(css.charAt(from))) from++;
    while (from < to && WHITESPACE.test(css.charAt(to - 1)) && !isEscaped(css, to - 1)) to--;
    add(from, to);
  };

  const onComment = (start: number, end: number): void => {
    if (end - start < 4 || !css.startsWith("*/", end - 2)) fault(start, "a comment never ends");
    const [, opening, url] = SOURCE_MAP.exec(css.slice(start, end)) ?? [];
    if (opening === undefined || url === undefined) return;
    const from = start + opening.length;
    found.references.push({ kind: "source-map", start: from, end: from + url.length });
  };

  tokenizeCss(css, (type: TokenType, start, end) => {
    switch (type) {
      case Token.AtKeyword:
        rule = nameAt(start, end);
        break;
      case Token.Semicolon:
      case Token.OpenCurly:
      case Token.CloseCurly:
        rule = "";
        break;
      case Token.Function:
        parentheses.push(TAKES_URL.test(nameAt(start, end)));
        break;
      case Token.OpenParen:
        parentheses.push(false);
        break;
      case Token.CloseParen:
        parentheses.pop();
        break;
      case Token.String:
        onString(start, end);
        break;
      case Token.Url:
        onUrl(start, end);
        break;
      case Token.Comment:
        onComment(start, end);
        break;
      case Token.BadString:
        fault(start, "a string runs past the end of its line");
        break;
      case Token.BadUrl:
        fault(start, "an unquoted url() holds a space, a quote or a parenthesis");
        break;
    }
  });
  return found;
}
