import type { StartTag } from "@tools/core/html/tokens";
import { CUSTOM } from "../tree/elements.ts";
import type { Element } from "../tree/open-elements.ts";
import { applyStyle } from "./landmarks.ts";
import type { PageStyles } from "./page-styles.ts";
import {
  ATOMIC,
  BEFORE,
  BLOCK,
  INHERITED,
  INLINE,
  LIST_ITEM,
  MARKER_INSIDE,
  PRESERVES,
  TABLE_PART,
  type Traits,
} from "./traits.ts";

/** The region that is the whole page. Any other is a child of the body, and goes by its number. */
const WHOLE_PAGE = -1;

function isList({ name }: Element): boolean {
  return name === "ul" || name === "ol" || name === "menu";
}

/** Gives each element its traits: its own, those it inherits, and those that follow from where it stands. */
export class Cascade {
  /** The regions that hold a hydration marker. Where the framework's root is cannot be seen, so all of it counts. */
  readonly hydrated: Set<number>;
  /** An element that preserves whitespace may still be open, and there is no telling when it ends. */
  preservesAll = false;
  readonly #styles: PageStyles;
  readonly #body: Traits;
  #region = WHOLE_PAGE;

  constructor(root: Element, styles: PageStyles, rootTags: readonly StartTag[], hydrated: ReadonlySet<number>) {
    const merged = (name: string): Traits =>
      rootTags.reduce(
        (all, tag) => all | (tag.name === name ? applyStyle(styles.styleOf(name, tag), root) : 0),
        applyStyle(styles.styleOf(name), root),
      );
    this.hydrated = new Set(hydrated);
    this.#styles = styles;
    this.#body = merged("body");
    root.traits = merged("html") | (hydrated.has(WHOLE_PAGE) ? PRESERVES : 0);
    // The root stands in for the head, which `* { display: inline }` would show.
    if (merged("head") & (INLINE | ATOMIC | BLOCK | TABLE_PART)) root.traits |= INLINE;
  }

  opened(element: Element): void {
    const { name, tag, parent } = element;
    let traits = applyStyle(tag?.style ?? this.#styles.styleOf(name), element) | (parent.traits & INHERITED);
    if (name === "body") traits |= this.#body;
    if (element.depth === 2) {
      this.#region++;
      if (this.hydrated.has(this.#region)) traits |= PRESERVES;
    }
    // Outside a list, quirks mode draws the marker inside.
    if (traits & LIST_ITEM && (traits & MARKER_INSIDE || !isList(parent))) traits |= BEFORE;
    // The shadow tree of a custom element may restyle its children, and part them.
    if (parent.categories & CUSTOM) traits |= INLINE;
    // Chromium keeps the space before a break that preserves whitespace.
    if (traits & PRESERVES && name === "br") traits |= INLINE;
    element.traits = traits;
  }

  /** The element was closed by a guess. */
  mayStayOpen(element: Element): void {
    if (element.traits & PRESERVES) this.preservesAll = true;
  }

  markHydrated(parent: Element): void {
    this.hydrated.add(parent.depth < 2 ? WHOLE_PAGE : this.#region);
  }
}
