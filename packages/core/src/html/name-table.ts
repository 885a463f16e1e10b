/** Adds a byte to the hash of a name. Start from 0. */
export const hashByte = (hash: number, byte: number): number => (Math.imul(hash, 31) + byte) | 0;

/**
 * Numbers the names of one page's tags and attributes, so that later stages compare and look up numbers. A name is
 * found by its bytes, and becomes a string only the first time that it is seen.
 */
export class NameTable {
  /** By number, with ASCII letters in lower case. */
  readonly names: string[] = [];
  readonly #numbers = new Map<string, number>();
  /** For each hash, the name that last had it: its number, and the span where it was written. */
  readonly #recent = new Int32Array(3 * 256);

  /** The number of a name in lower case, which is added if it is new. */
  add(name: string): number {
    let number = this.#numbers.get(name);
    if (number === undefined) {
      number = this.names.push(name) - 1;
      this.#numbers.set(name, number);
    }
    return number;
  }

  /** The number of a name in lower case, or -1 if the page does not have it. */
  find(name: string): number {
    return this.#numbers.get(name) ?? -1;
  }

  /** The number of the name that is written from `start` to `end`. `hash` is that of its bytes. */
  read(text: string, bytes: Uint8Array, start: number, end: number, hash: number): number {
    const recent = this.#recent;
    const slot = 3 * ((hash ^ (hash >>> 8)) & 255);
    let known = recent[slot + 1] as number;
    if ((recent[slot + 2] as number) - known === end - start) {
      let at = start;
      // Bytes beyond ASCII may stand for different characters.
      while (at < end && bytes[at] === bytes[known++] && (bytes[at] as number) < 0x80) at++;
      if (at === end) return recent[slot] as number;
    }
    const number = this.add(text.slice(start, end).replace(/[A-Z]+/g, (letters) => letters.toLowerCase()));
    recent[slot] = number;
    recent[slot + 1] = start;
    recent[slot + 2] = end;
    return number;
  }

  clear(): void {
    this.names.length = 0;
    this.#numbers.clear();
    this.#recent.fill(0);
  }
}
