import { unescapeAttribute } from "@tools/core/html/attributes";
import type { TokenTable } from "@tools/core/html/token-table";
import { Cache } from "../cache.ts";
import { FOREIGN } from "../tree/elements.ts";
import { NONE, type TreeTable } from "../tree/tree-table.ts";
import { ATTRIBUTE_TRAITS, defaultTraits, PRESERVING_CLASS } from "./defaults.ts";
import { parseStylesheet } from "./stylesheet.ts";
import { PRESERVES, type Traits } from "./traits.ts";

const styleAttributes = new Cache<Traits>();

function styleTraits(written: string): Traits {
  return styleAttributes.get(written, () =>
    parseStylesheet(unescapeAttribute(written), "").rules.reduce((all, { traits }) => all | traits, 0),
  );
}

type ValueTraits = (written: string) => Traits;

const editableTraits: ValueTraits = (value) => (value.toLowerCase() === "false" ? 0 : PRESERVES);
const guessedTraits: ValueTraits = (classes) => (PRESERVING_CLASS.test(classes) ? PRESERVES : 0);

function attributeTraits(name: string): ValueTraits | undefined {
  if (name === "style") return styleTraits;
  if (name === "contenteditable") return editableTraits;
  const traits = ATTRIBUTE_TRAITS.get(name);
  return traits === undefined ? undefined : () => traits;
}

const attributeTraitsWithGuesses = (name: string): ValueTraits | undefined =>
  name === "class" ? guessedTraits : attributeTraits(name);
const htmlTraits = (name: string): Traits => defaultTraits(name, "html");

/** What an element's tag gives it, with no stylesheet: a browser's defaults, and attributes such as `style`. */
export class OwnTraits {
  readonly #tokens: TokenTable;
  readonly #tree: TreeTable;
  /** Both by name. */
  readonly #defaults: readonly Traits[];
  readonly #attributes: readonly (ValueTraits | undefined)[];

  /** `guesses`: some rules are unknown, so go by the class names of frameworks too. */
  constructor(tokens: TokenTable, tree: TreeTable, guesses: boolean) {
    this.#tokens = tokens;
    this.#tree = tree;
    this.#defaults = tokens.mapNames(htmlTraits);
    this.#attributes = tokens.mapNames(guesses ? attributeTraitsWithGuesses : attributeTraits);
  }

  of(element: number, tag: number): Traits {
    const tokens = this.#tokens;
    let traits =
      (this.#tree.categories[element] as number) & FOREIGN
        ? defaultTraits(tokens.nameOf(tag), tokens.namespaceOf(tag))
        : (this.#defaults[this.#tree.name[element] as number] as number);
    if (tag === NONE) return traits;
    const end = tokens.firstAttribute[tag + 1] as number;
    for (let attribute = tokens.firstAttribute[tag] as number; attribute < end; attribute++) {
      const traitsOf = this.#attributes[tokens.attributeName[attribute] as number];
      if (traitsOf !== undefined) traits |= traitsOf(tokens.writtenValue(attribute));
    }
    return traits;
  }
}
