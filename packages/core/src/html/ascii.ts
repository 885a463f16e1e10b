// The characters of markup, for loops that compare codes.
export const TAB = 0x09;
export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;
export const SPACE = 0x20;
export const BANG = 0x21;
export const QUOTE = 0x22;
export const AMPERSAND = 0x26;
export const SLASH = 0x2f;
export const SEMICOLON = 0x3b;
export const LESS = 0x3c;
export const EQUALS = 0x3d;
export const GREATER = 0x3e;
export const APOSTROPHE = 0x27;
export const QUESTION_MARK = 0x3f;

/** A form feed is whitespace to the parser, but CSS draws it and does not collapse it. */
export function isCollapsible(code: number): boolean {
  return code <= SPACE && (code === SPACE || code === LINE_FEED || code === TAB || code === CARRIAGE_RETURN);
}
