import { CARRIAGE_RETURN, isCollapsible, LINE_FEED, SPACE } from "@tools/core/html/ascii";
import { HAS_SPACE } from "@tools/core/html/token-table";
import { Column } from "../column.ts";
import { ANYTHING } from "../editable.ts";
import type { Edits } from "../edits.ts";
import type { Page, Rule } from "../page.ts";
import {
  AFTER,
  ATOMIC,
  BEFORE,
  BLOCK,
  INLINE,
  KEEPS_SPACES,
  OUT_OF_FLOW,
  PRESERVES,
  READ_AS_TEXT,
  TABLE_PART,
} from "../styles/traits.ts";
import {
  BODY_END,
  CLOSE,
  COMMENT_NODE,
  DATA,
  HEAD,
  HTML,
  IMPLIED_CLOSE,
  NONE,
  OPEN,
  SOURCE_END,
  TEXT_NODE,
} from "../tree/tree-table.ts";

const TWO_SPACES = (SPACE << 8) | SPACE;

// What is noted of an open element.
const HAS_CHILDREN = 1;
const STARTS_LINE = 2;
const notes = new Column(Uint8Array);

/** Where the next run of whitespace starts that is more than a single space, or else `end`. */
function nextRun(bytes: Uint8Array, from: number, end: number): number {
  let pair = bytes[from] as number;
  for (let at = from; at < end; at++) {
    pair = ((pair << 8) | (bytes[at + 1] as number)) & 0xffff;
    // One test passes over both letters and single spaces, which a processor then predicts well.
    if (pair <= TWO_SPACES && isCollapsible(pair >> 8)) return at;
  }
  return end;
}

/**
 * Follows the lines of a page (CSS Text, "white space processing"). Whether a space ends a line depends on what comes
 * next, so the last space is left pending until then.
 */
class Lines {
  readonly #page: Page;
  readonly #edits: Edits;
  readonly #traits: Int32Array;
  readonly #notes: Uint8Array;
  /** Before this event, spaces may be dropped. */
  readonly #dropsUntil: number;
  #event = 0;
  /** The offset of the pending space, or NONE. */
  #pending = NONE;
  /** Nothing stands on the current line yet. */
  #atLineStart = true;
  /** No space has been kept since the last text. */
  #followsWord = false;

  constructor(page: Page, edits: Edits) {
    this.#page = page;
    this.#edits = edits;
    this.#traits = page.styles.traits;
    this.#notes = notes.zeros(page.tree.elementCount);
    this.#dropsUntil = page.styles.areKnown ? page.tree.exactUntil : 0;
  }

  run(keepEndTags: boolean): void {
    const { tree, tokens, editable } = this.#page;
    let bodyEnds = false;
    for (let at = 0; at < tree.eventCount; at++) {
      const event = tree.event[at];
      const element = tree.element[at] as number;
      const token = tree.token[at] as number;
      this.#event = at;
      if (event === OPEN) {
        this.#open(element);
        // Nothing inside it can change, and how it ends a line depends on its own traits alone.
        if (!((this.#traits[element] as number) & PRESERVES)) continue;
        at = (tree.closeEvent[element] as number) - 1;
        if ((this.#traits[element] as number) & READ_AS_TEXT) this.#passText(this.#event, at);
      } else if (event === CLOSE || event === IMPLIED_CLOSE) this.#close(element);
      else if (event === TEXT_NODE && editable[token] === ANYTHING && (tokens.flags[token] as number) & HAS_SPACE) {
        this.#text(token, element);
      } else if (event === TEXT_NODE || event === DATA) this.#content(element);
      else if (event === BODY_END && editable[token] === ANYTHING && !keepEndTags) bodyEnds = true;
      else if (event === COMMENT_NODE && this.#edits.isRemoved(tokens.start[token] as number)) continue;
      // Without its last end tags this may be only the top of a page, and anything may follow.
      else if (event !== SOURCE_END || !bodyEnds) this.#barrier(element);
    }
  }

  /** Notes whether the last text among some events ends in a word. */
  #passText(first: number, last: number): void {
    const { tree, tokens } = this.#page;
    let at = last;
    while (at > first && tree.event[at] !== TEXT_NODE) at--;
    const end = tokens.start[(tree.token[at] as number) + 1] as number;
    this.#followsWord = at === first || !isCollapsible(tokens.bytes[end - 1] as number);
  }

  #text(token: number, parent: number): void {
    const { bytes, start: starts } = this.#page.tokens;
    const start = starts[token] as number;
    const end = starts[token + 1] as number;
    let at = start;
    while (at < end && isCollapsible(bytes[at] as number)) at++;
    if (at > start) this.#edge(start, at);
    if (at === end) return;
    this.#content(parent);
    let last = end;
    while (isCollapsible(bytes[last - 1] as number)) last--;
    for (at = nextRun(bytes, at, last); at < last; at = nextRun(bytes, at, last)) {
      const first = at;
      while (isCollapsible(bytes[at] as number)) at++;
      if (this.#collapse(first, at) === LINE_FEED) this.#edits.lineBreaks.push(first);
    }
    if (last < end) this.#edge(last, end);
  }

  /** A run at the start or the end of some text. It joins the pending one, if only a removed comment parted them. */
  #edge(start: number, end: number): void {
    const code = this.#collapse(start, end);
    if (this.#pending === NONE) this.#pending = start;
    else this.#edits.remove(start, start + 1);
    if (code !== LINE_FEED) return;
    this.#edits.set(this.#pending, code);
    this.#edits.lineBreaks.push(this.#pending);
  }

  /** Leaves one character of a run, and returns it: a line feed if the run holds a line break. */
  #collapse(start: number, end: number): number {
    const { bytes } = this.#page.tokens;
    let collapsed = SPACE;
    for (let at = start; at < end && collapsed === SPACE; at++) {
      if (bytes[at] === LINE_FEED || bytes[at] === CARRIAGE_RETURN) collapsed = LINE_FEED;
    }
    this.#edits.set(start, collapsed);
    this.#edits.remove(start + 1, end);
    return collapsed;
  }

  /** Something that is drawn. */
  #content(parent: number): void {
    if (this.#pending !== NONE) this.#decide(parent, this.#atLineStart);
    this.#addChild(parent);
    this.#atLineStart = false;
    this.#followsWord = true;
  }

  /** A comment or a stray tag that stays. It might stand for content, but `:empty` does not count it as any. */
  #barrier(parent: number): void {
    if (this.#pending !== NONE) this.#decide(parent, this.#atLineStart && this.#hasChildren(parent));
    this.#atLineStart = false;
  }

  #open(element: number): void {
    const traits = this.#traits[element] as number;
    const parent = this.#page.tree.parent[element] as number;
    if (this.#pending !== NONE) {
      if (parent === HTML) this.#startBody();
      else this.#decide(parent, this.#atLineStart || !(this.#mightShareLine(element) || traits & OUT_OF_FLOW));
    }
    this.#addChild(parent);
    this.#notes[element] = this.#atLineStart ? STARTS_LINE : 0;
    // A line that has not begun before an inline element has not begun just inside it either.
    this.#atLineStart = !(traits & BEFORE) && (this.#atLineStart || !(traits & INLINE));
  }

  /** In ` <!-- --> a`, the text implies the body, but its first space still belongs to the head and joins the other. */
  #startBody(): void {
    const { tree, tokens } = this.#page;
    const next = this.#event + 1;
    const isJoined =
      tree.token[this.#event] === NONE &&
      tree.event[next] === TEXT_NODE &&
      isCollapsible(tokens.bytes[tokens.start[tree.token[next] as number] as number] as number);
    if (isJoined) this.#edits.remove(this.#pending, this.#pending + 1);
    this.#decide(HEAD, true);
  }

  #close(element: number): void {
    const traits = this.#traits[element] as number;
    if (this.#pending !== NONE) {
      // An only child stays, or the element would come to match `:empty`.
      this.#decide(element, this.#hasChildren(element) && (this.#atLineStart || !(traits & (INLINE | AFTER))));
    }
    const startedLine = ((this.#notes[element] as number) & STARTS_LINE) !== 0;
    this.#atLineStart = !this.#mightShareLine(element) && (startedLine || !(traits & OUT_OF_FLOW));
  }

  /** Drops the pending space or keeps it. `isAtEdge`: it certainly starts or ends a line. */
  #decide(parent: number, isAtEdge: boolean): void {
    const traits = this.#traits[parent] as number;
    // `* { display: inline }` shows even the head.
    const isUnseen =
      parent === HEAD
        ? !(traits & (INLINE | ATOMIC | BLOCK | TABLE_PART) || (this.#traits[HTML] as number) & INLINE)
        : isAtEdge;
    const mayDrop = isUnseen && !(traits & KEEPS_SPACES) && this.#event < this.#dropsUntil;
    if (mayDrop && !(traits & READ_AS_TEXT && this.#followsWord)) this.#edits.remove(this.#pending, this.#pending + 1);
    else {
      this.#followsWord = false;
      if (mayDrop) this.#edits.unseenSpaces.add(this.#pending);
      else this.#addChild(parent);
    }
    this.#pending = NONE;
  }

  /** Whether the element might stand on a line with its neighbours. */
  #mightShareLine(element: number): boolean {
    const traits = this.#traits[element] as number;
    if (traits & (INLINE | ATOMIC)) return true;
    return (
      (traits & TABLE_PART) !== 0 &&
      ((this.#traits[this.#page.tree.parent[element] as number] as number) & INLINE) !== 0
    );
  }

  #addChild(parent: number): void {
    this.#notes[parent] = (this.#notes[parent] as number) | HAS_CHILDREN;
  }

  #hasChildren(element: number): boolean {
    return ((this.#notes[element] as number) & HAS_CHILDREN) !== 0;
  }
}

/** Collapses each run of whitespace to one character, and drops that where it certainly starts or ends a line. */
export const collapseWhitespace: Rule = (page, edits, { keepEndTags }) => new Lines(page, edits).run(keepEndTags);
