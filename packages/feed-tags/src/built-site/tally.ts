/** Counts how often each text is met. */
export class Tally {
  readonly #counts = new Map<string, number>();

  static of(texts: Iterable<string | undefined>): Tally {
    const tally = new Tally();
    for (const text of texts) tally.add(text);
    return tally;
  }

  add(text: string | undefined, times = 1): void {
    if (text !== undefined) this.#counts.set(text, this.count(text) + times);
  }

  count(text: string | undefined): number {
    return text === undefined ? 0 : (this.#counts.get(text) ?? 0);
  }

  /** Of equals, the first. Nothing if none was met `atLeast` times. */
  commonest(atLeast = 1): string | undefined {
    let best: string | undefined;
    for (const [text, count] of this.#counts) if (count >= atLeast && count > this.count(best)) best = text;
    return best;
  }
}
