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

/** List markers are part of the first line. */
export const MARKER_INSIDE = 1 << 8;
/** A run of whitespace may be collapsed but not dropped. */
export const KEEPS_SPACES = 1 << 9;
/** Whitespace and comments stay as they are. */
export const PRESERVES = 1 << 10;
/** Every byte inside stays. */
export const VERBATIM = 1 << 11;

export const INHERITED = MARKER_INSIDE | KEEPS_SPACES | PRESERVES | VERBATIM;

const ANY_DISPLAY = BLOCK | INLINE | ATOMIC | TABLE_PART | OUT_OF_FLOW | LIST_ITEM;

function displayTraits(value: string): Traits {
  if (value === "none") return OUT_OF_FLOW;
  if (value === "list-item") return BLOCK | LIST_ITEM;
  if (/^(?:block|flow-root|(?:block )?(?:flex|grid|table)|-(?:webkit|moz|ms)-(?:box|flex|flexbox|grid))$/.test(value))
    return BLOCK;
  if (/^(?:-[a-z]+-)?inline[- ](?:block|flow-root|flex|flexbox|grid|table|box)$/.test(value)) return ATOMIC;
  if (/^table-[a-z-]+$/.test(value)) return TABLE_PART;
  if (/^(?:inline|contents|initial|unset)$/.test(value)) return INLINE;
  // Ruby makes the blocks inside it inline.
  return value.includes("ruby") ? ANY_DISPLAY | KEEPS_SPACES : ANY_DISPLAY;
}

/** Each of these lists the harmless values, so that `var()` and whatever CSS gains count as harmful. */
const unless = (harmless: RegExp, traits: Traits) => (value: string) => (harmless.test(value) ? 0 : traits);
const whiteSpace = unless(/^(?:(?:normal|nowrap|wrap|collapse|inherit|initial|unset|revert) ?)+$/, PRESERVES);
const markerPosition = (value: string): Traits => (/inside|(?:var|env|attr|if)\(/.test(value) ? MARKER_INSIDE : 0);

const PROPERTIES = new Map<string, (value: string) => Traits>([
  ["display", displayTraits],
  ["all", (value) => (value === "revert" ? 0 : displayTraits(value))],
  ["white-space", whiteSpace],
  ["white-space-collapse", whiteSpace],
  ["float", unless(/^(?:none|initial|unset|revert)$/, OUT_OF_FLOW)],
  ["position", unless(/^(?:static|relative|(?:-webkit-)?sticky|initial|unset|revert)$/, OUT_OF_FLOW)],
  ["list-style", markerPosition],
  ["list-style-position", markerPosition],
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
