/** Past this, an array is not kept for the next page. */
const LONGEST_KEPT = 2 ** 21;

/** A typed array that serves one page after another. A new one for each page would cost page faults. */
export class Column<Values extends Uint8Array | Int32Array> {
  readonly #type: new (
    length: number,
  ) => Values;
  #values: Values;

  constructor(type: new (length: number) => Values) {
    this.#type = type;
    this.#values = new type(0);
  }

  /** At least `length` zeros. Valid until the next call. */
  zeros(length: number): Values {
    if (length > LONGEST_KEPT) return new this.#type(length);
    if (length > this.#values.length) this.#values = new this.#type(length);
    else this.#values.fill(0, 0, length);
    return this.#values;
  }
}
