/** Remembers what pages share. It starts afresh when it is full, so that memory does not grow with the site. */
export class Cache<Value> {
  readonly #values = new Map<string, Value>();
  readonly #capacity: number;
  #size = 0;

  /** `capacity` counts the characters of the keys, and a thousand more for each entry. */
  constructor(capacity = 4_000_000) {
    this.#capacity = capacity;
  }

  get(key: string, make: (key: string) => Value): Value {
    const known = this.#values.get(key);
    if (known !== undefined || this.#values.has(key)) return known as Value;
    // A slice of a page keeps all of that page in memory. So `make` gets a copy, and must build its value from that.
    const copy = ` ${key}`.slice(1);
    const value = make(copy);
    if (this.#size > this.#capacity) {
      this.#values.clear();
      this.#size = 0;
    }
    this.#values.set(copy, value);
    this.#size += key.length + 1000;
    return value;
  }
}

/** A function of a name that works out each answer once. */
export function cached<Value>(valueFor: (name: string) => Value): (name: string) => Value {
  const cache = new Cache<Value>();
  return (name) => cache.get(name, valueFor);
}
