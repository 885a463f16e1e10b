import { grown } from "@tools/core/html/token-table";

// The kinds of event: what the parser does, in the order of the source.

export const OPEN = 0;
/** An element ends by its own end tag, or at once because it is void, with nothing left open inside it. */
export const CLOSE = 1;
/** An element ends in any other way, as an `li` does at the next one. */
export const IMPLIED_CLOSE = 2;
export const TEXT_NODE = 3;
export const COMMENT_NODE = 4;
/** Raw text or CDATA. */
export const DATA = 5;
/** A token that makes no node and closes none: the doctype, `<html>`, `</head>`, a stray tag. */
export const NO_NODE = 6;
/** A `</body>` or `</html>` that does nothing but move later comments out of the body. */
export const BODY_END = 7;
/** The source has ended. The events after this close what is still open. */
export const SOURCE_END = 8;

/** No token or element. */
export const NONE = -1;
/** The two elements that every page has, whether or not it has their tags. */
export const HTML = 0;
export const HEAD = 1;
/** Later than any event. */
export const NEVER = 2 ** 30 - 1;

/**
 * The tree of a page, as two tables with a typed array for each column: its elements, each after its parent, and the
 * events that open and close them.
 */
export class TreeTable {
  elementCount = 0;
  parent = new Int32Array(64);
  previousSibling = new Int32Array(64);
  /** An index in the tokens' `names`. */
  name = new Int32Array(64);
  /** The token of its start tag, or NONE if the parser implied the element. */
  startTag = new Int32Array(64);
  /** The bits of `elements.ts`. */
  categories = new Int32Array(64);
  /** The events that open and close it. The head lasts until the body opens. */
  openEvent = new Int32Array(64);
  closeEvent = new Int32Array(64);
  /** NONE until the body starts. */
  body = NONE;
  /** Each further `html` or `body` tag that has attributes, which the parser adds to the element. */
  repeatedTags: { element: number; token: number }[] = [];

  eventCount = 0;
  event = new Uint8Array(64);
  /** NONE for a tag that the parser implied. */
  token = new Int32Array(64);
  /** The element that opens or closes, or else the one that the token stands in. */
  element = new Int32Array(64);

  /** The first BODY_END, or NONE. */
  firstBodyEnd = NONE;
  /** From this event on the tree is a guess, since a browser may have moved or reopened elements. */
  exactUntil = 0;
  /** From this token on, even what is a tag and what is text is in doubt. Later tokens have no events. */
  firstUnreadToken = 0;
  /** The tokens that are template syntax or stand in a `noscript`, and so are not markup to every reader. */
  ambiguousTokens: number[] = [];

  get isExact(): boolean {
    return this.exactUntil >= this.eventCount;
  }

  addElement(parent: number, previousSibling: number, name: number, startTag: number, categories: number): number {
    const row = this.elementCount++;
    if (row === this.parent.length) this.#growElements(row * 2);
    this.parent[row] = parent;
    this.previousSibling[row] = previousSibling;
    this.name[row] = name;
    this.startTag[row] = startTag;
    this.categories[row] = categories;
    this.openEvent[row] = this.eventCount;
    return row;
  }

  addEvent(event: number, token: number, element: number): void {
    const row = this.eventCount++;
    if (row === this.event.length) this.#growEvents(row * 2);
    this.event[row] = event;
    this.token[row] = token;
    this.element[row] = element;
  }

  /** Empties the table for a page of so many tokens. */
  reset(tokenCount: number): void {
    this.elementCount = 0;
    this.eventCount = 0;
    this.body = NONE;
    this.firstBodyEnd = NONE;
    this.repeatedTags = [];
    this.ambiguousTokens = [];
    this.exactUntil = NEVER;
    if (tokenCount > this.event.length) this.#growEvents(tokenCount + (tokenCount >> 3));
  }

  #growElements(length: number): void {
    this.parent = grown(this.parent, length);
    this.previousSibling = grown(this.previousSibling, length);
    this.name = grown(this.name, length);
    this.startTag = grown(this.startTag, length);
    this.categories = grown(this.categories, length);
    this.openEvent = grown(this.openEvent, length);
    this.closeEvent = grown(this.closeEvent, length);
  }

  #growEvents(length: number): void {
    this.event = grown(this.event, length);
    this.token = grown(this.token, length);
    this.element = grown(this.element, length);
  }
}
