/** Offsets count from the start of the source, and `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
}

/** Its span runs from the name to the closing quote. */
export interface Attribute extends Span {
  /** With ASCII letters in lower case. The source has its spelling, at the same length. */
  name: string;
  /** The value as written, inside its quotes. Empty, at `end`, if there is none. */
  valueStart: number;
  valueEnd: number;
  /** "" for an unquoted value, and undefined if there is no `=`. */
  quote: '"' | "'" | "" | undefined;
}

export type Namespace = "html" | "svg" | "math";

export interface StartTag extends Span {
  /** With ASCII letters in lower case. */
  name: string;
  /** As written, repeats included. Browsers use the first of a name. */
  attributes: Attribute[];
  /** Whether it ends in `/>`, which closes only an SVG or MathML element. */
  selfClosing: boolean;
  namespace: Namespace;
}

/** The tokens cover the whole source, in order. None has its character references decoded. */
export interface TokenHandler {
  startTag?(tag: StartTag): void;
  endTag?(name: string, start: number, end: number): void;
  /** Also the text of a `style` or `script` in SVG, which is ordinary markup. */
  text?(start: number, end: number): void;
  /** The contents, even if empty, of an HTML `script`, `style`, `title`, `textarea`, `iframe` and their like. */
  rawText?(start: number, end: number, tag: StartTag): void;
  /** With its delimiters. Also what browsers take for a comment: `<?…>`, `<![endif]>`, `</ x>`. */
  comment?(start: number, end: number): void;
  /** With its delimiters. Only in SVG and MathML: elsewhere it is a comment. */
  cdata?(start: number, end: number): void;
  doctype?(start: number, end: number): void;
  /** What browsers pass over: `</>`, and a tag that the source ends in. */
  ignored?(start: number, end: number): void;
  /**
   * Asked after each start tag and its raw text, outside SVG and MathML, with the offset reached. Reading goes on at the
   * offset returned, which must lie between two tokens, and what is passed over is not reported.
   */
  skip?(at: number): number;
}
