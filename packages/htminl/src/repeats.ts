import { AMPERSAND, GREATER, LESS, LINE_FEED, SLASH, SPACE } from "@tools/core/html/ascii";
import { holdsRawText } from "@tools/core/html/raw-text";
import type { Span } from "@tools/core/html/tokens";
import type { Draft } from "./edits/draft.ts";
import { INLINE, VERBATIM } from "./styles/traits.ts";
import { FORMATTING } from "./tree/elements.ts";
import type { Tag } from "./tree/open-elements.ts";

/** A start tag that was read and edited before, and where. */
export interface KnownTag extends Span {
  tag: Tag;
  /** Neither the parser nor the layout treats its element differently from a word. */
  isPlain: boolean;
}

export interface RepeatHandler {
  /** The name of the current element. */
  readonly openName: string;
  text(start: number, end: number): void;
  endTag(name: string, start: number, end: number): void;
  repeatedTag(known: KnownTag, start: number): void;
  /** How far plain elements from `start` on may be edited, and be reported as one word. */
  plainLimit(start: number): number;
  word(): void;
}

const SLOTS = 512;
/** A run that fails is read again from its second element, so this bounds how often. */
const DEEPEST_RUN = 3;

/**
 * Most of a generated page is the same few start tags, the end tags that match them, and text between. This reads such
 * stretches by comparing, so that the tokenizer, the styles and the attribute edits see each distinct tag only once.
 */
export class Repeats {
  readonly #source: string;
  readonly #draft: Draft;
  /** By hash. A newcomer takes the slot. */
  readonly #known = new Array<KnownTag | undefined>(SLOTS).fill(undefined);
  readonly #openNames = new Array<string>(DEEPEST_RUN).fill("");

  constructor(source: string, draft: Draft) {
    this.#source = source;
    this.#draft = draft;
  }

  remember(tag: Tag, start: number, end: number): void {
    const { name, kind, style } = tag;
    // After the others, the tokenizer must change its state.
    if (tag.namespace !== "html" || name === "noscript" || holdsRawText(name)) return;
    const isInline = (style.traits & (INLINE | VERBATIM)) === INLINE && style.landmarks.length === 0;
    const isPlain = isInline && (kind.categories & ~FORMATTING) === 0;
    this.#known[this.#slotOf(start, end)] = { tag, start, end, isPlain };
  }

  /** Reports tokens from `from` for as long as they are familiar, and returns where that ends. */
  read(from: number, handler: RepeatHandler): number {
    const source = this.#source;
    for (let at = from; ; ) {
      const start = source.indexOf("<", at);
      if (start < 0) return at;
      const name = handler.openName;
      const endTagEnd = this.#endTagAt(start, name);
      const known = endTagEnd < 0 ? this.#startTagAt(start) : undefined;
      if (endTagEnd < 0 && known === undefined) return at;
      if (at < start) handler.text(at, start);
      if (known === undefined) handler.endTag(name, start, endTagEnd);
      at = known === undefined ? endTagEnd : this.#readKnown(known, start, handler);
    }
  }

  #readKnown(known: KnownTag, start: number, handler: RepeatHandler): number {
    const runEnd = known.isPlain ? this.#plainRun(start, handler.plainLimit(start)) : start;
    if (runEnd > start) {
      handler.word();
      return runEnd;
    }
    handler.repeatedTag(known, start);
    return start + known.end - known.start;
  }

  /** Edits whole plain elements, with text in and between them that needs no edit. Returns the end of the last. */
  #plainRun(start: number, limit: number): number {
    const source = this.#source;
    let runEnd = start;
    let depth = 0;
    let previous = 0;
    for (let at = start; at < limit; ) {
      const code = source.charCodeAt(at);
      if (code !== LESS) {
        if (code === AMPERSAND || (code <= SPACE && (previous <= SPACE || (code !== SPACE && code !== LINE_FEED))))
          break;
        previous = code;
        at++;
        continue;
      }
      previous = code;
      const endTagEnd = depth > 0 ? this.#endTagAt(at, this.#openNames[depth - 1] as string) : -1;
      if (endTagEnd >= 0) {
        at = endTagEnd;
        if (--depth === 0) runEnd = at;
        continue;
      }
      const known = this.#startTagAt(at);
      if (!known?.isPlain || depth === DEEPEST_RUN || at + known.end - known.start > limit) break;
      this.#draft.repeat(known.start, known.end, at);
      this.#openNames[depth++] = known.tag.name;
      at += known.end - known.start;
    }
    return runEnd;
  }

  /** The end of `</name>` if that is what stands at `start`, or else -1. */
  #endTagAt(start: number, name: string): number {
    const source = this.#source;
    const last = start + "</".length + name.length;
    if (last >= source.length || source.charCodeAt(start + 1) !== SLASH || source.charCodeAt(last) !== GREATER)
      return -1;
    for (let at = 0; at < name.length; at++) if (source.charCodeAt(start + 2 + at) !== name.charCodeAt(at)) return -1;
    return last + 1;
  }

  #startTagAt(start: number): KnownTag | undefined {
    const source = this.#source;
    const end = source.indexOf(">", start) + 1;
    const known = end > 0 ? this.#known[this.#slotOf(start, end)] : undefined;
    if (known === undefined || known.end - known.start !== end - start) return undefined;
    const distance = start - known.start;
    // Tags of one length mostly differ near their ends.
    for (let at = end - 2; at > start; at--)
      if (source.charCodeAt(at) !== source.charCodeAt(at - distance)) return undefined;
    return known;
  }

  #slotOf(start: number, end: number): number {
    let hash = end - start;
    for (let at = Math.max(start, end - 6); at < end - 1; at++)
      hash = (hash * 31 + this.#source.charCodeAt(at)) & 0xffff;
    return hash & (SLOTS - 1);
  }
}
