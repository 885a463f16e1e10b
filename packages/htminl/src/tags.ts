// What the rules for start tags and their attributes share.
import { VOID_ELEMENTS } from "@tools/core/html/foreign";
import { MATHML, SELF_CLOSING, SVG, type TokenTable } from "@tools/core/html/token-table";
import { NOTHING } from "./editable.ts";
import type { Page } from "./page.ts";

/** Whether a start tag ends in a `/>` that stays: all but those of HTML's void elements. */
export function keepsSlash(tokens: TokenTable, tag: number): boolean {
  const flags = tokens.flags[tag] as number;
  return (flags & SELF_CLOSING) !== 0 && ((flags & (SVG | MATHML)) !== 0 || !VOID_ELEMENTS.has(tokens.nameOf(tag)));
}

/** The attributes with one of the names, on HTML tags that may be edited and whose last value no slash follows. */
export function findAttributes(
  { tokens, editable }: Page,
  isWanted: (name: string) => boolean,
): { tag: number; attribute: number }[] {
  const { attributeCount, attributeName, firstAttribute } = tokens;
  const wanted = tokens.names.map(isWanted);
  const found: { tag: number; attribute: number }[] = [];
  if (!wanted.includes(true)) return found;
  let tag = 0;
  for (let attribute = 0; attribute < attributeCount; attribute++) {
    if (!wanted[attributeName[attribute] as number]) continue;
    while ((firstAttribute[tag + 1] as number) <= attribute) tag++;
    if (editable[tag] !== NOTHING && tokens.namespaceOf(tag) === "html" && !keepsSlash(tokens, tag)) {
      found.push({ tag, attribute });
    }
  }
  return found;
}
