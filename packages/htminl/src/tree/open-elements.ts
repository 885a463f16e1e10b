import { MATHML, SVG, type TokenTable } from "@tools/core/html/token-table";
import {
  categoriesOf,
  FORMATTING,
  FRAGILE,
  IN_FOREIGN,
  INHERITED_CATEGORIES,
  MARKER,
  PASSES_ITEMS,
  SCOPE,
  SPECIAL,
} from "./elements.ts";
import { CLOSE, HEAD, HTML, IMPLIED_CLOSE, NEVER, NONE, OPEN, type TreeTable } from "./tree-table.ts";

/** Chromium and WebKit make deeper elements siblings. */
const DEEPEST_IN_BROWSERS = 510;
/** Bounds the memory that one page can take. */
const DEEPEST_FOLLOWED = 2 ** 20;
const IMPLIED_ELEMENTS = ["html", "head", "body", "p", "colgroup", "tbody", "tr"];

/** What all elements of one name and namespace share. */
export interface ElementType {
  name: string;
  nameIndex: number;
  categories: number;
  /** The depth of the innermost that is open, or NONE. */
  innermost: number;
}

/**
 * A place on the stack, which serves each element that opens at its depth. It knows the depths of its nearest
 * ancestors of each sort, which may be its own, so that no question has to walk the stack.
 */
export class OpenElement {
  readonly depth: number;
  /** The bottom of the stack is its own parent. */
  readonly parent: OpenElement;
  type: ElementType;
  /** Its row in the tree. */
  element = HEAD;
  lastChild = NONE;
  categories = SPECIAL | SCOPE;
  /** The next open element of its type, outwards. */
  shadowed = NONE;
  scope = 0;
  special = 0;
  /** Where a new `li`, `dd` or `dt` stops looking for one to close. */
  itemBarrier = 0;

  constructor(parent: OpenElement | undefined, type: ElementType) {
    this.depth = parent ? parent.depth + 1 : 0;
    this.parent = parent ?? this;
    this.type = type;
  }

  get name(): string {
    return this.type.name;
  }
}

/**
 * The HTML standard's "stack of open elements", with its questions about scope, each answered in constant time. It
 * records every push and pop in the tree. The head is at the bottom, and stays there while the body is open.
 */
export class OpenElements {
  current: OpenElement;
  hasGivenUp = false;
  protected readonly tokens: TokenTable;
  protected readonly tree: TreeTable;
  protected readonly stack: OpenElement[];
  /** Three for each name: in HTML, SVG and MathML. */
  readonly #types: (ElementType | undefined)[];

  constructor(tokens: TokenTable, tree: TreeTable) {
    for (const name of IMPLIED_ELEMENTS) tokens.nameTable.add(name);
    this.tokens = tokens;
    this.tree = tree;
    this.#types = new Array(3 * tokens.names.length).fill(undefined);
    this.current = new OpenElement(undefined, this.typeNamed("head"));
    this.stack = [this.current];
    tree.reset(tokens.count);
    tree.addElement(NONE, NONE, tokens.nameIndex("html"), NONE, 0);
    tree.addElement(HTML, NONE, tokens.nameIndex("head"), NONE, 0);
  }

  get isExact(): boolean {
    return this.tree.exactUntil === NEVER;
  }

  /** From here on, the stack may differ from a browser's. */
  doubt(): void {
    if (this.isExact) this.tree.exactUntil = this.tree.eventCount;
  }

  /** From here on, the very tokens may differ from a browser's. */
  giveUp(): void {
    this.doubt();
    this.hasGivenUp = true;
  }

  protected typeOf(tag: number): ElementType {
    const { name, flags } = this.tokens;
    const namespace = (flags[tag] as number) & SVG ? 1 : (flags[tag] as number) & MATHML ? 2 : 0;
    const slot = 3 * (name[tag] as number) + namespace;
    return this.#types[slot] ?? this.#addType(slot);
  }

  /** For an HTML element that the page has, or that the parser may imply. */
  protected typeNamed(name: string): ElementType {
    const slot = 3 * this.tokens.nameIndex(name);
    return this.#types[slot] ?? this.#addType(slot);
  }

  #addType(slot: number): ElementType {
    const nameIndex = Math.floor(slot / 3);
    const name = this.tokens.names[nameIndex] as string;
    const categories = categoriesOf(name, slot % 3 === 0 ? "html" : slot % 3 === 1 ? "svg" : "math");
    const type = { name, nameIndex, categories, innermost: NONE };
    this.#types[slot] = type;
    return type;
  }

  /** The depth of the innermost open HTML element of the name, or NONE. */
  protected depthOf(name: string): number {
    const nameIndex = this.tokens.nameIndex(name);
    return nameIndex < 0 ? NONE : (this.#types[3 * nameIndex]?.innermost ?? NONE);
  }

  protected at(depth: number): OpenElement | undefined {
    return depth === NONE ? undefined : this.stack[depth];
  }

  /** The innermost element of the name, unless a scope lies inside it. */
  protected inScope(name: string): OpenElement | undefined {
    const depth = this.depthOf(name);
    return depth < this.current.scope ? undefined : this.stack[depth];
  }

  /** `token` is NONE if the parser implies the element. */
  protected push(type: ElementType, token: number): void {
    const { tree, stack, current: parent } = this;
    const depth = parent.depth + 1;
    if (depth === stack.length) this.#deepen(type);
    const open = stack[depth] as OpenElement;
    const categories = type.categories | (parent.categories & INHERITED_CATEGORIES);
    const element = tree.addElement(parent.element, parent.lastChild, type.nameIndex, token, categories);
    parent.lastChild = element;
    open.type = type;
    open.element = element;
    open.lastChild = NONE;
    open.categories = categories;
    open.shadowed = type.innermost;
    open.scope = categories & SCOPE ? depth : parent.scope;
    open.special = categories & SPECIAL ? depth : parent.special;
    open.itemBarrier = (categories & (SPECIAL | PASSES_ITEMS)) === SPECIAL ? depth : parent.itemBarrier;
    type.innermost = depth;
    this.current = open;
    tree.addEvent(OPEN, token, element);
  }

  #deepen(type: ElementType): void {
    const depth = this.stack.push(new OpenElement(this.current, type)) - 1;
    if (depth >= DEEPEST_IN_BROWSERS) this.doubt();
    if (depth >= DEEPEST_FOLLOWED) this.giveUp();
  }

  protected pop(event = IMPLIED_CLOSE, token = NONE): void {
    const open = this.current;
    open.type.innermost = open.shadowed;
    this.current = open.parent;
    this.tree.closeEvent[open.element] = this.tree.eventCount;
    this.tree.addEvent(event, token, open.element);
  }

  /** Closes, without their end tags, all elements inside `ancestor`. `outermost` is how far the token closes in all. */
  protected popInside(ancestor: OpenElement, outermost = ancestor.depth + 1): void {
    while (this.current !== ancestor) {
      const { categories, scope } = this.current;
      const endsWithMarker = (this.stack[scope] as OpenElement).categories & MARKER && scope >= outermost;
      if (categories & IN_FOREIGN) this.giveUp();
      else if ((categories & FORMATTING && !endsWithMarker) || categories & FRAGILE) this.doubt();
      this.pop();
    }
  }

  /** Closes an element and all inside it, as its end tag does. */
  protected popThrough(open: OpenElement, endTag: number): void {
    const event = open === this.current ? CLOSE : IMPLIED_CLOSE;
    this.popInside(open, open.depth);
    this.pop(event, endTag);
  }
}
