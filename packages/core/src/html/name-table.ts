const SLOTS = 512;

/** A slice would keep its whole page in memory. As a property's key it is copied, and then compares by its address. */
const intern = (name: string): string => Object.keys({ [name]: true })[0] as string;

/**
 * Numbers the names of one page's tags and attributes, so that later stages compare and look up numbers.
 *
 * A name is found by its length and its last eight bytes, which the scanner gathers in two integers as it reads. For
 * nearly all names that is the whole name, so finding one takes no string and no second look at its bytes.
 */
export class NameTable {
  /** By number, with ASCII letters in lower case. */
  readonly names: string[] = [];
  readonly #numbers = new Map<string, number>();
  /** A hash table with four integers in each slot: a name's two, its length, and its number on this page or -1. */
  readonly #slots = new Int32Array(4 * SLOTS);
  /** By slot. They outlast the page, since the next one has much the same names. */
  readonly #spellings = new Map<number, { written: string; lowerCase: string }>();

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

  /** The number of the name from `start` to `end`. `last` has its last four bytes, and `before` the four before those. */
  read(text: string, start: number, end: number, before: number, last: number): number {
    const slots = this.#slots;
    const slot = (Math.imul(last ^ (before << 3), 0x9e3779b1) >>> 23) << 2;
    const number = slots[slot + 3] as number;
    const isWhole = end - start <= 8 && ((before | last) & 0x80808080) === 0;
    if (
      slots[slot] === last &&
      slots[slot + 1] === before &&
      slots[slot + 2] === end - start &&
      isWhole &&
      number >= 0
    ) {
      return number;
    }
    return this.#search(slot, text.slice(start, end), before, last);
  }

  #search(first: number, name: string, before: number, last: number): number {
    const slots = this.#slots;
    if (this.#spellings.size >= SLOTS / 2) {
      this.#spellings.clear();
      slots.fill(0);
    }
    let slot = first;
    let spelling = this.#spellings.get(slot);
    while (spelling !== undefined && spelling.written !== name) {
      slot = (slot + 4) % slots.length;
      spelling = this.#spellings.get(slot);
    }
    if (spelling === undefined) {
      const lowerCase = intern(name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()));
      spelling = { written: intern(name), lowerCase };
      this.#spellings.set(slot, spelling);
      slots.set([last, before, name.length, -1], slot);
    }
    if ((slots[slot + 3] as number) < 0) slots[slot + 3] = this.add(spelling.lowerCase);
    return slots[slot + 3] as number;
  }

  clear(): void {
    this.names.length = 0;
    this.#numbers.clear();
    for (const slot of this.#spellings.keys()) this.#slots[slot + 3] = -1;
  }
}
