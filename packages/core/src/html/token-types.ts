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
