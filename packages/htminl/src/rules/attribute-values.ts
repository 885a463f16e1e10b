import { EQUALS } from "@tools/core/html/ascii";
import { HAS_AMPERSAND, HAS_BRACE, HAS_VALUE, NEEDS_QUOTES, QUOTED } from "@tools/core/html/token-table";
import { findNeedlessReferences } from "../character-references.ts";
import { NOTHING } from "../editable.ts";
import type { Page, Rule } from "../page.ts";
import { keepsSlash } from "../tags.ts";

/** What the standard forbids in an unquoted value, and `{`, with which a template may put any of that in. */
const FORBIDDEN_UNQUOTED = /[ \t\n\f\r"'=<>`{]/;

const lengthOf = (name: string): number => name.length;

/** Puts the value in `preferred` quotes, unless the others need fewer escapes. */
function quoted(value: string, preferred: string, mayChoose: boolean): string {
  const other = preferred === '"' ? "'" : '"';
  const quote = mayChoose && value.split(other).length < value.split(preferred).length ? other : preferred;
  return quote + value.replaceAll(quote, `&#${quote.charCodeAt(0)};`) + quote;
}

/** A value with its needless references written out. That includes both quotes. */
function withoutReferences({ view }: Page, start: number, end: number): string {
  let value = "";
  let copied = start;
  findNeedlessReferences(view, start, end, (from, to, character) => {
    // Tools that find tags with a pattern stumble over a `>` in a value.
    if (character === ">") return;
    value += view.text.slice(copied, from) + character;
    copied = to;
  });
  return value + view.text.slice(copied, end);
}

/** `href = "/a/"` becomes `href=/a/`, `id=""` becomes `id`, and `title="&quot;a&quot;"` becomes `title='"a"'`. */
export const shortenAttributeValues: Rule = (page, edits, { keepQuotes }) => {
  const { tokens, editable } = page;
  const { attributeCount, firstAttribute, attributeName, attributeStart, attributeFlags, valueStart, valueEnd } =
    tokens;
  const nameLengths = tokens.mapNames(lengthOf);
  const meta = tokens.nameIndex("meta");
  const alt = tokens.nameIndex("alt");
  const integrity = tokens.nameIndex("integrity");
  const crossorigin = tokens.nameIndex("crossorigin");
  let tag = 0;
  for (let attribute = 0; attribute < attributeCount; attribute++) {
    while ((firstAttribute[tag + 1] as number) <= attribute) tag++;
    const name = attributeName[attribute] as number;
    const flags = attributeFlags[attribute] as number;
    if (!(flags & HAS_VALUE) || editable[tag] === NOTHING) continue;
    // Link-preview crawlers read `meta` with patterns, and cache-bust writes the other two with quotes.
    if (tokens.name[tag] === meta || name === integrity || name === crossorigin) continue;
    // An unquoted value would swallow the slash.
    const isBeforeSlash = attribute + 1 === firstAttribute[tag + 1] && keepsSlash(tokens, tag);
    if (isBeforeSlash && !(flags & QUOTED)) continue;

    const nameEnd = (attributeStart[attribute] as number) + (nameLengths[name] as number);
    const start = valueStart[attribute] as number;
    const end = valueEnd[attribute] as number;
    const attributeEnd = tokens.attributeEnd(attribute);
    const keepsQuotes = keepQuotes || isBeforeSlash || (start === end && name === alt);
    if (start === end && !keepsQuotes) edits.remove(nameEnd, attributeEnd);
    else if (flags & HAS_AMPERSAND) {
      const value = withoutReferences(page, start, end);
      const isBare = !(keepsQuotes && flags & QUOTED) && !FORBIDDEN_UNQUOTED.test(value);
      const quote = flags & QUOTED ? tokens.text.charAt(end) : '"';
      edits.shorten(nameEnd, attributeEnd, `=${isBare ? value : quoted(value, quote, !keepQuotes)}`);
    } else {
      const quoteWidth = flags & QUOTED && (keepsQuotes || flags & (NEEDS_QUOTES | HAS_BRACE)) ? 1 : 0;
      edits.set(nameEnd, EQUALS);
      edits.remove(nameEnd + 1, start - quoteWidth);
      edits.remove(end + quoteWidth, attributeEnd);
    }
  }
};
