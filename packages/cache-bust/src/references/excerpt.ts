/** A way to escape characters: a global pattern that matches one escape, and what that stands for. */
export type Escapes = readonly [pattern: RegExp, decode: (escaped: string) => string];

const NOT_ASCII = /[\x80-\uffff]+/g;

/**
 * A piece of a source that remembers where each character came from, through any layers of escapes.
 * That is how `caf&eacute;%20menu.png` can gain a hash while every other byte stays.
 */
export class Excerpt {
  readonly text: string;
  /** The offset in the source of the character at `index`, or of the end. */
  readonly offset: (index: number) => number;
  /** Present while `text` is that of a `View`, in which what is not ASCII is still undecoded bytes. */
  readonly #decodeBytes: Escapes[1] | undefined;

  constructor(text: string, decodeBytes?: Escapes[1], offset = (index: number): number => index) {
    this.text = text;
    this.offset = offset;
    this.#decodeBytes = decodeBytes;
  }

  slice(start: number, end = this.text.length): Excerpt {
    return new Excerpt(this.text.slice(start, end), this.#decodeBytes, (index) => this.offset(start + index));
  }

  /** The real text of pieces that were cut from `text`. Quicker than `decode`, since it keeps no offsets. */
  realText(pieces = this.text): string {
    return this.#decodeBytes?.(pieces) ?? pieces;
  }

  /** Real text, with these layers undone in turn. */
  decode(...layers: Escapes[]): Excerpt {
    let excerpt = new Excerpt(this.text, undefined, this.offset);
    if (this.#decodeBytes) excerpt = excerpt.#undo([NOT_ASCII, this.#decodeBytes]);
    for (const layer of layers) excerpt = excerpt.#undo(layer);
    return excerpt;
  }

  #undo([pattern, decode]: Escapes): Excerpt {
    if (this.text.search(pattern) === -1) return this;
    const origins: number[] = [];
    let copied = 0;
    const text = this.text.replace(pattern, (escaped: string, at: number) => {
      const decoded = decode(escaped);
      while (copied < at) origins.push(copied++);
      // A match may run on past the escape, as in "&#233tude". The letters after it map to their own offsets.
      let plain = 0;
      while (plain < decoded.length - 1 && decoded.at(-1 - plain) === escaped.at(-1 - plain)) plain++;
      for (let unit = plain; unit < decoded.length; unit++) origins.push(at);
      copied = at + escaped.length - plain;
      return decoded;
    });
    return new Excerpt(text, undefined, (index) => this.offset(origins[index] ?? copied + index - origins.length));
  }
}
