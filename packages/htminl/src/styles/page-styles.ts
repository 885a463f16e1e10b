import { unescapeAttribute } from "@tools/core/html/attributes";
import type { Attribute, StartTag } from "@tools/core/html/tokens";
import { ATTRIBUTE_TRAITS, defaultTraits, HYDRATED_ID, PRESERVING_CLASS } from "./defaults.ts";
import type { Landmark, Landmarks, OwnStyle } from "./landmarks.ts";
import { Rules } from "./rules.ts";
import { keyName } from "./selectors.ts";
import { PRESERVES, type Traits } from "./traits.ts";

/** What an id or a list of classes gives an element of one name. */
interface NamedStyle {
  traits: Traits;
  landmarks: Landmark[];
}

/** What all elements of one name get. */
interface TagStyle {
  htmlDefault: Traits;
  traits: Traits;
  scoped: { landmark: Landmark; traits: Traits }[];
  byClass: Map<string, NamedStyle>;
  last: { list: string; style: NamedStyle } | undefined;
}

/** Event handlers, and the attributes through which libraries take code or class names. */
const HOLDS_CODE = /^(?:on|[@:_[(]|(?:data|x|v|hx|ng)-)/;

const NONE: readonly never[] = [];

function add(style: OwnStyle, { traits, landmarks }: NamedStyle): void {
  style.traits |= traits;
  if (landmarks.length > 0) style.landmarks = [...style.landmarks, ...landmarks];
}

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

  /** `tag` is undefined if the parser implied the element. */
  styleOf(name: string, tag?: StartTag): OwnStyle {
    const common = this.#byTag.get(name) ?? this.#learnTag(name);
    const { htmlDefault, traits, scoped } = common;
    const given = tag && tag.namespace !== "html" ? defaultTraits(name, tag.namespace) : htmlDefault;
    const style: OwnStyle = { traits: traits | given, scoped, landmarks: NONE };
    for (const attribute of tag?.attributes ?? NONE) {
      const { traits, holdsCode } = this.#byAttribute.get(attribute.name) ?? this.#learnAttribute(attribute.name);
      style.traits |= traits;
      if (holdsCode) this.#landmarks.scripts.inline.add(unescapeAttribute(this.#valueOf(attribute)));
      else if (attribute.name === "style") style.traits |= this.#styleTraits(this.#valueOf(attribute));
      else if (attribute.name === "id") add(style, this.#idStyle(this.#valueOf(attribute)));
      else if (attribute.name === "class") add(style, this.#knownClassStyle(name, common, this.#valueOf(attribute)));
    }
    return style;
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
    const style: TagStyle = {
      htmlDefault: defaultTraits(name, "html"),
      traits: 0,
      scoped: [],
      byClass: new Map(),
      last: undefined,
    };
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

  #knownClassStyle(tagName: string, common: TagStyle, list: string): NamedStyle {
    // Links that differ only in their address come in long rows, and comparing is quicker than hashing.
    if (common.last?.list !== list) {
      const style = common.byClass.get(list) ?? remembered(common.byClass, list, this.#classStyle(tagName, list));
      common.last = { list, style };
    }
    return common.last.style;
  }

  #classStyle(tagName: string, written: string): NamedStyle {
    const list = keyName(unescapeAttribute(written));
    const style: NamedStyle = { traits: this.#guesses && PRESERVING_CLASS.test(list) ? PRESERVES : 0, landmarks: [] };
    for (const name of list.split(/[ \t\n\f\r]+/)) {
      const key = `.${name}`;
      style.traits |= this.#lookUp(key) | this.#lookUp(keyName(tagName) + key) | (name === "mermaid" ? PRESERVES : 0);
      const landmark = this.#landmarks.find(key);
      if (landmark) style.landmarks.push(landmark);
    }
    return style;
  }

  #idStyle(written: string): NamedStyle {
    const key = `#${keyName(unescapeAttribute(written))}`;
    const landmark = this.#landmarks.find(key);
    const traits = this.#lookUp(key) | (HYDRATED_ID.test(written) ? PRESERVES : 0);
    return { traits, landmarks: landmark ? [landmark] : [] };
  }

  #styleTraits(written: string): Traits {
    const known = this.#byStyle.get(written);
    return (
      known ?? remembered(this.#byStyle, written, new Rules().read(unescapeAttribute(written)).traits.get("*") ?? 0)
    );
  }
}
