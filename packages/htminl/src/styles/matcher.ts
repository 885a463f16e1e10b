import { SPACE } from "@tools/core/html/ascii";
import { unescapeAttribute } from "@tools/core/html/attributes";
import { grown, HAS_AMPERSAND, type TokenTable } from "@tools/core/html/token-table";
import { AttributeAction } from "css-what";
import { NONE, type TreeTable } from "../tree/tree-table.ts";
import { extendKey, fold, keyOf } from "./keys.ts";
import type { CompoundIndex, IndexedCompound, RuleIndex } from "./rule-index.ts";
import type { AttributeTest } from "./selectors.ts";
import type { StyleRule } from "./stylesheet.ts";
import type { Traits } from "./traits.ts";

const CLASS = keyOf(".");
const ID = keyOf("#");
const attributeKeyOf = (name: string): number => keyOf(`[${name}`);

/** Real pages take few, but n rules such as `.aN ~ .bN` on n siblings would take n². */
const STEPS_PER_ELEMENT = 200;

/** Errs towards a match: every word of the value may come first or last, as a script may add and remove classes. */
function passes({ action, value }: AttributeTest, actual: string): boolean {
  const padded = ` ${fold(actual).replace(/\s/g, " ")} `;
  const wanted = value.replace(/\s/g, " ");
  if (action === AttributeAction.Start || action === AttributeAction.Hyphen) return padded.includes(` ${wanted}`);
  if (action === AttributeAction.End) return padded.includes(`${wanted} `);
  if (action === AttributeAction.Equals || action === AttributeAction.Element) return padded.includes(` ${wanted} `);
  return action !== AttributeAction.Any || padded.includes(wanted);
}

/** Matches the rules of an index on the elements of one page. */
export class Matcher {
  readonly #index: RuleIndex;
  readonly #tokens: TokenTable;
  readonly #tree: TreeTable;
  /** By name, its key as a tag and as an attribute. */
  readonly #tagKeys: readonly number[];
  readonly #attributeKeys: readonly number[];
  readonly #class: number;
  readonly #id: number;
  /** The keys of the elements being matched: the subject's, then those of one element for each compound to its left. */
  #keys = new Int32Array(16);
  #keyCount = 0;
  /** For a descendant or sibling combinator, what each element gave, together with all those before it. */
  readonly #found = new Map<CompoundIndex, Map<number, Traits>>();
  readonly #mayGiveUp: boolean;
  #stepsLeft: number;
  #onMatch: ((compound: IndexedCompound) => void) | undefined;

  /** `mayGiveUp`: a simpler index can take over if this one takes too many steps. */
  constructor(index: RuleIndex, tokens: TokenTable, tree: TreeTable, mayGiveUp: boolean) {
    this.#mayGiveUp = mayGiveUp;
    this.#index = index;
    this.#tokens = tokens;
    this.#tree = tree;
    this.#tagKeys = tokens.mapNames(keyOf);
    this.#attributeKeys = tokens.mapNames(attributeKeyOf);
    this.#class = tokens.nameIndex("class");
    this.#id = tokens.nameIndex("id");
    this.#stepsLeft = STEPS_PER_ELEMENT * (tree.elementCount + 1000);
  }

  /** Whether the page has taken far more steps than its size explains. */
  get isExhausted(): boolean {
    return this.#stepsLeft < 0 && this.#mayGiveUp;
  }

  /** What the rules might give an element, if it has the attributes of `tag`. */
  traitsOf(element: number, tag: number): Traits {
    return this.#match(this.#index.subjects, element, tag);
  }

  /** The first rule that might give an element one of the traits. */
  ruleBehind(element: number, traits: Traits): StyleRule | undefined {
    let found: StyleRule | undefined;
    this.#found.clear();
    this.#onMatch = ({ rules }) => {
      found ??= rules.find((rule) => rule.traits & traits);
    };
    this.traitsOf(element, this.#tree.startTag[element] as number);
    this.#onMatch = undefined;
    return found;
  }

  #match(index: CompoundIndex, element: number, tag: number): Traits {
    const first = this.#keyCount;
    this.#readKeys(element, tag);
    let traits = index.universal.length > 0 ? this.#matchEach(index.universal, element, tag, first) : 0;
    for (let at = first; at < this.#keyCount; at++) {
      const compounds = index.byKey.get(this.#keys[at] as number);
      if (compounds !== undefined) traits |= this.#matchEach(compounds, element, tag, first);
    }
    this.#keyCount = first;
    return traits;
  }

  #matchEach(compounds: readonly IndexedCompound[], element: number, tag: number, firstKey: number): Traits {
    let traits = 0;
    this.#stepsLeft -= compounds.length;
    for (const compound of compounds) {
      if (!this.#hasKeys(compound.keys, firstKey) || !this.#passesTests(compound.tests, tag)) continue;
      this.#onMatch?.(compound);
      traits |= compound.traits;
      for (const left of compound.left) traits |= this.#matchLeft(left, element);
    }
    return traits;
  }

  #hasKeys(keys: readonly number[], first: number): boolean {
    for (const key of keys) {
      let at = first;
      while (at < this.#keyCount && this.#keys[at] !== key) at++;
      if (at === this.#keyCount) return false;
    }
    return true;
  }

  #passesTests(tests: readonly AttributeTest[], tag: number): boolean {
    for (const test of tests) {
      const actual = tag === NONE ? undefined : this.#tokens.attributeValue(tag, test.name);
      // It has the key, so without a value the name must be one that keys do not tell apart.
      if (actual !== undefined && !passes(test, actual)) return false;
    }
    return true;
  }

  /** Follows a combinator from an element to its parent, its ancestors or its earlier siblings. */
  #matchLeft(index: CompoundIndex, element: number): Traits {
    const { parent, previousSibling, startTag } = this.#tree;
    const { combinator } = index;
    const links = combinator === " " || combinator === ">" ? parent : previousSibling;
    let next = links[element] as number;
    if (next === NONE) return 0;
    if (combinator === ">" || combinator === "+") return this.#match(index, next, startTag[next] as number);

    const found = this.#found.get(index) ?? new Map<number, Traits>();
    if (found.size === 0) this.#found.set(index, found);
    const unknown: number[] = [];
    for (; next !== NONE && !found.has(next); next = links[next] as number) unknown.push(next);
    this.#stepsLeft -= unknown.length;
    let traits = found.get(next) ?? 0;
    for (const other of unknown.reverse()) {
      traits |= this.#match(index, other, startTag[other] as number);
      found.set(other, traits);
    }
    return traits;
  }

  #addKey(key: number): void {
    if (!this.#index.mayUse(key)) return;
    if (this.#keyCount === this.#keys.length) this.#keys = grown(this.#keys, this.#keyCount * 2);
    this.#keys[this.#keyCount++] = key;
  }

  /** Adds those of an element's keys that some rule may have. */
  #readKeys(element: number, tag: number): void {
    this.#addKey(this.#tagKeys[this.#tree.name[element] as number] as number);
    if (tag === NONE) return;
    const { firstAttribute, attributeName } = this.#tokens;
    for (let attribute = firstAttribute[tag] as number; attribute < (firstAttribute[tag + 1] as number); attribute++) {
      const name = attributeName[attribute] as number;
      this.#addKey(this.#attributeKeys[name] as number);
      if (name === this.#class) this.#readNames(attribute, CLASS, SPACE);
      else if (name === this.#id) this.#readNames(attribute, ID, NONE);
    }
  }

  /** The classes or the id in an attribute. Bytes up to `separator` part them. */
  #readNames(attribute: number, prefix: number, separator: number): void {
    const tokens = this.#tokens;
    let { bytes } = tokens;
    let at = tokens.valueStart[attribute] as number;
    let end = tokens.valueEnd[attribute] as number;
    if ((tokens.attributeFlags[attribute] as number) & HAS_AMPERSAND) {
      bytes = Buffer.from(unescapeAttribute(tokens.writtenValue(attribute)));
      at = 0;
      end = bytes.length;
    }
    for (; at < end; at++) {
      let key = prefix;
      for (; at < end; at++) {
        const byte = bytes[at] as number;
        if (byte <= separator) break;
        key = extendKey(key, byte);
      }
      this.#addKey(key);
    }
  }
}
