import { Cache } from "../cache.ts";
import { RuleIndex } from "./rule-index.ts";
import type { Stylesheet } from "./stylesheet.ts";
import type { MayChange } from "./widen.ts";

/** What `widen` may ask about the selectors of a stylesheet, where the answer makes a difference. */
function namesIn({ rules }: Stylesheet): string[] {
  const names = new Set<string>();
  for (const { selector } of rules) {
    // Most rules are for one class or tag, and stay as they are whatever scripts do.
    const [subject, context] = selector.compounds;
    if (subject && !context && subject.names.length <= 1 && subject.tests.length === 0) continue;
    for (const compound of selector.compounds) {
      for (const name of [...compound.names, ...compound.tests.map((test) => `[${test.name}`)]) names.add(name);
      if (compound !== subject && compound.tag !== "") names.add(compound.tag);
    }
  }
  return ["*", ...names];
}

/** Builds an index for each set of stylesheets and scripts. A site has few, since its pages share their templates. */
export class RuleIndexes {
  readonly #known = new WeakMap<Stylesheet, { id: number; names: string[] }>();
  #lastId = 0;
  readonly #indexes = new Cache<RuleIndex>(50_000);

  /** Without `mayChange`, only the subjects of selectors count. */
  get(stylesheets: readonly Stylesheet[], mayChange?: MayChange): RuleIndex {
    const withRules = stylesheets.filter(({ rules }) => rules.length > 0);
    const described = withRules.map((stylesheet) => this.#describe(stylesheet));
    const changing = mayChange && new Set(described.flatMap(({ names }) => names.filter(mayChange)));
    const key = `${described.map(({ id }) => id)} ${changing ? [...changing] : "subjects only"}`;
    return this.#indexes.get(key, () => {
      const rules = withRules.flatMap(({ rules }) => rules);
      return new RuleIndex(rules, changing && ((name) => changing.has(name)));
    });
  }

  #describe(stylesheet: Stylesheet): { id: number; names: string[] } {
    const known = this.#known.get(stylesheet) ?? { id: ++this.#lastId, names: namesIn(stylesheet) };
    this.#known.set(stylesheet, known);
    return known;
  }
}
