import { AMPERSAND, LINE_FEED, SPACE } from "@tools/core/html/ascii";
import { decodeHTML } from "entities/decode";
import { ANYTHING } from "../editable.ts";
import type { Edits } from "../edits.ts";
import type { Page, Rule } from "../page.ts";
import { INLINE } from "../styles/traits.ts";
import { NONE, OPEN, TEXT_NODE } from "../tree/tree-table.ts";

const SEMICOLON = 0x3b;
/** Longer than any character, in bytes or as a reference. */
const LONGEST_CHARACTER = 40;

/** `\`, `$` and `%`. MathJax and KaTeX read the text, and there a `%` starts a comment that only a line break ends. */
const isTex = (code: number): boolean => code === 0x5c || code === 0x24 || code === 0x25;

/** Beside these, and the zero-width space, a browser may draw a line break as nothing, but never a space. */
const EAST_ASIAN =
  /[\u1100-\u11ff\u200b\u2e80-\ua4cf\uac00-\ud7ff\uf900-\ufaff\ufe10-\ufe6f\uff00-\uffef\u{16fe0}-\u{1b2ff}\u{20000}-\u{3ffff}]/u;

/** Whether the character that ends at an offset, or else starts there, may be East Asian. */
function mayBeEastAsian({ view, tokens }: Page, at: number, endsThere: boolean): boolean {
  const code = tokens.bytes[at] as number;
  if (code < 0x80 && code !== (endsThere ? SEMICOLON : AMPERSAND)) return false;
  // A slice of another encoding may start in the middle of a character.
  if (code >= 0x80 && view.encoding !== "utf-8") return true;
  const slice = endsThere
    ? view.text.slice(Math.max(at + 1 - LONGEST_CHARACTER, 0), at + 1)
    : view.text.slice(at, at + LONGEST_CHARACTER);
  const characters = [...decodeHTML(view.decode(slice))];
  return EAST_ASIAN.test(characters.at(endsThere ? -1 : 0) ?? "");
}

class LineBreaks {
  /** Whether the current block has held TeX so far. */
  inTex = false;
  readonly #page: Page;
  readonly #edits: Edits;
  /** The offset of the last character of text, and those of the line breaks since, which wait for the next. */
  #previous = NONE;
  readonly #pending: number[] = [];

  constructor(page: Page, edits: Edits) {
    this.#page = page;
    this.#edits = edits;
  }

  read(text: number): void {
    const { bytes, start: starts } = this.#page.tokens;
    const start = starts[text] as number;
    const end = starts[text + 1] as number;
    if (this.#page.editable[text] !== ANYTHING) {
      if (this.#pending.length > 0) this.replaceBefore(start);
      this.#previous = end - 1;
      return;
    }
    for (let at = start; at < end; at++) {
      const code = bytes[at] as number;
      if (code > SPACE) {
        if (this.#pending.length > 0) this.replaceBefore(at);
        this.#previous = at;
        if (isTex(code)) this.inTex = true;
      } else if (!this.inTex && this.#edits.get(at) === LINE_FEED) this.#pending.push(at);
    }
  }

  /** `next` is the offset of the character after the pending line breaks, or NONE. */
  replaceBefore(next: number): void {
    const stays =
      (this.#previous !== NONE && mayBeEastAsian(this.#page, this.#previous, true)) ||
      (next !== NONE && mayBeEastAsian(this.#page, next, false));
    for (let at = this.#pending.pop(); at !== undefined; at = this.#pending.pop())
      if (!stays) this.#edits.set(at, SPACE);
  }
}

/** Writes a line break that is only a space as one. It is no shorter, but compresses better among the other spaces. */
export const replaceLineBreaks: Rule = (page, edits) => {
  const { tokens, tree, styles, info } = page;
  // An unknown rule may preserve line breaks, and a template may put its text anywhere.
  if (!styles.areKnown || info.templateSyntax.length > 0) return;
  const { eventCount, event, token, element } = tree;
  const br = tokens.nameIndex("br");
  const lineBreaks = new LineBreaks(page, edits);
  for (let at = 0; at < eventCount; at++) {
    if (event[at] === TEXT_NODE) lineBreaks.read(token[at] as number);
    else if (lineBreaks.inTex && event[at] === OPEN) {
      const opened = element[at] as number;
      lineBreaks.inTex = ((styles.traits[opened] as number) & INLINE) !== 0 || tree.name[opened] === br;
    }
  }
  lineBreaks.replaceBefore(NONE);
};
