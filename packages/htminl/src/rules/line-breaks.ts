import { AMPERSAND, isCollapsible, SEMICOLON, SPACE } from "@tools/core/html/ascii";
import { END_TAG, HAS_NON_SPACE, START_TAG, TEXT } from "@tools/core/html/token-table";
import { decodeHTML } from "entities/decode";
import { Cache } from "../cache.ts";
import { ANYTHING } from "../editable.ts";
import type { Page, Rule } from "../page.ts";
import { type Searcher, searcher } from "../searcher.ts";
import { defaultTraits } from "../styles/defaults.ts";
import { INLINE } from "../styles/traits.ts";
import { NONE } from "../tree/tree-table.ts";

/** Longer than any character, in bytes or as a reference. */
const LONGEST_CHARACTER = 40;

const mayHoldSource = (name: string): boolean => /^(?:div|section|article)$|-/.test(name);
const startsBlock = (name: string): boolean => name !== "br" && !(defaultTraits(name, "html") & INLINE);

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

/** Visits the line breaks of a page in order. Its places in the page only move forwards, which keeps the time linear. */
class LineBreaks {
  readonly #page: Page;
  readonly #search: Searcher;
  /** Both by name. */
  readonly #holdsSource: readonly boolean[];
  readonly #startsBlock: readonly boolean[];
  #token = 0;
  /** The nearest texts that hold words, before and after the current token. */
  #earlier = NONE;
  #later = NONE;
  /** The offsets of the next sign of TeX, and of the end of the last block that held one. */
  #nextSign: number;
  #texEnd = 0;

  constructor(page: Page) {
    this.#page = page;
    this.#search = searcher(page.view.text);
    this.#holdsSource = page.tokens.mapNames(mayHoldSource);
    this.#startsBlock = page.tokens.mapNames(startsBlock);
    this.#nextSign = this.#signFrom(0);
  }

  /** Whether a space would do in place of the line break at an offset. */
  isSpace(lineBreak: number): boolean {
    while (this.#nextSign < lineBreak) this.#passSign();
    if (lineBreak < this.#texEnd) return false;
    const text = this.#moveTo(lineBreak);
    return !(
      this.#mayBeSource(text) ||
      this.#followsEastAsian(text, lineBreak) ||
      this.#precedesEastAsian(text, lineBreak)
    );
  }

  /** Returns the token at an offset. */
  #moveTo(offset: number): number {
    const { kind, flags, start } = this.#page.tokens;
    let token = this.#token;
    while ((start[token + 1] as number) <= offset) token++;
    let earlier = token - 1;
    while (earlier >= this.#token && !(kind[earlier] === TEXT && (flags[earlier] as number) & HAS_NON_SPACE)) earlier--;
    if (earlier >= this.#token) this.#earlier = earlier;
    this.#token = token;
    return token;
  }

  /** In TeX, a `%` starts a comment that only a line break ends. */
  #signFrom(offset: number): number {
    return Math.min(this.#search("\\", offset), this.#search("$", offset), this.#search("%", offset));
  }

  /** A sign in ordinary text counts for the rest of its block. */
  #passSign(): void {
    const { tokens, editable } = this.#page;
    const { count, kind, name, start } = tokens;
    const token = this.#moveTo(this.#nextSign);
    let next = token + 1;
    if (kind[token] === TEXT && editable[token] === ANYTHING && !this.#mayBeSource(token)) {
      while (next < count && !(kind[next] === START_TAG && this.#startsBlock[name[next] as number])) next++;
      this.#texEnd = start[next] as number;
    }
    this.#nextSign = this.#signFrom(start[next] as number);
  }

  /** A script may read all of `<div class=chart>…</div>` or `<x-chart>…</x-chart>` line by line. */
  #mayBeSource(text: number): boolean {
    const { tokens, info } = this.#page;
    const { count, kind, name } = tokens;
    if (text === 0 || kind[text - 1] !== START_TAG || !this.#holdsSource[name[text - 1] as number]) return false;
    return info.hasScripts && text + 1 < count && kind[text + 1] === END_TAG && name[text + 1] === name[text - 1];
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
  if (!page.styles.areKnown || page.info.templateSyntax.length > 0) return;
  const lineBreaks = new LineBreaks(page);
  for (const at of edits.lineBreaks) if (!edits.isRemoved(at) && lineBreaks.isSpace(at)) edits.set(at, SPACE);
};
