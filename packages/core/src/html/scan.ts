import { APOSTROPHE, BANG, EQUALS, GREATER, LESS, QUESTION_MARK, QUOTE, SLASH } from "./ascii.ts";
import { ForeignContent } from "./foreign.ts";
import { hashByte } from "./name-table.ts";
import { holdsRawText, rawTextEnd } from "./raw-text.ts";
import {
  CDATA,
  COMMENT,
  DOCTYPE,
  END_TAG,
  HAS_AMPERSAND,
  HAS_BRACE,
  HAS_NON_ASCII,
  HAS_NON_SPACE,
  HAS_SPACE,
  HAS_VALUE,
  IGNORED,
  MATHML,
  NEEDS_QUOTES,
  QUOTED,
  RAW_TEXT,
  SELF_CLOSING,
  START_TAG,
  SVG,
  TEXT,
  TokenTable,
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
const SENTINEL = "<>\"'>";
const COMMENT_END = /--!?>/g;

const isLetter = (byte: number): boolean => (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a;

/** Whether the start tag changes how what follows is read. */
const switchesMode = (name: string): boolean =>
  name === "svg" || name === "math" || name === "noscript" || holdsRawText(name);

/** The tokenizer of the HTML standard, with as much of the tree's rules as decides what is a tag. */
class Scanner {
  readonly #table: TokenTable;
  readonly #foreign: ForeignContent;
  /** `switchesMode` of each name. */
  readonly #switches: boolean[] = [];
  /** Where a browser with scripts on ends the current `noscript`. */
  #noscriptEnd = 0;

  constructor(table: TokenTable) {
    this.#table = table;
    this.#foreign = new ForeignContent(table.text);
  }

  run(): void {
    const table = this.#table;
    const { bytes } = table;
    const { length } = table.text;
    let at = 0;
    while (at < length) {
      const textStart = at;
      let flags = 0;
      for (;;) {
        for (let byte = bytes[at] as number; byte !== LESS; byte = bytes[++at] as number)
          flags |= CONTENT[byte] as number;
        if (at >= length || this.#startsMarkup(at)) break;
        flags |= CONTENT[LESS] as number;
        at++;
      }
      if (at > textStart) this.#add(TEXT, 0, flags, at);
      if (at === length) break;
      const second = bytes[at + 1] as number;
      if (isLetter(second)) at = this.#readTag(START_TAG, at + 1);
      else if (second === SLASH && isLetter(bytes[at + 2] as number)) at = this.#readTag(END_TAG, at + 2);
      else at = this.#readOtherMarkup(at);
    }
  }

  /** A `<` that starts no markup is text, as in `1 < 2`. */
  #startsMarkup(at: number): boolean {
    const next = this.#table.bytes[at + 1] as number;
    if (next === SLASH) return at + 2 < this.#table.text.length;
    return isLetter(next) || next === BANG || next === QUESTION_MARK;
  }

  /** Adds the token that runs from the end of the last one to `end`, and returns `end`. */
  #add(kind: number, name: number, flags: number, end: number): number {
    const table = this.#table;
    const row = table.count++;
    if (row + 1 === table.kind.length) table.growTokens();
    table.kind[row] = kind;
    table.name[row] = name;
    table.flags[row] = flags;
    table.start[row + 1] = end;
    table.firstAttribute[row + 1] = table.attributeCount;
    return end;
  }

  /** Returns the end of the tag, or of the raw text that it starts. */
  #readTag(kind: number, nameStart: number): number {
    const table = this.#table;
    const { bytes, text, attributeCount } = table;
    let at = nameStart;
    let hash = 0;
    let byte = bytes[at] as number;
    for (; !((IN_TAG[byte] as number) & ENDS_TAG_NAME); byte = bytes[++at] as number) hash = hashByte(hash, byte);
    const name = table.nameTable.read(text, bytes, nameStart, at, hash);
    let flags = 0;
    while (byte !== GREATER) {
      flags = byte === SLASH ? SELF_CLOSING : 0;
      at = (IN_TAG[byte] as number) & ENDS_TAG_NAME ? at + 1 : this.#readAttribute(at);
      byte = bytes[at] as number;
    }
    const isCutOff = at >= text.length;
    if (kind === END_TAG || isCutOff) table.attributeCount = attributeCount;
    if (isCutOff) return this.#add(IGNORED, 0, 0, text.length);
    const end = this.#add(kind, name, flags, at + 1);
    if (kind === END_TAG) {
      if (this.#foreign.isOpen) this.#foreign.close(table.names[name] as string);
      return end;
    }
    const switches = this.#switches;
    while (switches.length <= name) switches.push(switchesMode(table.names[switches.length] as string));
    return switches[name] || this.#foreign.isOpen ? this.#switchMode(table.count - 1, end) : end;
  }

  /** Returns the end of the attribute. */
  #readAttribute(start: number): number {
    const table = this.#table;
    const { bytes } = table;
    // The first character belongs to the name even if it is `=`.
    let at = start + 1;
    let hash = bytes[start] as number;
    let byte = bytes[at] as number;
    for (; !((IN_TAG[byte] as number) & ENDS_ATTRIBUTE_NAME); byte = bytes[++at] as number) hash = hashByte(hash, byte);
    const name = table.nameTable.read(table.text, bytes, start, at, hash);
    let valueStart = at;
    let valueEnd = at;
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
        valueEnd = at++;
      } else {
        flags = HAS_VALUE;
        valueStart = at;
        for (; !((IN_TAG[byte] as number) & ENDS_VALUE); byte = bytes[++at] as number) flags |= CONTENT[byte] as number;
        valueEnd = at;
      }
    }
    const row = table.attributeCount++;
    if (row === table.attributeName.length) table.growAttributes();
    table.attributeName[row] = name;
    table.attributeStart[row] = start;
    table.valueStart[row] = valueStart;
    table.valueEnd[row] = valueEnd;
    table.attributeFlags[row] = flags;
    return at;
  }

  /** After a start tag that may enter or leave SVG or MathML, or start raw text. Returns where markup goes on. */
  #switchMode(row: number, end: number): number {
    const table = this.#table;
    const { text } = table;
    const tag = table.startTag(row);
    this.#foreign.open(tag);
    const { name, namespace } = tag;
    if (namespace !== "html") {
      table.flags[row] = (table.flags[row] as number) | (namespace === "svg" ? SVG : MATHML);
      return end;
    }
    if (name === "noscript" && end > this.#noscriptEnd) this.#noscriptEnd = rawTextEnd(text, end, name);
    if (!holdsRawText(name)) return end;
    // An unclosed `iframe` in a `noscript` hides the rest of the page only from browsers without scripts.
    const searched = end <= this.#noscriptEnd ? text.slice(0, this.#noscriptEnd) : text;
    return this.#add(RAW_TEXT, table.name[row] as number, 0, rawTextEnd(searched, end, name));
  }

  /** Reads what starts with `<!`, `<?`, or `</` and no letter. Returns its end. */
  #readOtherMarkup(start: number): number {
    const { text } = this.#table;
    const after = (closer: string): number => {
      const at = text.indexOf(closer, start);
      return at < 0 ? text.length : at + closer.length;
    };
    const opening = text.slice(start, start + "<![CDATA[".length);
    if (opening.startsWith("<!--") && !/^<!---?>/.test(opening)) {
      COMMENT_END.lastIndex = start + "<!--".length;
      return this.#add(COMMENT, 0, 0, COMMENT_END.test(text) ? COMMENT_END.lastIndex : text.length);
    }
    if (opening === "<![CDATA[" && this.#foreign.isCurrent) return this.#add(CDATA, 0, 0, after("]]>"));
    const kind = opening.startsWith("</>") ? IGNORED : /^<!doctype/i.test(opening) ? DOCTYPE : COMMENT;
    return this.#add(kind, 0, 0, after(">"));
  }
}

function loadBytes(table: TokenTable, text: string): void {
  const size = text.length + SENTINEL.length;
  if (table.bytes.length < size) table.bytes = Buffer.allocUnsafeSlow(size + Math.min(size, 2 ** 20));
  const { bytes } = table;
  bytes.write(text, "latin1");
  bytes.write(SENTINEL, text.length, "latin1");
  // Latin-1 keeps the low byte of a wider character, which could look like ASCII.
  for (const { 0: wide, index } of text.matchAll(/[\u0100-\uffff]+/g)) bytes.fill(0x80, index, index + wide.length);
}

/**
 * Reads HTML as a browser does, in linear time, and never throws. The contents of `noscript` are read as markup.
 * `text` is any string, or the text of a `View`. To spare memory and time, pass a table whose page is done with.
 */
export function scanHtml(text: string, table: TokenTable = new TokenTable()): TokenTable {
  table.text = text;
  table.count = 0;
  table.attributeCount = 0;
  table.nameTable.clear();
  loadBytes(table, text);
  new Scanner(table).run();
  return table;
}
