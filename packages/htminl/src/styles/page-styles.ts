import { unescapeAttribute } from "@tools/core/html/attributes";
import type { Attribute, StartTag } from "@tools/core/html/tokens";
import { defaultTraits, HYDRATED_ATTRIBUTES, HYDRATED_IDS, PRESERVING_CLASS } from "./defaults.ts";
import { Rules } from "./rules.ts";
import { keyName } from "./selectors.ts";
import { INLINE, OUT_OF_FLOW, PRESERVES, type Traits } from "./traits.ts";

/** What an attribute gives its element, whatever its value. */
const ATTRIBUTE_TRAITS: readonly (readonly [name: string, traits: Traits])[] = [
  ["hidden", OUT_OF_FLOW],
  ["popover", OUT_OF_FLOW],
  // It is drawn among other neighbours than those it has in the source.
  ["slot", INLINE],
  ["contenteditable", PRESERVES],
  ["xml:space", PRESERVES],
  ...HYDRATED_ATTRIBUTES.map((name) => [name, PRESERVES] as const),
];

function remembered<Key, Value>(memory: Map<Key, Value>, key: Key, value: Value): Value {
  memory.set(key, value);
  return value;
}

/** The traits of the elements of one page, before inheritance. */
export class PageStyles {
  readonly #source: string;
  readonly #rules: readonly Rules[];
  readonly #guesses: boolean;
  readonly #byTag = new Map<string, { html: Traits; rules: Traits; byClass: Map<string, Traits> }>();
  readonly #byAttribute = new Map<string, Traits>();
  readonly #byStyle = new Map<string, Traits>();

  /** `guesses`: the rules may not be all, so go by the class names of frameworks too. */
  constructor(source: string, rules: readonly Rules[], guesses: boolean) {
    this.#source = source;
    this.#rules = rules;
    this.#guesses = guesses;
  }

  /** Whether a selector could tell `disabled="disabled"` from `disabled`. */
  testsValueOf(attribute: string): boolean {
    return this.#rules.some(({ testedValues }) => testedValues.has(attribute));
  }

  get testsCodeType(): boolean {
    return this.#rules.some(({ testsCodeType }) => testsCodeType);
  }

  /** `tag` is undefined for an element that the parser implies. */
  traitsOf(name: string, tag: StartTag | undefined): Traits {
    const known = this.#byTag.get(name) ?? this.#learnTag(name);
    if (tag === undefined) return known.html | known.rules;
    let traits = known.rules | (tag.namespace === "html" ? known.html : defaultTraits(name, tag.namespace));
    for (const attribute of tag.attributes) {
      traits |= this.#byAttribute.get(attribute.name) ?? this.#learnAttribute(attribute.name);
      if (attribute.name === "class") {
        const list = this.#valueOf(attribute);
        traits |= known.byClass.get(list) ?? remembered(known.byClass, list, this.#classTraits(name, list));
      } else if (attribute.name === "id") traits |= this.#idTraits(this.#valueOf(attribute));
      else if (attribute.name === "style") traits |= this.#styleTraits(this.#valueOf(attribute));
      else if (attribute.name === "align" && name === "table") traits |= OUT_OF_FLOW;
    }
    return traits;
  }

  #valueOf({ valueStart, valueEnd }: Attribute): string {
    return this.#source.slice(valueStart, valueEnd);
  }

  #lookUp(key: string): Traits {
    let traits = 0;
    for (const rules of this.#rules) traits |= rules.traits.get(key) ?? 0;
    return traits;
  }

  #learnTag(name: string): { html: Traits; rules: Traits; byClass: Map<string, Traits> } {
    const rules = this.#lookUp("*") | this.#lookUp(keyName(name)) | (name === "astro-island" ? PRESERVES : 0);
    return remembered(this.#byTag, name, { html: defaultTraits(name, "html"), rules, byClass: new Map() });
  }

  #learnAttribute(name: string): Traits {
    const own = ATTRIBUTE_TRAITS.find(([known]) => known === name)?.[1] ?? 0;
    return remembered(this.#byAttribute, name, own | this.#lookUp(`[${keyName(name)}]`));
  }

  #classTraits(tagName: string, written: string): Traits {
    const list = keyName(unescapeAttribute(written));
    let traits = this.#guesses && PRESERVING_CLASS.test(list) ? PRESERVES : 0;
    for (const name of list.split(/[ \t\n\f\r]+/)) {
      traits |= this.#lookUp(`.${name}`) | this.#lookUp(`${keyName(tagName)}.${name}`);
      if (name === "mermaid") traits |= PRESERVES;
    }
    return traits;
  }

  #idTraits(written: string): Traits {
    return this.#lookUp(`#${keyName(unescapeAttribute(written))}`) | (HYDRATED_IDS.test(written) ? PRESERVES : 0);
  }

  #styleTraits(written: string): Traits {
    const known = this.#byStyle.get(written);
    return (
      known ?? remembered(this.#byStyle, written, new Rules().read(unescapeAttribute(written)).traits.get("*") ?? 0)
    );
  }
}
