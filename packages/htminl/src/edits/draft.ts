/** Marks a place that is left out. Unicode reserves it for such private use, so real pages do not hold it. */
const GAP = 0xffff;

/**
 * A copy of a page that is edited in place, in any order and by the offsets of the source. Nothing can be put in that
 * is longer than what it replaces, which is why no page grows.
 */
export class Draft {
  readonly #bytes: Buffer;
  readonly #units: Uint16Array;

  static canHold(source: string): boolean {
    return !source.includes(String.fromCharCode(GAP));
  }

  constructor(source: string) {
    this.#bytes = Buffer.allocUnsafeSlow(source.length * 2);
    this.#bytes.write(source, "utf16le");
    this.#units = new Uint16Array(this.#bytes.buffer);
  }

  erase(start: number, end: number): void {
    // Most spans are a few characters long, too short to repay a call of `fill`.
    for (let at = start; at < end; at++) this.#units[at] = GAP;
  }

  set(at: number, code: number): void {
    this.#units[at] = code;
  }

  /** Does nothing unless `text` is shorter than the span. Returns whether it is. */
  shorten(start: number, end: number, text: string): boolean {
    if (text.length >= end - start) return false;
    for (let at = 0; at < text.length; at++) this.#units[start + at] = text.charCodeAt(at);
    this.erase(start + text.length, end);
    return true;
  }

  /** The edited page. The draft is spent afterwards. */
  finish(): string {
    const units = this.#units;
    let length = 0;
    for (let at = 0; at < units.length; at++) {
      const unit = units[at] as number;
      if (unit !== GAP) units[length++] = unit;
    }
    return this.#bytes.toString("utf16le", 0, length * 2);
  }
}
