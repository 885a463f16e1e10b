import { APOSTROPHE, BANG, EQUALS, GREATER, LESS, QUESTION_MARK, QUOTE, SLASH, SPACE } from "./ascii.ts";
import {
  END_TAG,
  HAS_AMPERSAND,
  HAS_BRACE,
  HAS_NON_ASCII,
  HAS_NON_SPACE,
  HAS_SPACE,
  HAS_VALUE,
  NEEDS_QUOTES,
  ODD_SPACING,
  QUOTED,
  SELF_CLOSING,
  START_TAG,
  TEXT,
  type TokenTable,
} from "./token-table.ts";

/** The flags that each byte gives the text or value that holds it. */
const CONTENT = new Uint8Array(256).fill(HAS_NON_SPACE).fill(HAS_NON_SPACE | HAS_NON_ASCII, 0x80);
for (const byte of Buffer.from(" \t\n\r")) CONTENT[byte] = HAS_SPACE | NEEDS_QUOTES;
for (const byte of Buffer.from("\f\"'=<>`")) CONTENT[byte] = HAS_NON_SPACE | NEEDS_QUOTES;
for (const byte of Buffer.from("{")) CONTENT[byte] = HAS_NON_SPACE | HAS_BRACE;
for (const byte of Buffer.from("&")) CONTENT[byte] = HAS_NON_SPACE | HAS_AMPERSAND;

/** What each byte does in a tag. */
const WHITESPACE = 1;
const ENDS_VALUE = 2;
const ENDS_TAG_NAME = 4;
const ENDS_ATTRIBUTE_NAME = 8;
const IN_TAG = new Uint8Array(256);
IN_TAG[EQUALS] = ENDS_ATTRIBUTE_NAME;
IN_TAG[SLASH] = ENDS_ATTRIBUTE_NAME | ENDS_TAG_NAME;
IN_TAG[GREATER] = ENDS_ATTRIBUTE_NAME | ENDS_TAG_NAME | ENDS_VALUE;
for (const byte of Buffer.from(" \t\n\f\r"))
  IN_TAG[byte] = ENDS_ATTRIBUTE_NAME | ENDS_TAG_NAME | ENDS_VALUE | WHITESPACE;

/** Stands after the last byte and stops every loop, so that none has to watch for the end. */
export const SENTINEL = "<>\"'>";

const isLetter = (byte: number): boolean => (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a;

/** A `<` that starts no markup is text, as in `1 < 2`. */
function startsMarkup(bytes: Uint8Array, at: number, length: number): boolean {
  const next = bytes[at + 1] as number;
  return next === SLASH ? at + 2 < length : isLetter(next) || next === BANG || next === QUESTION_MARK;
}

/** Adds the attribute that starts at `start`, and returns its end. */
function scanAttribute(table: TokenTable, bytes: Uint8Array, start: number): number {
  // The first character belongs to the name even if it is `=`.
  let at = start;
  let byte = bytes[at] as number;
  let before = 0;
  let last = 0;
  do {
    before = (before << 8) | (last >>> 24);
    last = (last << 8) | byte;
    byte = bytes[++at] as number;
  } while (!((IN_TAG[byte] as number) & ENDS_ATTRIBUTE_NAME));
  const name = table.nameTable.read(table.text, start, at, before, last);
  let valueStart = at;
  let end = at;
  let flags = 0;
  while ((IN_TAG[byte] as number) & WHITESPACE) byte = bytes[++at] as number;
  if (byte === EQUALS) {
    do byte = bytes[++at] as number;
    while ((IN_TAG[byte] as number) & WHITESPACE);
    if (byte === QUOTE || byte === APOSTROPHE) {
      const quote = byte;
      flags = HAS_VALUE | QUOTED;
      valueStart = ++at;
      for (byte = bytes[at] as number; byte !== quote; byte = bytes[++at] as number) flags |= CONTENT[byte] as number;
    } else {
      flags = HAS_VALUE;
      valueStart = at;
      for (; !((IN_TAG[byte] as number) & ENDS_VALUE); byte = bytes[++at] as number) flags |= CONTENT[byte] as number;
    }
    end = at;
  }
  const row = table.attributeCount++;
  if (row === table.attributeName.length) table.growAttributes();
  table.attributeName[row] = name;
  table.attributeStart[row] = start;
  table.valueStart[row] = valueStart;
  table.valueEnd[row] = end;
  table.attributeFlags[row] = flags;
  return flags & QUOTED ? end + 1 : end;
}

/**
 * Adds text and tags from `at`, which is nearly all of a page, so this is one loop on local variables. It returns the
 * offset that it reached: the end, other markup such as a comment, or a tag that the source ends in. It also stops when
 * the table is full, and after a tag whose name `stopsAfter` marks or does not reach.
 */
export function scanTags(table: TokenTable, from: number, stopsAfter: readonly boolean[]): number {
  const { bytes, text, nameTable, kind, start, name, flags, firstAttribute } = table;
  const { length } = text;
  const lastRow = kind.length - 3;
  let row = table.count;
  let at = from;
  while (row < lastRow) {
    let byte = bytes[at] as number;
    let found = 0;
    for (;;) {
      for (; byte !== LESS; byte = bytes[++at] as number) found |= CONTENT[byte] as number;
      if (at === length || startsMarkup(bytes, at, length)) break;
      found |= CONTENT[LESS] as number;
      byte = bytes[++at] as number;
    }
    const attributeCount = table.attributeCount;
    if (found !== 0) {
      kind[row] = TEXT;
      flags[row] = found;
      start[++row] = at;
      firstAttribute[row] = attributeCount;
    }

    const isEndTag = bytes[at + 1] === SLASH;
    const nameStart = isEndTag ? at + 2 : at + 1;
    byte = bytes[nameStart] as number;
    if (!isLetter(byte)) break;
    let end = nameStart;
    let before = 0;
    let last = 0;
    do {
      before = (before << 8) | (last >>> 24);
      last = (last << 8) | byte;
      byte = bytes[++end] as number;
    } while (!((IN_TAG[byte] as number) & ENDS_TAG_NAME));
    const tagName = nameTable.read(text, nameStart, end, before, last);
    found = 0;
    while (byte !== GREATER) {
      const isUsual = byte === SPACE && !((IN_TAG[bytes[end + 1] as number] as number) & ENDS_ATTRIBUTE_NAME);
      if (!isUsual) found = byte === SLASH && bytes[end + 1] === GREATER ? ODD_SPACING | SELF_CLOSING : ODD_SPACING;
      if ((IN_TAG[byte] as number) & ENDS_TAG_NAME) end++;
      if (!((IN_TAG[bytes[end] as number] as number) & ENDS_TAG_NAME)) end = scanAttribute(table, bytes, end);
      byte = bytes[end] as number;
    }
    if (isEndTag || end >= length) table.attributeCount = attributeCount;
    if (end >= length) break;
    at = end + 1;
    kind[row] = isEndTag ? END_TAG : START_TAG;
    name[row] = tagName;
    flags[row] = found;
    start[++row] = at;
    firstAttribute[row] = table.attributeCount;
    if (tagName >= stopsAfter.length || stopsAfter[tagName]) break;
  }
  table.count = row;
  return at;
}
