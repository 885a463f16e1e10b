/// <reference path="./css-tree.d.ts" />
import { tokenize } from "css-tree/tokenizer";

/** The tokens of CSS Syntax Level 3, and comments, as css-tree numbers them. */
export const Token = {
  Ident: 1,
  /** With its "(". A quoted `url("…")` is a function and a string. */
  Function: 2,
  AtKeyword: 3,
  Hash: 4,
  String: 5,
  BadString: 6,
  /** The whole of an unquoted `url(…)`. */
  Url: 7,
  BadUrl: 8,
  Delim: 9,
  Number: 10,
  Percentage: 11,
  Dimension: 12,
  Whitespace: 13,
  Cdo: 14,
  Cdc: 15,
  Colon: 16,
  Semicolon: 17,
  Comma: 18,
  OpenSquare: 19,
  CloseSquare: 20,
  OpenParen: 21,
  CloseParen: 22,
  OpenCurly: 23,
  CloseCurly: 24,
  Comment: 25,
} as const;

export type TokenType = (typeof Token)[keyof typeof Token];

/** Calls `onToken` for each token in turn. The tokens cover all of `css` but a byte-order mark. Never throws. */
export function tokenizeCss(css: string, onToken: (type: TokenType, start: number, end: number) => void): void {
  tokenize(css, onToken as (type: number, start: number, end: number) => void);
}

/** One escape in a name, string or URL. */
export const CSS_ESCAPE = /\\(?:[\da-f]{1,6}(?:\r\n|[ \t\n\r\f])?|\r\n|.|$)/gisu;

function escapedCharacter(escaped: string): string {
  const code = Number.parseInt(/^\\([\da-f]+)/i.exec(escaped)?.[1] ?? "", 16);
  if (Number.isNaN(code)) return /^\\[\n\r\f]/.test(escaped) ? "" : escaped.slice(1);
  return code === 0 || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff) ? "\ufffd" : String.fromCodePoint(code);
}

/** The value of a name, or of the inside of a string or URL: `md\:flex` is `md:flex`. */
export function unescapeCss(text: string): string {
  return text.includes("\\") ? text.replace(CSS_ESCAPE, escapedCharacter) : text;
}
