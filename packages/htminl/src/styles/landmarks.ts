import type { Element } from "../tree/open-elements.ts";
import type { Rules } from "./rules.ts";
import { PageScripts } from "./scripts.ts";
import type { Traits } from "./traits.ts";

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

/** What a start tag gives its element, wherever that stands. */
export interface OwnStyle {
  traits: Traits;
  /** What it gets only where a landmark applies. */
  scoped: readonly { landmark: Landmark; traits: Traits }[];
  /** The landmarks among its own classes and id. */
  landmarks: readonly Landmark[];
}

/** The traits of an element that opens now. Its own landmarks hold for as long as `holder` is open. */
export function applyStyle(style: OwnStyle, holder: Element): Traits {
  let { traits } = style;
  for (const scoped of style.scoped) if (scoped.landmark.applies) traits |= scoped.traits;
  for (const landmark of style.landmarks) landmark.foundOn(holder);
  return traits;
}

/** The landmarks of one page. */
export class Landmarks {
  readonly scripts = new PageScripts();
  readonly #rules: readonly Rules[];
  readonly #scripted: Set<string>;
  readonly #byKey = new Map<string, Landmark>();

  /** `scripted` is a guess at the keys that scripts mention, which is known only once the page has been read. */
  constructor(rules: readonly Rules[], scripted: Set<string>) {
    this.#rules = rules;
    this.#scripted = scripted;
  }

  /** Once the page has been read, corrects the guess where it mattered. Returns whether it was right. */
  checkGuess(mentionsIn: (scripts: PageScripts) => (key: string) => boolean): boolean {
    const seen = [...this.#byKey.values()].filter(({ wasSeen }) => wasSeen);
    if (seen.length === 0) return true;
    const isMentioned = mentionsIn(this.scripts);
    const wrong = seen.filter(({ key, isScripted }) => isMentioned(key) !== isScripted);
    for (const { key } of wrong) if (!this.#scripted.delete(key)) this.#scripted.add(key);
    return wrong.length === 0;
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
