import { rawTextEnd } from "@tools/core/html/raw-text";
import { END_TAG, RAW_TEXT, START_TAG, TEXT, type TokenTable } from "@tools/core/html/token-table";
import type { Span } from "@tools/core/html/token-types";
import { FOREIGN, IN_EXAMPLE } from "./elements.ts";
import type { OpenElements } from "./open-elements.ts";
import { HEAD, NEVER, NONE, type TreeTable } from "./tree-table.ts";

/**
 * The tree is that of one reader, a browser with scripts off. A template engine reads its syntax first, and a browser
 * with scripts on takes the contents of `noscript` for text. This marks the tokens that they read differently, and
 * records a doubt where they may end up with another tree.
 */
export class OtherReaders {
  /** Tokens that end at this offset or before it are read alike by all. */
  agreeUntil = 0;
  readonly #tokens: TokenTable;
  readonly #tree: TreeTable;
  readonly #stack: OpenElements;
  readonly #syntax: readonly Span[];
  #nextSyntax = 0;
  /** Where the open `noscript` ends with scripts on, and its parent. */
  #noscriptEnd = NONE;
  #noscriptParent = NONE;

  constructor(tokens: TokenTable, tree: TreeTable, stack: OpenElements, templateSyntax: readonly Span[]) {
    this.#tokens = tokens;
    this.#tree = tree;
    this.#stack = stack;
    this.#syntax = templateSyntax;
  }

  /** Before the tree gets the token. */
  check(token: number): void {
    const stack = this.#stack;
    const kind = this.#tokens.kind[token];
    const start = this.#tokens.start[token] as number;
    const end = this.#tokens.start[token + 1] as number;
    const inNoscript = this.#noscriptEnd !== NONE;
    // With scripts on, the `noscript` has ended inside a token, such as a comment or raw text.
    if (inNoscript && (start > this.#noscriptEnd || (kind === RAW_TEXT && end === this.#noscriptEnd))) stack.giveUp();
    const syntax = this.#syntaxAfter(start);
    const isSyntax = syntax !== undefined && syntax.start < end;
    if (isSyntax && kind !== RAW_TEXT) {
      // It may stand for any tags.
      if (syntax.start >= start && !(stack.current.categories & IN_EXAMPLE)) stack.doubt();
      // A tag with only one end inside the syntax is not a tag to the engine.
      const atStart = syntax.start <= start ? syntax : undefined;
      const last = this.#syntaxAfter(end - 1);
      if (kind !== TEXT && atStart !== (last && last.start < end ? last : undefined)) stack.giveUp();
    }
    if (isSyntax || inNoscript) this.#tree.ambiguousTokens.push(token);
    this.agreeUntil = inNoscript ? NONE : (this.#syntax[this.#nextSyntax]?.start ?? NEVER);
  }

  /** After the tree got a tag of `noscript`. */
  afterNoscriptTag(token: number): void {
    const { kind, start, text } = this.#tokens;
    const { current } = this.#stack;
    if (kind[token] === START_TAG && this.#noscriptEnd === NONE && !(current.categories & FOREIGN)) {
      this.#noscriptEnd = rawTextEnd(text, start[token + 1] as number, "noscript");
      this.#noscriptParent = current.parent.element;
      this.agreeUntil = NONE;
    } else if (kind[token] === END_TAG && start[token] === this.#noscriptEnd) {
      // A tracking pixel in the head starts the body early, and the two agree again once it starts for both.
      const startedBody = this.#noscriptParent === HEAD && current.element === this.#tree.body;
      if (current.element !== this.#noscriptParent && !startedBody) this.#stack.doubt();
      this.#noscriptEnd = NONE;
    }
  }

  /** The first piece of syntax that ends after an offset. Offsets must not go back. */
  #syntaxAfter(offset: number): Span | undefined {
    while ((this.#syntax[this.#nextSyntax]?.end ?? NEVER) <= offset) this.#nextSyntax++;
    return this.#syntax[this.#nextSyntax];
  }
}
