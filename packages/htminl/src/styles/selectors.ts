import { AttributeAction, isTraversal, type Selector as Part, parse, SelectorType } from "css-what";
import { fold } from "./keys.ts";
import { AFTER, BEFORE, type Traits } from "./traits.ts";

export type Combinator = " " | ">" | "+" | "~";

export interface AttributeTest {
  name: string;
  action: AttributeAction;
  value: string;
}

/** What a selector asks of one element. Pseudo-classes such as `:hover` and `:not()` are left out: they might be true. */
export interface Compound {
  /** "" for any. */
  tag: string;
  /** Its classes and id: `.menu`, `#top`. */
  names: readonly string[];
  tests: readonly AttributeTest[];
  /** How the compound to its left is related to it. */
  combinator: Combinator;
}

/** A selector without `:is()` or `&`. It matches all that the written one does, and perhaps more. */
export interface Selector {
  /** From right to left: the first is the subject, which gets the style. */
  compounds: readonly Compound[];
  /** The traits of the rule that reach the subject. Of a rule for `::before`, only its generated content does. */
  mask: Traits;
}

const ELEMENT = ~(BEFORE | AFTER);
export const ANY_ELEMENT: Compound = { tag: "", names: [], tests: [], combinator: " " };
export const EVERYTHING: readonly Selector[] = [{ compounds: [ANY_ELEMENT], mask: ELEMENT }];

/** Stands for the `&` of nested rules, which css-what does not read. */
export const PARENT_RULE = ":-parent";

const ANY_OF = /^(?:is|where|matches|any|-webkit-any|-moz-any)$/;
/** Nested lists multiply. Past these limits a selector is widened. */
const MOST_ALTERNATIVES = 256;
const MOST_COMPOUNDS = 8;

const COMBINATORS: Partial<Record<SelectorType, Combinator>> = {
  [SelectorType.Descendant]: " ",
  [SelectorType.Child]: ">",
  [SelectorType.Adjacent]: "+",
  [SelectorType.Sibling]: "~",
};

function pseudoElementMask(name: string): Traits {
  if (name === "before") return BEFORE;
  if (name === "after") return AFTER;
  return name === "details-content" || name === "first-line" ? ELEMENT : 0;
}

function readCompound(parts: readonly Part[], combinator: Combinator): Compound {
  let tag = "";
  const names: string[] = [];
  const tests: AttributeTest[] = [];
  for (const part of parts) {
    if (part.type === SelectorType.Tag) tag = part.name.toLowerCase();
    else if (part.type === SelectorType.Pseudo && part.name === "root") tag = "html";
    if (part.type !== SelectorType.Attribute) continue;
    const { action } = part;
    const [name, value] = [fold(part.name), fold(part.value)];
    if (name === "id" && action === AttributeAction.Equals) names.push(`#${value}`);
    else if (name === "class" && action === AttributeAction.Element) names.push(`.${value}`);
    // The browser itself sets `open`. In SVG, `[xlink|href]` is written `xlink:href`.
    else if (name !== "open" && part.namespace === null) tests.push({ name, action, value });
  }
  return { tag, names, tests, combinator };
}

/** A selector whose subject must also match `inner`. Only one of the two keeps what stands left of its subject. */
function intersect(outer: Selector, inner: Selector): Selector {
  const [own = ANY_ELEMENT] = outer.compounds;
  const [other = ANY_ELEMENT] = inner.compounds;
  const [{ combinator } = ANY_ELEMENT, ...left] = inner.compounds.length > 1 ? inner.compounds : outer.compounds;
  const names = [...new Set([...own.names, ...other.names])].slice(0, MOST_COMPOUNDS);
  const tests = [...own.tests, ...other.tests].slice(0, MOST_COMPOUNDS);
  return { compounds: [{ tag: own.tag || other.tag, names, tests, combinator }, ...left], mask: inner.mask };
}

function alternativesIn(part: Part, parent: readonly Selector[]): readonly Selector[] | undefined {
  if (part.type !== SelectorType.Pseudo) return undefined;
  if (`:${part.name}` === PARENT_RULE) return parent;
  return ANY_OF.test(part.name) && Array.isArray(part.data) ? readList(part.data, parent) : undefined;
}

/** Each of `left` with one more compound to its right. */
function extend(left: Selector[], combinator: Combinator, parts: Part[], parent: readonly Selector[]): Selector[] {
  const compound = readCompound(parts, combinator);
  let selectors = (left.length > MOST_ALTERNATIVES || left.length === 0 ? [{ compounds: [] }] : left).map(
    ({ compounds }): Selector => ({ compounds: [compound, ...compounds].slice(0, MOST_COMPOUNDS), mask: ELEMENT }),
  );
  for (const part of parts) {
    const inner = alternativesIn(part, parent);
    if (inner !== undefined && inner.length > 0 && selectors.length * inner.length <= MOST_ALTERNATIVES) {
      selectors = selectors.flatMap((outer) => inner.map((one) => intersect(outer, one)));
    }
    if (part.type !== SelectorType.PseudoElement) continue;
    if (part.name === "slotted" || part.name === "part") return [...EVERYTHING];
    selectors = selectors.map(({ compounds }) => ({ compounds, mask: pseudoElementMask(part.name) }));
  }
  return selectors;
}

function readSelector(parts: readonly Part[], parent: readonly Selector[]): Selector[] {
  let selectors: Selector[] = [];
  let combinator: Combinator | undefined;
  let compound: Part[] = [];
  for (const part of [...parts, undefined]) {
    if (part !== undefined && !isTraversal(part)) {
      compound.push(part);
      continue;
    }
    // What stands left of an unknown combinator is dropped.
    selectors = extend(combinator ? selectors : [], combinator ?? " ", compound, parent);
    combinator = part && COMBINATORS[part.type];
    compound = [];
  }
  return selectors;
}

/** Each selector once, or `&, & { &, & { … } }` would double them at every level. */
function readList(list: readonly Part[][], parent: readonly Selector[]): Selector[] {
  const selectors = list.flatMap((parts) => readSelector(parts, parent));
  return list.length < 2 ? selectors : [...new Map(selectors.map((one) => [JSON.stringify(one), one])).values()];
}

/** In a nested rule, `li` means `& li`, and `> li` means `& > li`. */
function withParent(parts: Part[]): Part[] {
  const parent: Part = { type: SelectorType.Pseudo, name: PARENT_RULE.slice(1), data: null };
  if (parts[0] && isTraversal(parts[0])) return [parent, ...parts];
  return JSON.stringify(parts).includes(`"${parent.name}"`)
    ? parts
    : [parent, { type: SelectorType.Descendant }, ...parts];
}

/** Reads a selector list. `parent` is that of the rule around it. Undefined if the list cannot be read. */
export function parseSelectors(text: string, parent?: readonly Selector[]): Selector[] | undefined {
  try {
    // In a name, css-what takes fewer characters than CSS does.
    const list = parse(text.replace(/[\x80-\xff]/g, "\u0100"));
    return readList(parent ? list.map(withParent) : list, parent ?? EVERYTHING);
  } catch {
    return undefined;
  }
}
