import type { Element } from "../tree/open-elements.ts";
import type { Rules } from "./rules.ts";

/**
 * A class or id that a rule asks of an ancestor, as `.menu` in `.menu li { display: inline }`. Such a rule counts for
 * every `li`, since the class may be a state that is set later. But a class that the page has already shown, and that
 * none of its scripts mentions, stays where it is, and then the rule counts only inside it.
 */
export class Landmark {
  readonly key: string;
  readonly isScripted: boolean;
  /** The outermost element that has it and is open, or else the last that had it. */
  #holder: Element | undefined;

  constructor(key: string, isScripted: boolean) {
    this.key = key;
    this.isScripted = isScripted;
  }

  get wasSeen(): boolean {
    return this.#holder !== undefined;
  }

  /** Whether its rules might reach an element that opens now. */
  get applies(): boolean {
    return this.isScripted || (this.#holder?.isOpen ?? true);
  }

  foundOn(element: Element): void {
    if (!this.#holder?.isOpen) this.#holder = element;
  }
}

/** The landmarks of one page. */
export class Landmarks {
  readonly #rules: readonly Rules[];
  readonly #scripted: ReadonlySet<string>;
  readonly #byKey = new Map<string, Landmark>();

  /** `scripted` is a guess at the keys that scripts mention, which is known only once the page has been read. */
  constructor(rules: readonly Rules[], scripted: ReadonlySet<string>) {
    this.#rules = rules;
    this.#scripted = scripted;
  }

  get seen(): Landmark[] {
    return [...this.#byKey.values()].filter(({ wasSeen }) => wasSeen);
  }

  get(key: string): Landmark {
    const landmark = this.#byKey.get(key) ?? new Landmark(key, this.#scripted.has(key));
    this.#byKey.set(key, landmark);
    return landmark;
  }

  /** Undefined if no rule asks for it. */
  find(key: string): Landmark | undefined {
    return this.#rules.some(({ landmarks }) => landmarks.has(key)) ? this.get(key) : undefined;
  }
}
