import { type Liquid, Tokenizer, type TopLevelToken } from "liquidjs";

type Options = Liquid["options"];

/** Finds Liquid's markup as Ruby does, where quotes hide no delimiter. What is never closed stays text. */
export class MarkupTokenizer extends Tokenizer {
  readonly #opening = /\{\{|\{%(?=-?\s*[\w#])/g;
  readonly #lastClosing = { "{{": this.input.lastIndexOf("}}"), "{%": this.input.lastIndexOf("%}") };
  #isRaw = false;

  override readTopLevelToken(options: Options): TopLevelToken {
    const begin = this.p;
    const end = this.#isRaw ? begin : this.#nextMarkup();
    if (end === begin) {
      const token = super.readTopLevelToken(options);
      if ("name" in token) this.#isRaw = token.name === "raw";
      return token;
    }
    // The library's own search for the end of text is slow, so it is started there.
    this.p = end;
    return Object.assign(this.readHTMLToken(["{"]), { begin });
  }

  override readToDelimiter(delimiter: string): number {
    this.p = this.input.indexOf(delimiter, this.p + 2) + delimiter.length;
    return this.p;
  }

  #nextMarkup(): number {
    this.#opening.lastIndex = this.p;
    for (let match = this.#opening.exec(this.input); match; match = this.#opening.exec(this.input)) {
      if (match.index + 2 <= this.#lastClosing[match[0] === "{{" ? "{{" : "{%"]) return match.index;
    }
    return this.N;
  }
}

const BLOCK_TAG = /\{%-?\s*(end)?(if|unless|case|for|tablerow|capture|comment|highlight|raw)\b/g;

/** The blocks that are still open at the end of the text, from the innermost. */
export function openBlocks(text: string): { name: string; at: number }[] {
  const open: { name: string; at: number }[] = [];
  for (const { 1: end, 2: name = "", index } of text.matchAll(BLOCK_TAG)) {
    const current = open.at(-1)?.name;
    const isHidden = current === "raw" || (current === "comment" && name !== "comment");
    if (end && name === current) open.pop();
    else if (!end && !isHidden) open.push({ name, at: index });
  }
  return open.reverse();
}
