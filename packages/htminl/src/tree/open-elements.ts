import type { Namespace } from "@tools/core/html/tokens";
import type { OwnStyle } from "../styles/landmarks.ts";
import { categoriesOf, FORMATTING, FRAGILE, MARKER, PASSES_ITEMS, SCOPE, SPECIAL } from "./elements.ts";

/** Chromium and WebKit make deeper elements siblings. */
const DEEPEST_IN_BROWSERS = 510;
/** Bounds the memory that one page can take. */
const DEEPEST_FOLLOWED = 2 ** 20;

/** What all elements of one name share. */
interface Kind {
  categories: number;
  innermost: Element | undefined;
}

/** What counts of a start tag once its attributes have been read. Tags that are spelled alike may share one. */
export interface Tag {
  name: string;
  namespace: Namespace;
  selfClosing: boolean;
  kind: Kind;
  style: OwnStyle;
}

/** An open element. It knows its nearest ancestors of each sort, so that no question walks the stack. */
export class Element {
  readonly name: string;
  /** Undefined if the parser implied the element. */
  readonly tag: Tag | undefined;
  readonly kind: Kind;
  readonly categories: number;
  /** The root is its own parent. */
  readonly parent: Element;
  readonly depth: number;
  readonly isForeign: boolean;
  /** It is, or lies in, SVG or MathML. */
  readonly inForeign: boolean;
  /** The next open element of its name, outwards. */
  readonly shadowed: Element | undefined;
  // Each of these may be the element itself.
  readonly scope: Element;
  readonly special: Element;
  readonly itemBarrier: Element;
  isOpen = true;

  // For the edits to fill in.
  traits = 0;
  hasChildren = false;
  startsAtEdge = false;

  constructor(name: string, tag: Tag | undefined, kind: Kind, parent: Element | undefined) {
    const { categories } = kind;
    this.name = name;
    this.tag = tag;
    this.kind = kind;
    this.categories = categories;
    this.parent = parent ?? this;
    this.depth = parent ? parent.depth + 1 : 0;
    this.isForeign = tag !== undefined && tag.namespace !== "html";
    this.inForeign = this.isForeign || (parent?.inForeign ?? false);
    this.shadowed = kind.innermost;
    this.scope = parent && !(categories & SCOPE) ? parent.scope : this;
    this.special = parent && !(categories & SPECIAL) ? parent.special : this;
    this.itemBarrier = parent && (categories & (SPECIAL | PASSES_ITEMS)) !== SPECIAL ? parent.itemBarrier : this;
  }
}

export interface TreeListener {
  opened(element: Element): void;
  /** `directly`: by its own end tag, or at once because it is void, with nothing left open inside it. */
  closed(element: Element, directly: boolean): void;
  /** The token made no element and closed none. */
  passedOver(): void;
}

/** How well the stack is known to match a browser's. It only ever falls. */
type Certainty =
  | "exact"
  /** The browser has moved or reopened elements, so the stack is a guess. Tokens are still read as it reads them. */
  | "misnested"
  /** Even what is a tag and what is text is in doubt. */
  | "lost";

/** The HTML standard's "stack of open elements", and its questions about scope, each in constant time. */
export class OpenElements {
  readonly root: Element;
  current: Element;
  certainty: Certainty = "exact";
  protected readonly listener: TreeListener;
  readonly #kinds = new Map<string, Kind>();

  constructor(listener: TreeListener) {
    this.listener = listener;
    this.root = new Element("html", undefined, this.kindOf("html"), undefined);
    this.current = this.root;
  }

  doubt(): void {
    if (this.certainty === "exact") this.certainty = "misnested";
  }

  giveUp(): void {
    this.certainty = "lost";
  }

  innermost(name: string): Element | undefined {
    return this.#kinds.get(name)?.innermost;
  }

  kindOf(name: string, namespace: Namespace = "html"): Kind {
    const isForeign = namespace !== "html";
    const key = isForeign ? `${namespace}:${name}` : name;
    let kind = this.#kinds.get(key);
    if (kind === undefined) {
      kind = { categories: categoriesOf(key, isForeign), innermost: undefined };
      this.#kinds.set(key, kind);
    }
    return kind;
  }

  /** The innermost element of the name, unless a scope or one of the `barriers` lies inside it. */
  protected inScope(name: string, ...barriers: string[]): Element | undefined {
    const element = this.innermost(name);
    if (element === undefined || element.depth < this.current.scope.depth) return undefined;
    return barriers.some((barrier) => this.depthOf(barrier) > element.depth) ? undefined : element;
  }

  protected depthOf(name: string): number {
    return this.innermost(name)?.depth ?? -1;
  }

  protected push(name: string, tag?: Tag): void {
    const kind = tag?.kind ?? this.kindOf(name);
    this.current = new Element(name, tag, kind, this.current);
    kind.innermost = this.current;
    if (this.current.depth >= DEEPEST_IN_BROWSERS) this.doubt();
    if (this.current.depth >= DEEPEST_FOLLOWED) this.giveUp();
    this.listener.opened(this.current);
  }

  protected pop(directly: boolean): void {
    const element = this.current;
    element.isOpen = false;
    element.kind.innermost = element.shadowed;
    this.current = element.parent;
    this.listener.closed(element, directly);
  }

  /** Closes, without their end tags, all elements inside `ancestor`. `outermost` is how far the token closes in all. */
  protected popInside(ancestor: Element, outermost = ancestor.depth + 1): void {
    while (this.current !== ancestor) {
      const { categories, scope, inForeign } = this.current;
      const reopens = categories & FORMATTING && !(scope.categories & MARKER && scope.depth >= outermost);
      if (inForeign) this.giveUp();
      else if (reopens || categories & FRAGILE) this.doubt();
      this.pop(false);
    }
  }

  /** Closes `element` and all inside it, as its end tag does. */
  protected popThrough(element: Element): void {
    const directly = element === this.current;
    this.popInside(element, element.depth);
    this.pop(directly);
  }
}
