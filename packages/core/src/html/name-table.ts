const SLOTS = 1024;
/** Past this many names, the next page starts afresh. */
const MOST_KEPT = 400;

/** A slice would keep its whole page in memory. As a property's key it is copied, and then compares by its address. */
const intern = (name: string): string => Object.keys({ [name]: true })[0] as string;

/**
 * Numbers the names of tags and attributes, so that later stages compare and look up numbers. The numbers outlast a
 * page, since the next one has much the same names.
 *
 * A name is found by its length and its last eight bytes, which the scanner gathers in two integers as it reads. For
 * nearly all names that is the whole name, so finding one takes no string and no second look at its bytes.
 */
export class NameTable {
  /** By number, with ASCII letters in lower case. */
  readonly names: string[] = [];
  readonly #numbers = new Map<string, number>();
  /** A hash table with four integers in each slot: a name's two, its length (0 if the slot is free) and its number. */
  readonly #slots = new Int32Array(4 * SLOTS);
  /** By slot, the name as it was written. */
  readonly #spellings = new Map<number, string>();
  #mapped = new WeakMap<(name: string) => unknown, unknown[]>();

  /** The number of a name in lower case, which is added if it is new. */
  add(name: string): number {
    let number = this.#numbers.get(name);
    if (number === undefined) {
      number = this.names.push(name) - 1;
      this.#numbers.set(name, number);
    }
    return number;
  }

  /** The number of a name in lower case, or -1 if it has none. */
  find(name: string): number {
    return this.#numbers.get(name) ?? -1;
  }

  /** A value for each name, by its number. A function is asked about a name only once. */
  map<Value>(valueFor: (name: string) => Value): readonly Value[] {
    let values = this.#mapped.get(valueFor) as Value[] | undefined;
    if (values === undefined) {
      values = [];
      this.#mapped.set(valueFor, values);
    }
    while (values.length < this.names.length) values.push(valueFor(this.names[values.length] as string));
    return values;
  }

  /** The number of the name from `start` to `end`. `last` has its last four bytes, and `before` the four before those. */
  read(text: string, start: number, end: number, before: number, last: number): number {
    const slots = this.#slots;
    const length = end - start;
    const isWhole = length <= 8 && ((before | last) & 0x80808080) === 0;
    let slot = (Math.imul(last ^ (before << 3), 0x9e3779b1) >>> 22) << 2;
    for (; slots[slot + 2] !== 0; slot = (slot + 4) & (4 * SLOTS - 1)) {
      if (slots[slot] !== last || slots[slot + 1] !== before || slots[slot + 2] !== length) continue;
      if (isWhole || this.#isSpelled(slot, text, start)) return slots[slot + 3] as number;
    }
    return this.#fill(slot, text.slice(start, end), before, last);
  }

  #isSpelled(slot: number, text: string, start: number): boolean {
    return text.startsWith(this.#spellings.get(slot) as string, start);
  }

  #fill(slot: number, written: string, before: number, last: number): number {
    const number = this.add(intern(written.replace(/[A-Z]+/g, (letters) => letters.toLowerCase())));
    this.#spellings.set(slot, intern(written));
    this.#slots.set([last, before, written.length, number], slot);
    if (this.#spellings.size > SLOTS / 2) this.#freeSlots();
    return number;
  }

  #freeSlots(): void {
    this.#spellings.clear();
    this.#slots.fill(0);
  }

  /** Call it between pages, so that one page with very many names does not slow all that follow. */
  trim(): void {
    if (this.names.length <= MOST_KEPT) return;
    this.names.length = 0;
    this.#numbers.clear();
    this.#mapped = new WeakMap();
    this.#freeSlots();
  }
}
