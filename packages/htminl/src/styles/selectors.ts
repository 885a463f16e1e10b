import { AttributeAction, isTraversal, parse, type Selector, SelectorType } from "css-what";
import { AFTER, BEFORE, type Traits } from "./traits.ts";

/** Some of the elements that a selector might match. */
export interface Subject {
  /** `*`, `li`, `.menu`, `li.menu`, `#top` or `[hidden]`. */
  key: string;
  /** The traits of the rule that reach them. */
  mask: Traits;
  /** For `*` or a bare tag: a class or id, as `.menu` or `#top`, that the selector asks of some ancestor. */
  landmark?: string;
}

const ELEMENT = ~(BEFORE | AFTER);
export const EVERYTHING: readonly Subject[] = [{ key: "*", mask: ELEMENT }];

/** Stands for the `&` of nested rules, which css-what does not read. */
export const PARENT_RULE = ":-parent";

const ANY_OF = /^(?:is|where|matches|any|-webkit-any|-moz-any)$/;

/**
 * A name as it appears in keys. Case is dropped because quirks mode ignores it, and all that is not ASCII is folded
 * together, so that a page and a stylesheet agree whatever their encodings.
 */
export function keyName(name: string): string {
  return name.replace(/[\x80-\uffff]+/g, "?").toLowerCase();
}

function pseudoElementMask(name: string): Traits {
  if (name === "before") return BEFORE;
  if (name === "after") return AFTER;
  return name === "details-content" || name === "first-line" ? ELEMENT : 0;
}

/** One class of `.tab.active` is enough, since a script may add the other. */
function ownKeys(compound: readonly Selector[]): string[] {
  const tag = compound.find((part) => part.type === SelectorType.Tag);
  const name = tag ? keyName(tag.name) : "";
  const attributes = compound.filter((part) => part.type === SelectorType.Attribute);
  const named = attributes.flatMap(({ name: attribute, action, value }) => {
    if (attribute === "id" && action === AttributeAction.Equals) return `#${keyName(value)}`;
    return attribute === "class" && action === AttributeAction.Element ? `${name}.${keyName(value)}` : [];
  });
  if (named.length > 0) return named;
  if (name !== "") return [name];
  return attributes.map((attribute) => `[${keyName(attribute.name)}]`);
}

/** The nearest class or id that stands before a descendant or child combinator. */
function landmarkOf(selector: readonly Selector[]): string | undefined {
  let isAncestor = false;
  for (const part of selector.toReversed()) {
    if (isTraversal(part)) isAncestor = part.type === SelectorType.Descendant || part.type === SelectorType.Child;
    const [key] = isAncestor ? ownKeys([part]) : [];
    if (key?.startsWith(".") || key?.startsWith("#")) return key;
  }
  return undefined;
}

function compoundSubjects(selector: readonly Selector[], parent: readonly Subject[]): readonly Subject[] {
  const compound = selector.slice(selector.findLastIndex(isTraversal) + 1);
  const pseudoElement = compound.find((part) => part.type === SelectorType.PseudoElement);
  if (pseudoElement?.name === "slotted" || pseudoElement?.name === "part") return EVERYTHING;

  let subjects: readonly Subject[] = ownKeys(compound).map((key) => ({ key, mask: ELEMENT }));
  for (const part of compound) {
    if (subjects.length > 0 || part.type !== SelectorType.Pseudo) continue;
    if (`:${part.name}` === PARENT_RULE) subjects = parent;
    else if (part.name === "root") subjects = [{ key: "html", mask: ELEMENT }];
    else if (ANY_OF.test(part.name) && Array.isArray(part.data)) subjects = listSubjects(part.data, parent);
  }
  if (subjects.length === 0) subjects = EVERYTHING;
  const landmark = landmarkOf(selector);
  return subjects.map(({ key, mask }) => ({
    key,
    mask: pseudoElement ? pseudoElementMask(pseudoElement.name) : mask,
    landmark: /[.#[]/.test(key) ? undefined : landmark,
  }));
}

/** Each subject once, or `&, & { &, & { … } }` would double them at every level. */
function listSubjects(list: readonly Selector[][], parent: readonly Subject[]): Subject[] {
  const subjects = list.flatMap((selector) => compoundSubjects(selector, parent));
  return [...new Map(subjects.map((one) => [`${one.landmark} ${one.key} ${one.mask}`, one])).values()];
}

/** All that the last compound of each selector in a list might match; undefined if the list cannot be read. */
export function subjectsOf(selectors: string, parent: readonly Subject[] = EVERYTHING): Subject[] | undefined {
  try {
    // In a name, css-what takes fewer characters than CSS does.
    return listSubjects(parse(selectors.replace(/[\x80-\xff]/g, "\u0100")), parent);
  } catch {
    return undefined;
  }
}
