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

/** The last row of a sorted column whose value is at most `value`: here, the tag that has an attribute. */
function rowAt(column: Int32Array, count: number, value: number): number {
  let low = 0;
  for (let high = count - 1; low < high; ) {
    const middle = (low + high + 1) >>> 1;
    if ((column[middle] as number) <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The attributes of a name, on HTML tags that may be edited and whose last value no slash follows. */
export function findAttributes({ tokens, editable }: Page, name: string): { tag: number; attribute: number }[] {
  const wanted = tokens.nameIndex(name);
  if (wanted < 0) return [];
  const found: { tag: number; attribute: number }[] = [];
  const names = tokens.attributeName.subarray(0, tokens.attributeCount);
  for (let attribute = names.indexOf(wanted); attribute >= 0; attribute = names.indexOf(wanted, attribute + 1)) {
    const tag = rowAt(tokens.firstAttribute, tokens.count, attribute);
    if (editable[tag] !== NOTHING && tokens.namespaceOf(tag) === "html" && !keepsSlash(tokens, tag)) {
      found.push({ tag, attribute });
    }
  }
  return found;
}
