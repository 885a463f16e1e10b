/** A string is text, with its character references decoded. */
export type Node = Element | string;

/** An element of a parsed page. Its numbers describe the page as it was parsed, and do not follow later edits. */
export class Element {
  /** In lower case. */
  readonly name: string;
  readonly attributes: Map<string, string>;
  readonly parent: Element | undefined;
  children: Node[] = [];
  /** Its place among the page's elements, in the order of their start tags. */
  index = 0;
  /** The `index` of its last descendant, or its own. */
  lastIndex = 0;
  /** How many characters of visible text come before its start tag, and before its end tag. White space is not counted. */
  textStart = 0;
  textEnd = 0;
  /** Whether it is SVG or MathML. */
  isForeign = false;

  constructor(name: string, attributes: Map<string, string>, parent?: Element) {
    this.name = name;
    this.attributes = attributes;
    this.parent = parent;
  }

  get textLength(): number {
    return this.textEnd - this.textStart;
  }

  get childElements(): Element[] {
    return this.children.filter((child) => typeof child !== "string");
  }

  /** Whether it could be a title, a date or a name. Asking only such elements for their text keeps reading linear. */
  get isShort(): boolean {
    return this.textLength <= 400 && this.lastIndex - this.index <= 60;
  }

  get(attribute: string): string | undefined {
    return this.attributes.get(attribute);
  }

  /** Whether a list such as `rel` or `class` holds the word. */
  has(attribute: string, word: string): boolean {
    const value = this.attributes.get(attribute)?.toLowerCase() ?? "";
    return value.includes(word) && value.split(/\s+/).includes(word);
  }

  /** The element, its parent, and so on up to the root: at most `count` of them. */
  lineage(count = Number.POSITIVE_INFINITY): Element[] {
    const found: Element[] = [];
    for (let outer: Element | undefined = this; outer && found.length < count; outer = outer.parent) found.push(outer);
    return found;
  }

  /** Whether there is an element with this name anywhere below it. */
  holds(name: string): boolean {
    return this.children.some((child) => typeof child !== "string" && (child.name === name || child.holds(name)));
  }

  /** True of the element itself too. */
  contains(other: Element | undefined): boolean {
    return other !== undefined && other.index >= this.index && other.index <= this.lastIndex;
  }
}

export function names(list: string): ReadonlySet<string> {
  return new Set(list.trim().split(/\s+/));
}

export const HEADINGS = names("h1 h2 h3 h4 h5 h6");
export const VOID = names("area base basefont br col embed frame hr img input keygen link meta param source track wbr");
/** Their text is neither decoded nor escaped. */
export const RAW_TEXT = names("script style xmp iframe noembed noframes plaintext");
/** Their text is not shown. */
export const UNSEEN = names("script style template title iframe noembed noframes noscript svg select");
/** Their start tag ends an open paragraph. */
export const BLOCKS = names(`
  address article aside blockquote center details dialog dir div dl fieldset figcaption figure footer form
  h1 h2 h3 h4 h5 h6 header hgroup hr main menu nav ol p pre search section summary table ul li dd dt`);

export function isBlank(node: Node): boolean {
  return typeof node === "string" && node.trim() === "";
}

export function collapseSpaces(text: string): string {
  return text.replace(/\s+/g, " ").trim();
}

function gatherText(element: Element, skip: ((element: Element) => boolean) | undefined): string {
  let text = "";
  for (const child of element.children) {
    if (typeof child === "string") text += child;
    else if (child.name === "br" || BLOCKS.has(child.name))
      text += skip?.(child) ? " " : ` ${gatherText(child, skip)} `;
    else if (!UNSEEN.has(child.name) && !skip?.(child)) text += gatherText(child, skip);
  }
  return text;
}

/** What a reader sees, on one line. */
export function textOf(element: Element, skip?: (element: Element) => boolean): string {
  return collapseSpaces(gatherText(element, skip));
}
