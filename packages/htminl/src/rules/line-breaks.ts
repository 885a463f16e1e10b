import { AMPERSAND, isCollapsible, LINE_FEED, SEMICOLON, SPACE } from "@tools/core/html/ascii";
import { END_TAG, HAS_NON_SPACE, START_TAG, TEXT } from "@tools/core/html/token-table";
import { decodeHTML } from "entities/decode";
import { Cache, cached } from "../cache.ts";
import { ANYTHING } from "../editable.ts";
import type { Edits } from "../edits.ts";
import type { Page, Rule } from "../page.ts";
import { defaultTraits } from "../styles/defaults.ts";
import { INLINE } from "../styles/traits.ts";
import { NONE } from "../tree/tree-table.ts";

/** Longer than any character, in bytes or as a reference. */
const LONGEST_CHARACTER = 40;

/** Has a 1 for a line feed, and for `\`, `$` and `%`: in TeX, a `%` starts a comment that only a line break ends. */
const BREAK_OR_TEX = new Uint8Array(0x10000);
for (const code of Buffer.from("\n\\$%")) BREAK_OR_TEX[code] = 1;

const mayHoldSource = cached((name) => /^(?:div|section|article)$|-/.test(name));
const startsBlock = cached((name) => name !== "br" && !(defaultTraits(name, "html") & INLINE));

/** Beside these, and the zero-width space, a browser may draw a line break as nothing, but never a space. */
const EAST_ASIAN =
  /[\u1100-\u11ff\u200b\u2e80-\ua4cf\uac00-\ud7ff\uf900-\ufaff\ufe10-\ufe6f\uff00-\uffef\u{16fe0}-\u{1b2ff}\u{20000}-\u{3ffff}]/u;

/** A reference, or a character of UTF-8 beyond ASCII. */
const FIRST_CHARACTER = /^(?:&[#\w]+;?|[\xc0-\xff][\x80-\xbf]*)/;
const LAST_CHARACTER = /(?:&[#\w]+;|[\xc0-\xff][\x80-\xbf]*)$/;
const answers = new Cache<boolean>();

/** Whether the character that ends at an offset, or else starts there, may be East Asian. */
function mayBeEastAsian({ view, tokens }: Page, at: number, endsThere: boolean): boolean {
  const code = tokens.bytes[at] as number;
  if (code < 0x80 && code !== (endsThere ? SEMICOLON : AMPERSAND)) return false;
  // In other encodings, where a character starts cannot be told from its bytes.
  if (code >= 0x80 && view.encoding !== "utf-8") return true;
  const [written] =
    (endsThere
      ? LAST_CHARACTER.exec(view.text.slice(Math.max(at + 1 - LONGEST_CHARACTER, 0), at + 1))
      : FIRST_CHARACTER.exec(view.text.slice(at, at + LONGEST_CHARACTER))) ?? [];
  return written !== undefined && answers.get(written, () => EAST_ASIAN.test(decodeHTML(view.decode(written))));
}

class LineBreaks {
  readonly #page: Page;
  readonly #edits: Edits;
  /** By name. */
  readonly #holdsSource: boolean[];
  /** The nearest texts that hold words, before and after the current one. */
  #earlier = NONE;
  #later = NONE;

  constructor(page: Page, edits: Edits) {
    this.#page = page;
    this.#edits = edits;
    this.#holdsSource = page.tokens.mapNames((name) => page.info.hasScripts && mayHoldSource(name));
  }

  run(): void {
    const { tokens, editable } = this.#page;
    const { count, kind, flags } = tokens;
    /** Whether the current block has held TeX so far. */
    let inTex = false;
    for (let token = 0; token < count; token++) {
      if (kind[token] === TEXT) {
        if (!inTex && editable[token] === ANYTHING && !this.#mayBeSource(token)) inTex = this.#replaceIn(token);
        if ((flags[token] as number) & HAS_NON_SPACE) this.#earlier = token;
      } else if (inTex && kind[token] === START_TAG) inTex = !startsBlock(tokens.nameOf(token));
    }
  }

  /** A script may read all of `<div class=chart>…</div>` or `<x-chart>…</x-chart>` line by line. */
  #mayBeSource(text: number): boolean {
    const { count, kind, name } = this.#page.tokens;
    if (text === 0 || kind[text - 1] !== START_TAG || !this.#holdsSource[name[text - 1] as number]) return false;
    return text + 1 < count && kind[text + 1] === END_TAG && name[text + 1] === name[text - 1];
  }

  /** Stops at the first sign of TeX, and returns whether there was one. */
  #replaceIn(text: number): boolean {
    const edits = this.#edits;
    const { start } = this.#page.tokens;
    for (let at = start[text] as number, end = start[text + 1] as number; at < end; at++) {
      const code = edits.get(at);
      if (BREAK_OR_TEX[code] === 0) continue;
      if (code !== LINE_FEED) return true;
      if (!this.#followsEastAsian(text, at) && !this.#precedesEastAsian(text, at)) edits.set(at, SPACE);
    }
    return false;
  }

  #followsEastAsian(text: number, lineBreak: number): boolean {
    const { bytes, start } = this.#page.tokens;
    // A collapsed run's one character is its first, so a word ends just before it or else in an earlier text.
    if (lineBreak > (start[text] as number)) return mayBeEastAsian(this.#page, lineBreak - 1, true);
    if (this.#earlier === NONE) return false;
    let at = (start[this.#earlier + 1] as number) - 1;
    while (isCollapsible(bytes[at] as number)) at--;
    return mayBeEastAsian(this.#page, at, true);
  }

  #precedesEastAsian(text: number, lineBreak: number): boolean {
    const { count, kind, flags, bytes, start } = this.#page.tokens;
    let at = lineBreak;
    while (isCollapsible(bytes[at] as number)) at++;
    if (at === start[text + 1]) {
      let later = Math.max(this.#later, text + 1);
      while (later < count && !(kind[later] === TEXT && (flags[later] as number) & HAS_NON_SPACE)) later++;
      this.#later = later;
      if (later === count) return false;
      at = start[later] as number;
      while (isCollapsible(bytes[at] as number)) at++;
    }
    return mayBeEastAsian(this.#page, at, false);
  }
}

/** Writes a line break that is only a space as one. It is no shorter, but compresses better among the other spaces. */
export const replaceLineBreaks: Rule = (page, edits) => {
  // An unknown rule may preserve line breaks, and a template may put its text anywhere.
  if (page.styles.areKnown && page.info.templateSyntax.length === 0) new LineBreaks(page, edits).run();
};
