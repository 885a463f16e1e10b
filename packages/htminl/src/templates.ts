import { RAW_TEXT, type TokenTable } from "@tools/core/html/token-table";
import type { Span } from "@tools/core/html/token-types";
import { searcher } from "./searcher.ts";

const OPENER = /\{[{%]|<%|<\?(?!xml)|<!--#(?=[a-z])/g;
const CLOSERS: Record<string, string> = { "{{": "}}", "{%": "%}", "<%": "%>", "<?": "?>", "<!--#": "-->" };
const PHP = /<\?(?:php|=)/iy;
const FRONT_MATTER = /^(---|\+\+\+)[ \t]*\r?\n[\s\S]*?^(?:\1|\.\.\.)[ \t]*\r?\n/my;

/** No opener starts before this offset. Searching for rare characters takes a tenth of the time of the pattern. */
function firstPossibleOpener(text: string): number {
  let first = text.length;
  for (const [before, sign] of [
    ["{", "{"],
    ["{<", "%"],
    ["<", "?"],
    ["<", "!--#"],
  ] as const) {
    let at = text.indexOf(sign, 1);
    // An XML declaration stands first on many pages, and is no opener.
    while (at > 0 && (!before.includes(text.charAt(at - 1)) || text.startsWith("?xml", at)))
      at = text.indexOf(sign, at + 1);
    if (at > 0) first = Math.min(first, at - 1);
  }
  return first;
}

/** The template syntax in a page: `{{ }}`, `{% %}`, `<? ?>`, `<% %>`, server-side includes and front matter. */
export function findTemplateSyntax(tokens: TokenTable): Span[] {
  const { text } = tokens;
  FRONT_MATTER.lastIndex = 0;
  const spans = FRONT_MATTER.test(text) ? [{ start: 0, end: FRONT_MATTER.lastIndex }] : [];
  const next = searcher(text);
  let token = 0;
  OPENER.lastIndex = Math.max(spans[0]?.end ?? 0, firstPossibleOpener(text));
  for (let match = OPENER.exec(text); match; match = OPENER.exec(text)) {
    const { 0: opener, index: start } = match;
    while ((tokens.start[token + 1] as number) <= start) token++;
    const closer = CLOSERS[opener] as string;
    const closerStart = next(closer, OPENER.lastIndex);
    // An opener is only text if its closer lies beyond the script or the code sample that holds it.
    let limit = text.length;
    if (tokens.kind[token] === RAW_TEXT) limit = tokens.start[token + 1] as number;
    else if (opener.startsWith("{")) limit = Math.min(next("</code>", start), next("</pre>", start));
    // PHP needs no closer at the end of a file.
    PHP.lastIndex = start;
    const isPhp = PHP.test(text) || (opener === "<?" && tokens.kind[token] !== RAW_TEXT);
    if (closerStart >= limit && !isPhp) continue;
    let end = Math.min(closerStart + closer.length, text.length);
    // PHP and Jinja swallow one line end after a statement, so it cannot stand in for the rest of the whitespace.
    if (opener !== "{{" && (text[end] === "\n" || text[end] === "\r")) end++;
    spans.push({ start, end });
    OPENER.lastIndex = end;
  }
  return spans;
}
