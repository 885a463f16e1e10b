import type { PageView } from "@tools/core/html/page";
import { decodeHTML, decodeHTMLStrict } from "entities/decode";
import { cached } from "./cache.ts";

const REFERENCE = /&(?:#\d{1,7}|#x[\da-f]{1,6}|[a-z][a-z\d]{1,30});/iy;
const WORD = /[#a-z\d]*;?/iy;
/** Characters that are a parse error when written out, that would be taken for a mark, or that stand for a fault. */
const UNWRITABLE = /[\p{ASCII}\p{Control}\p{Noncharacter_Code_Point}\ufeff\ufffd]/u;

/** Some names, such as `copy`, need no semicolon. */
const startsWithEntityName = cached((word) => decodeHTML(`&${word}`) !== `&${word}`);

/** The character, as the bytes of UTF-8. */
const spell = cached((reference) => {
  const character = decodeHTMLStrict(reference);
  if (/^[>"']$/.test(character)) return character;
  const bytes = Buffer.from(character).toString("latin1");
  return bytes.length < reference.length && !UNWRITABLE.test(character) ? bytes : undefined;
});

/** Whether a bare `&` before `at` would be read as a reference, or be an "ambiguous ampersand". */
function wouldStartReference(text: string, at: number): boolean {
  WORD.lastIndex = at;
  const word = WORD.exec(text)?.[0] ?? "";
  return word.includes("#") || word.endsWith(";") || startsWithEntityName(word);
}

/**
 * Calls `found` for each reference in a span that can be written as its character. Of ASCII only `>`, the quotes and
 * `&` can: any other was escaped to hide it from a template engine or an address harvester.
 */
export function findNeedlessReferences(
  { text, declared, encoding }: PageView,
  start: number,
  end: number,
  found: (start: number, end: number, character: string) => void,
): void {
  const span = text.slice(start, end);
  for (let at = span.indexOf("&"); at >= 0; at = span.indexOf("&", at + 1)) {
    REFERENCE.lastIndex = at;
    const reference = REFERENCE.exec(span)?.[0];
    if (reference === undefined) continue;
    const after = start + at + reference.length;
    if (reference === "&amp;") {
      if (!wouldStartReference(text, after)) found(start + at, after, "&");
      continue;
    }
    const character = spell(reference);
    if (character !== undefined && (character.length === 1 || (declared && encoding === "utf-8"))) {
      found(start + at, after, character);
    }
  }
}
