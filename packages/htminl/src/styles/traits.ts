/**
 * What might be true of an element under some media query, state or ancestor, as a set of bits. Traits only add up:
 * an `li` that one rule makes inline is both BLOCK and INLINE, and an edit must be right for both.
 */
export type Traits = number;

/** In the flow, with lines of its own. */
export const BLOCK = 1 << 0;
/** Its contents share lines with its neighbours. */
export const INLINE = 1 << 1;
/** One box on a line, with lines of its own inside, as `inline-block` is. */
export const ATOMIC = 1 << 2;
/** A row, cell or the like. Outside a table it gets an anonymous one, which is inline if its parent is. */
export const TABLE_PART = 1 << 3;
/** Hidden, floated or positioned, so that its neighbours meet. */
export const OUT_OF_FLOW = 1 << 4;
/** Generated content stands before its first child, or after its last. */
export const BEFORE = 1 << 5;
export const AFTER = 1 << 6;
export const LIST_ITEM = 1 << 7;
/** A child that is only whitespace gets no box, as in a table or ruby, though the same space beside a word would. */
export const SKIPS_BLANKS = 1 << 8;

/** List markers are part of the first line. */
export const MARKER_INSIDE = 1 << 9;
/** A run of whitespace may be collapsed but not dropped. */
export const KEEPS_SPACES = 1 << 10;
/** Whitespace and comments stay as they are. */
export const PRESERVES = 1 << 11;
/** Every byte inside stays. */
export const VERBATIM = 1 << 12;
/** A script reads its `textContent`, so words that whitespace parts must keep a space, even where none is drawn. */
export const READ_AS_TEXT = 1 << 13;

/** Inline, with contents of its own that may stand before and after its children: a `q`, a `video`, a shadow tree. */
export const UNKNOWN_INLINE = INLINE | BEFORE | AFTER;

export const INHERITED = MARKER_INSIDE | KEEPS_SPACES | PRESERVES | VERBATIM | READ_AS_TEXT;

const ANY_DISPLAY = BLOCK | INLINE | ATOMIC | TABLE_PART | OUT_OF_FLOW | LIST_ITEM | SKIPS_BLANKS;

const DISPLAYS: readonly (readonly [RegExp, Traits])[] = [
  [/^none$/, OUT_OF_FLOW],
  [/^list-item$/, BLOCK | LIST_ITEM],
  [/^(?:block|flow-root|(?:block |-[a-z]+-)?(?:flex|flexbox|grid))$/, BLOCK],
  [/^(?:table|-[a-z]+-box)$/, BLOCK | SKIPS_BLANKS],
  [/^(?:-[a-z]+-)?inline[- ](?:block|flow-root|flex|flexbox|grid)$/, ATOMIC],
  [/^(?:inline-table|-[a-z]+-inline-box)$/, ATOMIC | SKIPS_BLANKS],
  [/^table-(?:cell|caption)$/, TABLE_PART],
  [/^table-/, TABLE_PART | SKIPS_BLANKS],
  [/^(?:inline|contents|initial|unset)$/, INLINE],
  // Ruby makes the blocks inside it inline.
  [/ruby/, ANY_DISPLAY | KEEPS_SPACES],
];

function displayTraits(value: string): Traits {
  return DISPLAYS.find(([pattern]) => pattern.test(value))?.[1] ?? ANY_DISPLAY;
}

/** Each of these lists the harmless values, so that `var()` and whatever CSS gains count as harmful. */
const unless = (harmless: RegExp, traits: Traits) => (value: string) => (harmless.test(value) ? 0 : traits);
const whiteSpace = unless(/^(?:(?:normal|nowrap|wrap|collapse|inherit|initial|unset|revert) ?)+$/, PRESERVES);
const markerPosition = (value: string): Traits => (/inside|(?:var|env|attr|if)\(/.test(value) ? MARKER_INSIDE : 0);
const baseAppearance = (value: string): Traits => (/base|(?:var|env|attr|if)\(/.test(value) ? KEEPS_SPACES : 0);

const PROPERTIES = new Map<string, (value: string) => Traits>([
  ["display", displayTraits],
  ["all", (value) => (value === "revert" ? 0 : displayTraits(value))],
  ["white-space", whiteSpace],
  ["white-space-collapse", whiteSpace],
  ["float", unless(/^(?:none|initial|unset|revert)$/, OUT_OF_FLOW)],
  ["position", unless(/^(?:static|relative|(?:-webkit-)?sticky|initial|unset|revert)$/, OUT_OF_FLOW)],
  ["list-style", markerPosition],
  ["list-style-position", markerPosition],
  // A customizable select draws a check mark before each option's text.
  ["appearance", baseAppearance],
  ["-webkit-appearance", baseAppearance],
  // Which of the two it is depends on the selector.
  ["content", unless(/^(?:none|normal)$/, BEFORE | AFTER)],
]);

export function bearsOnWhitespace(property: string): boolean {
  return PROPERTIES.has(property);
}

/** The traits that a declaration gives. Both parts are in lower case, and the value has single spaces. */
export function declarationTraits(property: string, value: string): Traits {
  return PROPERTIES.get(property)?.(value) ?? 0;
}
