import { keyOf } from "./keys.ts";
import type { AttributeTest, Combinator, Compound } from "./selectors.ts";
import type { StyleRule } from "./stylesheet.ts";
import type { Traits } from "./traits.ts";
import { type MayChange, widen } from "./widen.ts";

/** One compound, shared by all the selectors that are alike from their subjects up to it. */
export interface IndexedCompound {
  /** An element must have them all, and pass the tests. */
  keys: number[];
  tests: readonly AttributeTest[];
  /** The rules whose selectors end here, and their traits. */
  rules: StyleRule[];
  traits: Traits;
  /** The compounds that stand to its left in the others. */
  left: CompoundIndex[];
}

/** Compounds by their rarest key, so that an element meets only those that may match it. */
export class CompoundIndex {
  readonly combinator: Combinator;
  readonly byKey = new Map<number, IndexedCompound[]>();
  /** Those without a key, such as `*`. */
  readonly universal: IndexedCompound[] = [];
  readonly #byText = new Map<string, IndexedCompound>();

  constructor(combinator: Combinator) {
    this.combinator = combinator;
  }

  add({ tag, names, tests }: Compound): IndexedCompound {
    const text = JSON.stringify([tag, names, tests]);
    const known = this.#byText.get(text);
    if (known) return known;
    const keys = [...names, ...tests.map(({ name }) => `[${name}`), ...(tag === "" ? [] : [tag])].map(keyOf);
    const compound: IndexedCompound = { keys, tests, rules: [], traits: 0, left: [] };
    this.#byText.set(text, compound);
    // Nearly every element has a `class` attribute.
    const key = names.length === 0 && tag !== "" ? keys.at(-1) : keys[0];
    if (key === undefined) this.universal.push(compound);
    else if (this.byKey.has(key)) this.byKey.get(key)?.push(compound);
    else this.byKey.set(key, [compound]);
    return compound;
  }
}

const FILTER_SIZE = 1 << 14;

/**
 * Rules as a tree that is read from right to left, as browsers match them: `.a li` and `.b li` share their `li`, and
 * below it `.a` and `.b` are found by key. So the work for an element does not grow with the number of rules.
 */
export class RuleIndex {
  readonly subjects = new CompoundIndex(" ");
  /** Has a 1 for the low bits of each key in use. */
  readonly #filter = new Uint8Array(FILTER_SIZE);

  /** Without `mayChange`, nothing is known of an element's place, and only subjects count. */
  constructor(rules: readonly StyleRule[], mayChange?: MayChange) {
    for (const rule of rules) {
      const { compounds } = rule.selector;
      const widened = mayChange ? widen(compounds, mayChange) : widen(compounds.slice(0, 1), () => true);
      for (const selector of widened) this.#add(selector, rule);
    }
  }

  /** False if no rule has the key. */
  mayUse(key: number): boolean {
    return this.#filter[key & (FILTER_SIZE - 1)] === 1;
  }

  #add(selector: readonly Compound[], rule: StyleRule): void {
    let index = this.subjects;
    for (const [position, compound] of selector.entries()) {
      const indexed = index.add(compound);
      for (const key of indexed.keys) this.#filter[key & (FILTER_SIZE - 1)] = 1;
      if (position === selector.length - 1) {
        indexed.traits |= rule.traits;
        indexed.rules.push(rule);
        return;
      }
      const left = indexed.left.find(({ combinator }) => combinator === compound.combinator);
      index = left ?? new CompoundIndex(compound.combinator);
      if (!left) indexed.left.push(index);
    }
  }
}
