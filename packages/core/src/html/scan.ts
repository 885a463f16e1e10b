import { ForeignContent } from "./foreign.ts";
import { holdsRawText, rawTextEnd } from "./raw-text.ts";
import { SENTINEL, scanTags } from "./scan-tags.ts";
import {
  CDATA,
  COMMENT,
  DOCTYPE,
  END_TAG,
  IGNORED,
  MATHML,
  RAW_TEXT,
  START_TAG,
  SVG,
  TokenTable,
} from "./token-table.ts";

const COMMENT_END = /--!?>/g;
const NO_NAMES: readonly boolean[] = [];

/** Whether the start tag changes how what follows is read. */
const switchesMode = (name: string): boolean =>
  name === "svg" || name === "math" || name === "noscript" || holdsRawText(name);

/** The tokenizer of the HTML standard, with as much of the tree's rules as decides what is a tag. */
class Scanner {
  readonly #table: TokenTable;
  readonly #foreign: ForeignContent;
  /** Where a browser with scripts on ends the current `noscript`. */
  #noscriptEnd = 0;

  constructor(table: TokenTable) {
    this.#table = table;
    this.#foreign = new ForeignContent(table.text);
  }

  run(): void {
    const table = this.#table;
    const { text } = table;
    let switches = table.mapNames(switchesMode);
    let at = 0;
    while (at < text.length) {
      if (table.count + 8 > table.kind.length) table.growTokens();
      const { count } = table;
      // In SVG and MathML, every tag may change how the next is read.
      at = scanTags(table, at, this.#foreign.isOpen ? NO_NAMES : switches);
      if (switches.length < table.names.length) switches = table.mapNames(switchesMode);
      const last = table.count - 1;
      if (table.count === count) at = this.#readOtherMarkup(at);
      else if (table.kind[last] === END_TAG) this.#foreign.close(table.nameOf(last));
      else if (table.kind[last] === START_TAG && (this.#foreign.isOpen || switches[table.name[last] as number])) {
        at = this.#switchMode(last, at);
      }
    }
  }

  /** Adds the token that runs from the end of the last one to `end`, and returns `end`. */
  #add(kind: number, name: number, end: number): number {
    const table = this.#table;
    const row = table.count++;
    table.kind[row] = kind;
    table.name[row] = name;
    table.flags[row] = 0;
    table.start[row + 1] = end;
    table.firstAttribute[row + 1] = table.attributeCount;
    return end;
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
    return this.#add(RAW_TEXT, table.name[row] as number, rawTextEnd(searched, end, name));
  }

  /** Reads markup that is not a whole tag, and returns its end. */
  #readOtherMarkup(start: number): number {
    const { text } = this.#table;
    const after = (closer: string): number => {
      const at = text.indexOf(closer, start);
      return at < 0 ? text.length : at + closer.length;
    };
    const opening = text.slice(start, start + "<![CDATA[".length);
    if (/^<\/?[a-z]/i.test(opening)) return this.#add(IGNORED, 0, text.length);
    if (opening.startsWith("<!--") && !/^<!---?>/.test(opening)) {
      COMMENT_END.lastIndex = start + "<!--".length;
      return this.#add(COMMENT, 0, COMMENT_END.test(text) ? COMMENT_END.lastIndex : text.length);
    }
    if (opening === "<![CDATA[" && this.#foreign.isCurrent) return this.#add(CDATA, 0, after("]]>"));
    const kind = opening.startsWith("</>") ? IGNORED : /^<!doctype/i.test(opening) ? DOCTYPE : COMMENT;
    return this.#add(kind, 0, after(">"));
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
  table.nameTable.trim();
  loadBytes(table, text);
  new Scanner(table).run();
  return table;
}
