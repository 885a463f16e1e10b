import { Element, HEADINGS, isBlank, type Node, names, textOf } from "./html/element.ts";
import { type Rewrite, rewriteUrls } from "./html/urls.ts";
import { isHeadingAnchor } from "./title.ts";

/** What does nothing in a feed reader, or is not meant to be seen. */
const UNWANTED = names("script style template link meta base title head button dialog");
const LINE_NUMBER_CLASS =
  /(?:^|[\s_-])(?:ln|lnt|lnlinks|linenos?|gutter|line-?numbers?|line-numbers-(?:rows|wrapper))(?:[\s_]|$)/i;
const CODE_BAR_CLASS = /(?:^|\s)(?:code-header|lang|copy-(?:button|code|to-clipboard))(?:\s|$)/;
/** Where lazy loaders keep what they will put in `src`. */
const LAZY_SOURCES = ["data-src", "data-lazy-src", "data-original", "data-lazy", "data-echo", "data-actualsrc"];
const LAZY_SETS = ["data-srcset", "data-lazy-srcset"];

const isNumbers = (element: Element): boolean => /^[\d\s]*$/.test(textOf(element));

/** The code of a table with one row of two cells, of which the first only counts the lines of the second. */
function codeBesideNumbers(table: Element): Element | undefined {
  let row = table;
  while (row.name !== "tr" && row.childElements.length === 1) row = row.childElements[0] as Element;
  const [numbers, code, ...others] = row.name === "tr" ? row.childElements : [];
  if (!numbers || !code || others.length > 0) return undefined;
  const isCode = numbers.holds("pre") || LINE_NUMBER_CLASS.test(numbers.get("class") ?? "");
  return isCode && numbers.textLength > 0 && isNumbers(numbers) ? code : undefined;
}

function isLineNumber(element: Element, isInCode: boolean): boolean {
  const classes = element.get("class") ?? "";
  if (/line-numbers-(?:rows|wrapper)/.test(classes)) return true;
  if (!isInCode || element.name === "code" || element.name === "pre" || !element.isShort) return false;
  // Without classes, Chroma's only sign is that the number cannot be selected.
  const isMarked = LINE_NUMBER_CLASS.test(classes) || /user-select: ?none/.test(element.get("style") ?? "");
  return isMarked && isNumbers(element);
}

/** A button that enlarges a picture leaves the picture. */
function isWrapperOnly(element: Element): boolean {
  return (
    element.name === "html" ||
    element.name === "body" ||
    (element.name === "button" && element.holds("img") && !/copy/i.test(element.get("class") ?? ""))
  );
}

/** What is of use only on the page: a style sheet, a heading's anchor, the bar above a block of code. */
function isPageOnly(element: Element, parent: Element): boolean {
  if (UNWANTED.has(element.name)) return !element.isForeign;
  const classes = element.get("class") ?? "";
  if (CODE_BAR_CLASS.test(classes)) return parent.children.length < 20 && parent.holds("pre") && !element.holds("pre");
  return (
    isHeadingAnchor(element) &&
    (parent.lineage(2).some(({ name }) => HEADINGS.has(name)) || /anchor|link/.test(classes))
  );
}

/** Gives an image, a frame or a video the source that a script would. */
function loadEagerly(element: Element): void {
  const { attributes } = element;
  const [source, set] = [LAZY_SOURCES, LAZY_SETS].map((names) =>
    names.map((name) => attributes.get(name)).find(Boolean),
  );
  if (source !== undefined) attributes.set("src", source);
  if (set !== undefined) attributes.set("srcset", set);
  else if (source !== undefined && attributes.get("srcset")?.startsWith("data:")) attributes.delete("srcset");
  for (const name of [...LAZY_SOURCES, ...LAZY_SETS]) attributes.delete(name);
}

function cleanAttributes(element: Element, rewrite: Rewrite): void {
  const { attributes, name } = element;
  if (attributes.size === 0) return;
  if (/^(?:img|source|iframe|video|audio)$/.test(name)) loadEagerly(element);
  for (const [attribute, value] of attributes) {
    const isScript = attribute.startsWith("on") || (attribute === "href" && /^\s*javascript:/i.test(value));
    // Frameworks add these to every element, for style sheets that a feed does not have.
    if (isScript || /^data-(?:astro|v)-/.test(attribute)) attributes.delete(attribute);
  }
  rewriteUrls(element, rewrite);
}

/** Takes from a post's text what only works on its page. It changes the elements that it keeps. */
class Cleaner {
  readonly #dropped: ReadonlySet<Element>;
  readonly #rewrite: Rewrite;
  /** The last image kept, which a `<noscript>` after it may repeat. */
  #lastImage: Element | undefined;

  constructor(dropped: ReadonlySet<Element>, rewrite: Rewrite) {
    this.#dropped = dropped;
    this.#rewrite = rewrite;
  }

  /** Appends the cleaned children of `parent` to `kept`. */
  addChildren(parent: Element, kept: Node[], isInCode: boolean): Node[] {
    for (const child of parent.children) {
      if (typeof child === "string") kept.push(child);
      else if (!this.#dropped.has(child)) this.#add(child, parent, kept, isInCode);
    }
    return kept;
  }

  #add(element: Element, parent: Element, kept: Node[], isInCode: boolean): void {
    const { name } = element;
    const code = name === "table" ? codeBesideNumbers(element) : undefined;
    if (code) this.#addCode(code, kept, isInCode);
    else if (name === "script") kept.push(mathOf(element));
    else if (name === "noscript") this.#addFallback(element, kept);
    else if (isWrapperOnly(element)) this.addChildren(element, kept, isInCode);
    else if (!isPageOnly(element, parent) && !isLineNumber(element, isInCode)) {
      cleanAttributes(element, this.#rewrite);
      const hadContent = !element.children.every(isBlank);
      element.children = this.addChildren(element, [], isInCode || name === "pre");
      if (name === "img") this.#lastImage = element;
      const isEmptied = hadContent && /^(?:div|p|section|ul|li|aside)$/.test(name) && element.children.every(isBlank);
      if (!isEmptied) kept.push(element);
    }
  }

  /** Rouge puts its table inside a `<pre>`, and another `<pre>` in the cell. */
  #addCode(cell: Element, kept: Node[], isInCode: boolean): void {
    const inner = cell.childElements;
    const pre = isInCode && inner.length === 1 && inner[0]?.name === "pre" ? inner[0] : undefined;
    if (pre || isInCode || cell.holds("pre")) this.addChildren(pre ?? cell, kept, isInCode);
    else kept.push(Object.assign(new Element("pre", new Map()), { children: this.addChildren(cell, [], true) }));
  }

  /** A feed runs no scripts, so an image in `<noscript>` replaces the placeholder before it. */
  #addFallback(noscript: Element, kept: Node[]): void {
    const placeholder = this.#lastImage;
    const nodes = this.addChildren(noscript, [], false);
    const image = this.#lastImage;
    if (!image || image === placeholder) return;
    const source = placeholder?.get("src") ?? "";
    const isSame =
      placeholder &&
      image.index - placeholder.index < 8 &&
      (source === image.get("src") || /^(?:data:|$)/.test(source));
    if (isSame) for (const [name, value] of image.attributes) placeholder.attributes.set(name, value);
    else for (const node of nodes) kept.push(node);
  }
}

/** MathJax 2 keeps formulas in scripts. Any other script leaves nothing. */
function mathOf(script: Element): string {
  const type = script.get("type") ?? "";
  if (!type.startsWith("math/tex")) return "";
  const tex = script.children.join("");
  return type.includes("display") ? `\\[${tex}\\]` : `\\(${tex}\\)`;
}

export function cleanBody(body: Element, dropped: ReadonlySet<Element>, rewrite: Rewrite): Node[] {
  const nodes = new Cleaner(dropped, rewrite).addChildren(body, [], false);
  // A rule at either end parted the text from the title block or the footer, and an empty box waited for a script.
  const isContent = (node: Node): boolean =>
    typeof node === "string"
      ? !isBlank(node)
      : node.name !== "hr" && !(node.name === "div" && node.children.every(isBlank));
  return nodes.slice(Math.max(0, nodes.findIndex(isContent)), nodes.findLastIndex(isContent) + 1);
}
