import { rawTextEnd } from "@tools/core/html/raw-text";
import type { StartTag } from "@tools/core/html/tokens";
import { PRESERVES, VERBATIM } from "./styles/traits.ts";
import type { Templates } from "./templates.ts";
import type { Element } from "./tree/open-elements.ts";
import type { Tree } from "./tree/tree.ts";

/**
 * Tells which tokens may be edited. The tree is that of one reader, a browser without scripts. Where a template engine
 * or a browser with scripts would read the page differently, this keeps the edits out and lowers the tree's certainty.
 * Tokens must be asked about in order, and before the tree gets them.
 */
export class Reach {
  readonly #source: string;
  readonly #tree: Tree;
  readonly #templates: Templates;
  /** Where the last `noscript` ends with scripts on. */
  #noscriptEnd = -1;
  /** Its parent, until then. */
  #noscriptParent: Element | undefined;

  constructor(source: string, tree: Tree, templates: Templates) {
    this.#source = source;
    this.#tree = tree;
    this.#templates = templates;
  }

  text(start: number, end: number): boolean {
    const tree = this.#tree;
    // With scripts on, the `noscript` ended inside the last token.
    if (this.#noscriptParent !== undefined && start > this.#noscriptEnd) tree.giveUp();
    const syntax = this.#templates.overlapping(start, end);
    if (syntax === undefined) return this.#isOpenAt(start);
    // It may stand for any tags. In `pre` or `code` it is far more likely to be an example.
    if (syntax.start >= start && !(tree.current.traits & PRESERVES)) tree.doubt();
    return false;
  }

  /** For a tag or a comment. */
  markup(start: number, end: number): boolean {
    if (this.text(start, end)) return true;
    if (this.#templates.straddles(start, end)) this.#tree.giveUp();
    return false;
  }

  /** The end of the stretch from `start` in which every token is within reach. */
  limit(start: number): number {
    if (this.#noscriptParent !== undefined || !this.#isOpenAt(start)) return start;
    return this.#templates.overlapping(start, this.#source.length)?.start ?? this.#source.length;
  }

  rawText(start: number, end: number): boolean {
    // It was cut short for the sake of browsers with scripts on. Others read on.
    if (end === this.#noscriptEnd) this.#tree.giveUp();
    return this.#isOpenAt(start) && this.#templates.overlapping(start, end) === undefined;
  }

  afterStartTag({ name, namespace, end }: StartTag): void {
    if (name !== "noscript" || namespace !== "html" || this.#noscriptParent !== undefined) return;
    this.#noscriptEnd = rawTextEnd(this.#source, end, name);
    this.#noscriptParent = this.#tree.current.parent;
  }

  /** After a `noscript`, browsers with and without scripts must have the same elements open. */
  afterEndTag(start: number): void {
    if (start !== this.#noscriptEnd) return;
    const { current, root } = this.#tree;
    // A tracking pixel in the head starts the body early, and the two agree again once it starts for both.
    const startedBody = this.#noscriptParent === root && current.name === "body";
    if (current !== this.#noscriptParent && !startedBody) this.#tree.doubt();
    this.#noscriptParent = undefined;
  }

  #isOpenAt(start: number): boolean {
    return start > this.#noscriptEnd && !(this.#tree.current.traits & VERBATIM) && this.#tree.certainty !== "lost";
  }
}
