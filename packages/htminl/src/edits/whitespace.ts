import { CARRIAGE_RETURN, LINE_FEED, SPACE, TAB } from "@tools/core/html/ascii";
import { AFTER, ATOMIC, BEFORE, INLINE, KEEPS_SPACES, OUT_OF_FLOW, TABLE_PART, type Traits } from "../styles/traits.ts";
import type { Element } from "../tree/open-elements.ts";
import type { Tree } from "../tree/tree.ts";
import type { Draft } from "./draft.ts";

/** A form feed is whitespace to the parser, but CSS draws it and does not collapse it. */
export function isCollapsible(code: number): boolean {
  return code <= SPACE && (code === SPACE || code === LINE_FEED || code === TAB || code === CARRIAGE_RETURN);
}

/** Whether the element might stand on a line with its neighbours. */
function mightShareLine({ traits, parent }: Element): boolean {
  return Boolean(traits & (INLINE | ATOMIC) || (traits & TABLE_PART && parent.traits & INLINE));
}

/** Whether a line certainly starts or ends just inside the element, on the side where `generated` content would be. */
function hasInnerEdge({ traits }: Element, generated: Traits): boolean {
  return !(traits & (INLINE | generated));
}

/**
 * Collapses each run of whitespace to one character, and drops that where it certainly starts or ends a line (CSS Text,
 * "white space processing"). Whether it ends one depends on what comes next, so the last space waits until then.
 */
export class Whitespace {
  readonly #source: string;
  readonly #draft: Draft;
  readonly #tree: Tree;
  readonly #knowsStyles: boolean;
  /** The offset of the space that waits, or -1. */
  #waiting = -1;
  /** Nothing stands on the current line yet. */
  #atEdge = true;
  /** Whether a space was left just before the last tag. */
  spaceRemains = false;

  constructor(source: string, draft: Draft, tree: Tree, knowsStyles: boolean) {
    this.#source = source;
    this.#draft = draft;
    this.#tree = tree;
    this.#knowsStyles = knowsStyles;
  }

  /** A run at the start or the end of some text. It joins the one that waits, if only a removed comment parted them. */
  run(start: number, end: number): void {
    const code = this.#collapse(start, end);
    if (this.#waiting < 0) {
      this.#waiting = start;
      return;
    }
    this.#draft.erase(start, start + 1);
    if (code === LINE_FEED) this.#draft.set(this.#waiting, code);
  }

  /** Text that starts and ends with something other than whitespace. */
  words(start: number, end: number, parent: Element): void {
    this.content(parent);
    const source = this.#source;
    for (let at = start; at < end; at++) {
      const code = source.charCodeAt(at);
      if (!isCollapsible(code)) continue;
      const first = at;
      while (isCollapsible(source.charCodeAt(at + 1))) at++;
      if (at > first || code === TAB || code === CARRIAGE_RETURN) this.#collapse(first, at + 1);
    }
  }

  /** Text that stays as it is. */
  content(parent: Element): void {
    this.#settle(parent, this.#atEdge);
    parent.hasChildren = true;
    this.#atEdge = false;
  }

  /** A comment or a stray tag that stays. It might stand for content, but `:empty` does not count it as any. */
  barrier(parent: Element): void {
    this.#settle(parent, this.#atEdge && parent.hasChildren);
    this.#atEdge = false;
  }

  opened(element: Element): void {
    this.#settle(element.parent, this.#atEdge || !(mightShareLine(element) || element.traits & OUT_OF_FLOW));
    element.parent.hasChildren = true;
    element.startsAtEdge = this.#atEdge;
    this.#atEdge = hasInnerEdge(element, BEFORE);
  }

  closed(element: Element): void {
    // An only child stays, or the element would come to match `:empty`.
    this.#settle(element, element.hasChildren && (this.#atEdge || hasInnerEdge(element, AFTER)));
    this.#atEdge = !mightShareLine(element) && (element.startsAtEdge || !(element.traits & OUT_OF_FLOW));
  }

  #collapse(start: number, end: number): number {
    let collapsed = SPACE;
    for (let at = start; at < end && collapsed === SPACE; at++) {
      const code = this.#source.charCodeAt(at);
      if (code === LINE_FEED || code === CARRIAGE_RETURN) collapsed = LINE_FEED;
    }
    this.#draft.set(start, collapsed);
    this.#draft.erase(start + 1, end);
    return collapsed;
  }

  #settle(parent: Element, isIgnored: boolean): void {
    this.spaceRemains = false;
    if (this.#waiting < 0) return;
    const isUnseen = parent.depth === 0 ? !(parent.traits & INLINE) : isIgnored;
    if (isUnseen && !(parent.traits & KEEPS_SPACES) && this.#knowsStyles && this.#tree.certainty === "exact") {
      this.#draft.erase(this.#waiting, this.#waiting + 1);
    } else {
      this.spaceRemains = true;
      parent.hasChildren = true;
    }
    this.#waiting = -1;
  }
}
