import { unescapeAttribute } from "./attributes.ts";
import { NameTable } from "./name-table.ts";
import type { Attribute, Namespace, StartTag } from "./token-types.ts";

// The kinds of token. None has its character references decoded.

/** Also the text of a `style` or `script` in SVG, which is ordinary markup. */
export const TEXT = 0;
export const START_TAG = 1;
export const END_TAG = 2;
/** The contents, even if empty, of an HTML `script`, `style`, `title` or the like. The token before is its start tag. */
export const RAW_TEXT = 3;
/** With its delimiters. Also what browsers take for a comment: `<?…>`, `<![endif]>`, `</ x>`. */
export const COMMENT = 4;
/** With its delimiters. Only in SVG and MathML: elsewhere it is a comment. */
export const CDATA = 5;
export const DOCTYPE = 6;
/** What browsers pass over: `</>`, and a tag that the source ends in. */
export const IGNORED = 7;

// The flags of a start tag.

/** It ends in `/>`, which closes only an SVG or MathML element. */
export const SELF_CLOSING = 1;
export const SVG = 2;
export const MATHML = 4;
/** It is spaced in any other way than `<a b=c d="e">`, with one space before each attribute and none elsewhere. */
export const ODD_SPACING = 64;

// The flags of a text token or an attribute, which say what its text or value holds.

export const HAS_AMPERSAND = 1;
/** A space, tab or line end. */
export const HAS_SPACE = 2;
/** Anything but those. */
export const HAS_NON_SPACE = 4;
/** A character that the standard forbids in an unquoted value. */
export const NEEDS_QUOTES = 8;
export const HAS_BRACE = 16;
export const HAS_NON_ASCII = 32;

// The further flags of an attribute.

/** Its name is followed by `=`. */
export const HAS_VALUE = 64;
export const QUOTED = 128;

/** A longer copy of a column. */
export function grown<Column extends Uint8Array | Int32Array>(column: Column, length: number): Column {
  const longer = new (column.constructor as new (length: number) => Column)(length);
  longer.set(column);
  return longer;
}

/**
 * The tokens of a page and their attributes, as two tables with a typed array for each column. A token or an attribute
 * is its row number. The tokens cover the whole text in order, so one ends where the next starts.
 */
export class TokenTable {
  text = "";
  /** One for each character of `text`: ASCII as it is, and anything else as 0x80 or more. It may be longer. */
  bytes: Buffer = Buffer.alloc(0);
  readonly nameTable = new NameTable();

  count = 0;
  kind = new Uint8Array(64);
  /** Has one more row, so token `t` ends at `start[t + 1]`. */
  start = new Int32Array(64);
  /** For a tag, its index in `names`. For raw text, that of its start tag. */
  name = new Int32Array(64);
  flags = new Uint8Array(64);
  /** Has one more row, so the attributes of token `t` are those from `firstAttribute[t]` up to `firstAttribute[t + 1]`. */
  firstAttribute = new Int32Array(64);

  /** As written, repeats included. Browsers use the first of a name. */
  attributeCount = 0;
  /** An index in `names`. The text has its spelling, at the same length. */
  attributeName = new Int32Array(64);
  attributeStart = new Int32Array(64);
  /** The value as written, inside its quotes. Empty, at the end of the name, if there is no `=`. */
  valueStart = new Int32Array(64);
  valueEnd = new Int32Array(64);
  attributeFlags = new Uint8Array(64);

  /** The names of the tags and attributes of this page, and of earlier ones, with ASCII letters in lower case. */
  get names(): readonly string[] {
    return this.nameTable.names;
  }

  /** The index in `names` of a name in lower case. If it is -1, the page does not have the name. */
  nameIndex(name: string): number {
    return this.nameTable.find(name);
  }

  /** A value for each name, to look up by its index. Pass the same function for each page, and it is asked only once. */
  mapNames<Value>(valueFor: (name: string) => Value): readonly Value[] {
    return this.nameTable.map(valueFor);
  }

  nameOf(tag: number): string {
    return this.names[this.name[tag] as number] as string;
  }

  /** A token as it is written. */
  textOf(token: number): string {
    return this.text.slice(this.start[token], this.start[token + 1]);
  }

  namespaceOf(tag: number): Namespace {
    const flags = this.flags[tag] as number;
    return flags & SVG ? "svg" : flags & MATHML ? "math" : "html";
  }

  /** The first attribute of a tag whose name has that index, or -1. */
  findAttribute(tag: number, name: number): number {
    const end = this.firstAttribute[tag + 1] as number;
    for (let row = this.firstAttribute[tag] as number; row < end; row++)
      if (this.attributeName[row] === name) return row;
    return -1;
  }

  /** The value of an attribute as it is written. */
  writtenValue(attribute: number): string {
    return this.text.slice(this.valueStart[attribute], this.valueEnd[attribute]);
  }

  /** Where an attribute ends, after its closing quote. */
  attributeEnd(attribute: number): number {
    return (this.valueEnd[attribute] as number) + ((this.attributeFlags[attribute] as number) & QUOTED ? 1 : 0);
  }

  /** The value of a tag's attribute, with its references undone. Pass a view's `decode` where it may be beyond ASCII. */
  attributeValue(tag: number, name: string, decode?: (slice: string) => string): string | undefined {
    const attribute = this.findAttribute(tag, this.nameIndex(name));
    if (attribute < 0) return undefined;
    const written = this.writtenValue(attribute);
    return unescapeAttribute(decode ? decode(written) : written);
  }

  /** A start tag as an object, which outlives the table. For the few tags that need a closer look. */
  startTag(tag: number): StartTag {
    const attributes: Attribute[] = [];
    for (let row = this.firstAttribute[tag] as number; row < (this.firstAttribute[tag + 1] as number); row++) {
      const flags = this.attributeFlags[row] as number;
      const valueEnd = this.valueEnd[row] as number;
      attributes.push({
        name: this.names[this.attributeName[row] as number] as string,
        start: this.attributeStart[row] as number,
        end: this.attributeEnd(row),
        valueStart: this.valueStart[row] as number,
        valueEnd,
        quote: flags & QUOTED ? (this.text[valueEnd] as '"' | "'") : flags & HAS_VALUE ? "" : undefined,
      });
    }
    return {
      name: this.nameOf(tag),
      start: this.start[tag] as number,
      end: this.start[tag + 1] as number,
      attributes,
      selfClosing: Boolean((this.flags[tag] as number) & SELF_CLOSING),
      namespace: this.namespaceOf(tag),
    };
  }

  growTokens(): void {
    const length = this.kind.length * 2;
    this.kind = grown(this.kind, length);
    this.start = grown(this.start, length);
    this.name = grown(this.name, length);
    this.flags = grown(this.flags, length);
    this.firstAttribute = grown(this.firstAttribute, length);
  }

  growAttributes(): void {
    const length = this.attributeName.length * 2;
    this.attributeName = grown(this.attributeName, length);
    this.attributeStart = grown(this.attributeStart, length);
    this.valueStart = grown(this.valueStart, length);
    this.valueEnd = grown(this.valueEnd, length);
    this.attributeFlags = grown(this.attributeFlags, length);
  }
}
