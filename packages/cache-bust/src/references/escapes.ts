import { CSS_ESCAPE, unescapeCss } from "@tools/core/css/tokens";
import { decodePercent } from "@tools/core/site-url";
import { decodeHTMLAttribute } from "entities/decode";
import type { Escapes, Excerpt } from "./excerpt.ts";
import type { Block } from "./scan-result.ts";

const JS_LETTERS: Record<string, string> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v", 0: "\0" };

function decodeJs(escaped: string): string {
  const code = Number.parseInt(/^\\[ux]\{?([\da-fA-F]+)/.exec(escaped)?.[1] ?? "", 16);
  if (code <= 0x10ffff) return String.fromCodePoint(code);
  return JS_LETTERS[escaped.charAt(1)] ?? escaped.slice(1).replace(/[\r\n]/g, "");
}

/** These cover JSON too. */
export const JS_ESCAPES: Escapes = [/\\(?:u\{[\da-fA-F]+\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|\r\n|.)/gs, decodeJs];

export const CSS_ESCAPES: Escapes = [CSS_ESCAPE, unescapeCss];

/** With a following "=", which tells "&copy=1" in a query from a character reference. */
export const ENTITIES: Escapes = [/&#?[a-z\d]+[;=]?/gi, decodeHTMLAttribute];

/** The bytes of one UTF-8 character. */
export const PERCENT_ESCAPES: Escapes = [/%[\da-f]{2}(?:%[89ab][\da-f])*/gi, decodePercent];

const CDATA_MARKS: Escapes = [/<!\[CDATA\[|\]\]>/g, () => ""];

/** The code in an inline block, given the block as written. */
export function codeOf(written: Excerpt, { escaped }: Block): Excerpt {
  return escaped ? written.decode(written.text.includes("<![CDATA[") ? CDATA_MARKS : ENTITIES) : written;
}
