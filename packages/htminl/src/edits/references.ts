import { decodeHTML, decodeHTMLStrict } from "entities/decode";
import type { Draft } from "./draft.ts";

const REFERENCE = /&(?:#\d{1,7}|#x[\da-f]{1,6}|[a-z][a-z\d]{1,30});/iy;
const WORD = /[#a-z\d]*;?/iy;
/** Characters that are a parse error when written out, that would be taken for a mark, or that stand for a fault. */
const UNWRITABLE = /[\p{ASCII}\p{Control}\p{Noncharacter_Code_Point}\ufeff\ufffd]/u;

/**
 * Writes character references as their characters where that is safe. Of ASCII only `>`, the quotes and `&` are
 * written out: any other was escaped to hide it from a template engine or an address harvester.
 */
export class References {
  readonly #source: string;
  readonly #writesUtf8: boolean;
  readonly #characters = new Map<string, string | undefined>();
  /** The next `&` from where it was last looked for, so that a page without one is searched only once. */
  #next = -1;

  constructor(source: string, writesUtf8: boolean) {
    this.#source = source;
    this.#writesUtf8 = writesUtf8;
  }

  /** The first `&` in a span, or else `end` or more. Spans must be asked about in order. */
  find(start: number): number {
    if (this.#next < start) {
      const at = this.#source.indexOf("&", start);
      this.#next = at < 0 ? this.#source.length : at;
    }
    return this.#next;
  }

  shortenText(start: number, end: number, draft: Draft): void {
    for (let at = this.find(start); at < end; at = this.find(at + 1)) {
      const reference = this.#referenceAt(at);
      const character = this.#characterFor(reference, at);
      if (character !== undefined) draft.shorten(at, at + reference.length, character);
    }
  }

  /** An attribute's value with its needless references written out. That includes both quotes. */
  shortenValue(start: number, end: number): string {
    let value = "";
    let copied = start;
    for (let at = this.find(start); at < end; at = this.find(at + 1)) {
      const reference = this.#referenceAt(at);
      const character = this.#characterFor(reference, at);
      // Tools that find tags with a pattern stumble over a `>` in a value.
      if (character === undefined || character === ">") continue;
      value += this.#source.slice(copied, at) + character;
      copied = at + reference.length;
    }
    return value + this.#source.slice(copied, end);
  }

  #referenceAt(at: number): string {
    REFERENCE.lastIndex = at;
    return REFERENCE.exec(this.#source)?.[0] ?? "";
  }

  #characterFor(reference: string, at: number): string | undefined {
    if (reference === "&amp;") return this.#wouldStartReference(at + reference.length) ? undefined : "&";
    if (!this.#characters.has(reference)) this.#characters.set(reference, this.#spell(reference));
    return this.#characters.get(reference);
  }

  #spell(reference: string): string | undefined {
    const character = decodeHTMLStrict(reference);
    if (/^[>"']$/.test(character)) return character;
    if (!this.#writesUtf8 || UNWRITABLE.test(character)) return undefined;
    const bytes = Buffer.from(character).toString("latin1");
    return bytes.length < reference.length ? bytes : undefined;
  }

  /** Whether a bare `&` before `at` would be read as a reference, or be an "ambiguous ampersand". */
  #wouldStartReference(at: number): boolean {
    WORD.lastIndex = at;
    const word = WORD.exec(this.#source)?.[0] ?? "";
    return word.includes("#") || word.endsWith(";") || decodeHTML(`&${word}`) !== `&${word}`;
  }
}
