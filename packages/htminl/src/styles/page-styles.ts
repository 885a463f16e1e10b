import { unescapeAttribute } from "@tools/core/html/attributes";
import type { Attribute, StartTag } from "@tools/core/html/tokens";
import type { Element } from "../tree/open-elements.ts";
import { ATTRIBUTE_TRAITS, defaultTraits, HYDRATED_ID, PRESERVING_CLASS } from "./defaults.ts";
import type { Landmark, Landmarks } from "./landmarks.ts";
import { Rules } from "./rules.ts";
import { keyName } from "./selectors.ts";
import { PRESERVES, type Traits } from "./traits.ts";

/** What a list of classes gives an element of one name. */
interface ClassStyle {
  traits: Traits;
  landmarks: Landmark[];
}

/** What all elements of one name get. */
interface TagStyle {
  htmlDefault: Traits;
  traits: Traits;
  scoped: { landmark: Landmark; traits: Traits }[];
  byClass: Map<string, ClassStyle>;
}

/** Event handlers, and the attributes through which libraries take code or class names. */
const HOLDS_CODE = /^(?:on|[@:_[(]|(?:data|x|v|hx|ng)-)/;

function remembered<Key, Value>(memory: Map<Key, Value>, key: Key, value: Value): Value {
  memory.set(key, value);
  return value;
}

/** The traits of the elements of one page, before inheritance. */
export class PageStyles {
  readonly #source: string;
  readonly #rules: readonly Rules[];
  readonly #landmarks: Landmarks;
  readonly #guesses: boolean;
  readonly #byTag = new Map<string, TagStyle>();
  readonly #byAttribute = new Map<string, { traits: Traits; holdsCode: boolean }>();
  readonly #byStyle = new Map<string, Traits>();

  /** `guesses`: the rules may not be all, so go by the class names of frameworks too. */
  constructor(source: string, rules: readonly Rules[], landmarks: Landmarks, guesses: boolean) {
    this.#source = source;
    this.#rules = rules;
    this.#landmarks = landmarks;
    this.#guesses = guesses;
  }

  /** Whether a selector could tell `disabled="disabled"` from `disabled`. */
  testsValueOf(attribute: string): boolean {
    return this.#rules.some(({ testedValues }) => testedValues.has(attribute));
  }

  get testsCodeType(): boolean {
    return this.#rules.some(({ testsCodeType }) => testsCodeType);
  }

  /** `tag` is undefined if the parser implied the element. Its landmarks hold while `holder` is open. */
  traitsOf(name: string, tag: StartTag | undefined, holder: Element): Traits {
    const style = this.#byTag.get(name) ?? this.#learnTag(name);
    let traits =
      style.traits | (tag && tag.namespace !== "html" ? defaultTraits(name, tag.namespace) : style.htmlDefault);
    for (const scoped of style.scoped) if (scoped.landmark.applies) traits |= scoped.traits;
    if (tag) for (const attribute of tag.attributes) traits |= this.#attributeTraits(name, style, attribute, holder);
    return traits;
  }

  #attributeTraits(tagName: string, { byClass }: TagStyle, attribute: Attribute, holder: Element): Traits {
    const { name } = attribute;
    const { traits, holdsCode } = this.#byAttribute.get(name) ?? this.#learnAttribute(name);
    if (name === "class") {
      const list = this.#valueOf(attribute);
      const style = byClass.get(list) ?? remembered(byClass, list, this.#classStyle(tagName, list));
      for (const landmark of style.landmarks) landmark.foundOn(holder);
      return traits | style.traits;
    }
    if (name === "id") return traits | this.#idTraits(this.#valueOf(attribute), holder);
    if (name === "style") return traits | this.#styleTraits(this.#valueOf(attribute));
    if (holdsCode) this.#landmarks.scripts.inline.add(unescapeAttribute(this.#valueOf(attribute)));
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

  #learnTag(name: string): TagStyle {
    const style: TagStyle = { htmlDefault: defaultTraits(name, "html"), traits: 0, scoped: [], byClass: new Map() };
    for (const key of ["*", keyName(name)]) {
      style.traits |= this.#lookUp(key);
      for (const { scoped } of this.#rules) {
        for (const [landmark, traits] of scoped.get(key) ?? [])
          style.scoped.push({ landmark: this.#landmarks.get(landmark), traits });
      }
    }
    return remembered(this.#byTag, name, style);
  }

  #learnAttribute(name: string): { traits: Traits; holdsCode: boolean } {
    const traits = (ATTRIBUTE_TRAITS.get(name) ?? 0) | this.#lookUp(`[${keyName(name)}]`);
    return remembered(this.#byAttribute, name, { traits, holdsCode: HOLDS_CODE.test(name) });
  }

  #classStyle(tagName: string, written: string): ClassStyle {
    const list = keyName(unescapeAttribute(written));
    const style: ClassStyle = { traits: this.#guesses && PRESERVING_CLASS.test(list) ? PRESERVES : 0, landmarks: [] };
    for (const name of list.split(/[ \t\n\f\r]+/)) {
      const key = `.${name}`;
      style.traits |= this.#lookUp(key) | this.#lookUp(keyName(tagName) + key) | (name === "mermaid" ? PRESERVES : 0);
      const landmark = this.#landmarks.find(key);
      if (landmark) style.landmarks.push(landmark);
    }
    return style;
  }

  #idTraits(written: string, holder: Element): Traits {
    const key = `#${keyName(unescapeAttribute(written))}`;
    this.#landmarks.find(key)?.foundOn(holder);
    return this.#lookUp(key) | (HYDRATED_ID.test(written) ? PRESERVES : 0);
  }

  #styleTraits(written: string): Traits {
    const known = this.#byStyle.get(written);
    return (
      known ?? remembered(this.#byStyle, written, new Rules().read(unescapeAttribute(written)).traits.get("*") ?? 0)
    );
  }
}
