import { VOID_ELEMENTS } from "@tools/core/html/foreign";
import type { Namespace } from "@tools/core/html/token-types";
import { bitsByName, names } from "../names.ts";

// The kinds of element that the HTML standard's "tree construction" tells apart.

export const VOID = 1 << 0;
/** Stops an end tag that has no rule of its own from reaching the elements around it. */
export const SPECIAL = 1 << 1;
/** Hides the elements around it from the question whether one is "in scope". */
export const SCOPE = 1 << 2;
/** Formatting elements end with it, and are not reopened after it. */
export const MARKER = 1 << 3;
export const FORMATTING = 1 << 4;
/** Unless its own end tag closes it, the parser is left in a state that the open elements do not show. */
export const FRAGILE = 1 << 5;
export const CLOSES_P = 1 << 6;
/** Its end tag closes it, and all inside it, whenever it is in scope. */
export const CLOSED_IN_SCOPE = 1 << 7;
export const IMPLIED_END = 1 << 8;
export const HEADING = 1 << 9;
export const HEAD_CONTENT = 1 << 10;
export const TABLE_PART = 1 << 11;
/** Anything but a table part that stands directly in it is moved before the table. */
export const FOSTERS = 1 << 12;
/** Its start tag has a rule of its own. */
export const OWN_RULE = 1 << 13;
/** Special, but a new `li`, `dd` or `dt` looks through it for one to close. */
export const PASSES_ITEMS = 1 << 14;
export const CUSTOM = 1 << 15;
/** A second one inside the first makes the parser repair the tree. */
export const CANNOT_NEST = 1 << 16;
/** SVG or MathML. */
export const FOREIGN = 1 << 17;

// These hold for an element and for all inside it.

export const IN_FOREIGN = 1 << 18;
export const IN_TEMPLATE = 1 << 19;
/** Where template syntax is more likely to be shown as an example than to be run. */
export const IN_EXAMPLE = 1 << 20;
export const INHERITED_CATEGORIES = IN_FOREIGN | IN_TEMPLATE | IN_EXAMPLE;

const HTML = bitsByName([
  [VOID | SPECIAL, `${[...VOID_ELEMENTS].join(" ")} image`],
  [
    SPECIAL | CLOSES_P | CLOSED_IN_SCOPE,
    `address article aside blockquote center dd details dir div dl dt fieldset figcaption figure footer header hgroup
    listing main menu nav ol pre section summary ul`,
  ],
  [CLOSES_P | CLOSED_IN_SCOPE, "dialog search"],
  [SPECIAL | CLOSES_P, "form hr li p plaintext xmp"],
  [SPECIAL | CLOSES_P | HEADING, "h1 h2 h3 h4 h5 h6"],
  [SPECIAL, "body iframe noembed noframes noscript script select style textarea title"],
  [SPECIAL | CLOSED_IN_SCOPE, "button"],
  [SPECIAL | SCOPE, "html table"],
  [SPECIAL | SCOPE | MARKER, "caption td template th"],
  [SPECIAL | SCOPE | MARKER | FRAGILE | CLOSED_IN_SCOPE, "applet marquee object"],
  [FORMATTING, "a b big code em font i nobr s small strike strong tt u"],
  [FRAGILE, "form noscript"],
  [IMPLIED_END, "dd dt li optgroup option p rb rp rt rtc"],
  [HEAD_CONTENT, "base basefont bgsound link meta noframes noscript script style template title"],
  [SPECIAL | TABLE_PART, "caption col colgroup tbody td tfoot th thead tr"],
  [FOSTERS, "colgroup table tbody tfoot thead tr"],
  [OWN_RULE, "body dd dt frame frameset head html li optgroup option rb rp rt rtc table"],
  [CANNOT_NEST, "a button form nobr"],
  [IN_TEMPLATE, "template"],
  [IN_EXAMPLE, "code listing pre template"],
  [PASSES_ITEMS, "address div p"],
]);

/** The SVG and MathML elements that may hold HTML. */
const HOLDS_HTML = names("svg:desc svg:foreignobject svg:title math:mi math:mn math:mo math:ms math:mtext");

export function categoriesOf(name: string, namespace: Namespace): number {
  const custom = name.includes("-") ? CUSTOM : 0;
  if (namespace === "html") return HTML.get(name) ?? custom;
  return FOREIGN | IN_FOREIGN | (HOLDS_HTML.has(`${namespace}:${name}`) ? SPECIAL | SCOPE : custom);
}
