const LARGEST_KEPT = 8 * 1024 * 1024;

/** Memory that is lent out again for each file. Fresh memory would cost page faults, and set off the garbage collector. */
export class Scratch {
  #memory = Buffer.alloc(0);

  /** Valid until the next call. */
  borrow(size: number): Buffer {
    if (size > LARGEST_KEPT) return Buffer.allocUnsafeSlow(size);
    if (size > this.#memory.length) this.#memory = Buffer.allocUnsafeSlow(size);
    return this.#memory.subarray(0, size);
  }
}
