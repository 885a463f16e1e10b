import { SPACE } from "@tools/core/html/ascii";
import { ANYTHING } from "./editable.ts";
import type { Edits } from "./edits.ts";
import type { Page } from "./page.ts";
import { AFTER, ATOMIC, BEFORE, INLINE, KEEPS_SPACES, OUT_OF_FLOW, PRESERVES, type Traits } from "./styles/traits.ts";
import { COMMENT_NODE, HTML, NONE, TEXT_NODE } from "./tree/tree-table.ts";

const AFFECTS_NEIGHBOURS = INLINE | ATOMIC | OUT_OF_FLOW;

/** The characters of a text that are left and might have gone: all but one of each run, and all of a blank. */
function surplusIn({ tokens }: Page, edits: Edits, text: number): number {
  let spaces = 0;
  let runs = 0;
  let hasWords = false;
  let inRun = false;
  for (let at = tokens.start[text] as number; at < (tokens.start[text + 1] as number); at++) {
    if (edits.isRemoved(at)) continue;
    const isSpace = edits.get(at) <= SPACE;
    if (isSpace) spaces++;
    if (isSpace && !inRun) runs++;
    hasWords ||= !isSpace;
    inRun = isSpace;
  }
  return hasWords ? spaces - runs : spaces;
}

/** Finds the cause behind each kept text or comment of one page. */
class Causes {
  readonly #page: Page;
  readonly #ambiguous: ReadonlySet<number>;
  readonly #preserving = new Map<number, string | undefined>();

  constructor(page: Page) {
    this.#page = page;
    this.#ambiguous = new Set(page.tree.ambiguousTokens);
  }

  /** Undefined where the bytes plainly matter, as in a `pre`, or between two links. */
  of(event: number): string | undefined {
    const { tree, styles, editable, info } = this.#page;
    const token = tree.token[event] as number;
    const parent = tree.element[event] as number;
    if ((styles.traits[parent] as number) & PRESERVES) return this.#preserves(parent);
    if (this.#ambiguous.has(token)) return "template syntax";
    if (editable[token] !== ANYTHING) return event < tree.exactUntil ? "<!-- htmlmin:ignore -->" : this.#inexact();
    if (tree.event[event] === COMMENT_NODE) return "comments that are code, or that a flag keeps";
    if (styles.unread[0]) return `the unread stylesheet ${styles.unread[0].url.replace(/^(?:\.\.?\/)+/, "")}`;
    if (info.generatesStyles) return "a script that generates the styles";
    if (event + 1 >= tree.exactUntil) return this.#inexact();
    // The blank stands between two tags, each of its parent or of a sibling.
    for (const neighbour of [event - 1, event + 1]) {
      const element = tree.element[neighbour] ?? parent;
      const traits =
        element === parent ? INLINE | KEEPS_SPACES | (neighbour < event ? BEFORE : AFTER) : AFFECTS_NEIGHBOURS;
      const rule = this.#ruleBehind(element, traits);
      if (rule !== undefined) return rule;
    }
    return undefined;
  }

  #inexact(): string {
    const { isFragment, templateSyntax } = this.#page.info;
    if (isFragment) return "a fragment, with no doctype";
    return templateSyntax.length > 0 ? "template syntax" : "markup that browsers have to repair";
  }

  #ruleBehind(element: number, traits: Traits): string | undefined {
    const { styles } = this.#page;
    return (styles.traits[element] as number) & traits
      ? styles.matcher.ruleBehind(element, traits)?.description
      : undefined;
  }

  /** Why the outermost element around this one preserves whitespace, unless that is by its nature. */
  #preserves(element: number): string | undefined {
    const { tree, tokens, styles } = this.#page;
    let outermost = element;
    while (outermost !== HTML && (styles.traits[tree.parent[outermost] as number] as number) & PRESERVES) {
      outermost = tree.parent[outermost] as number;
    }
    if (!this.#preserving.has(outermost)) {
      const tag = tree.startTag[outermost] as number;
      const isNatural = tag === NONE || /^(?:pre|code|noscript|text|math)$/.test(tokens.nameOf(tag));
      const found = styles.preservedFor.get(outermost) ?? this.#ruleBehind(outermost, PRESERVES);
      const own = isNatural ? undefined : `the element ${tokens.textOf(tag).replace(/\s+/g, " ").slice(0, 60)}`;
      this.#preserving.set(outermost, tag !== NONE && isNatural ? undefined : (found ?? own));
    }
    return this.#preserving.get(outermost);
  }
}

/** The bytes that each cause kept on one page. Call it before the edits are emitted. */
export function explainPage(page: Page, edits: Edits): Map<string, number> {
  const { tree, tokens } = page;
  const causes = new Causes(page);
  const kept = new Map<string, number>();
  const add = (cause: string | undefined, bytes: number): void => {
    if (cause !== undefined && bytes > 0) kept.set(cause, (kept.get(cause) ?? 0) + bytes);
  };
  for (let event = 0; event < tree.eventCount; event++) {
    const token = tree.token[event] as number;
    let bytes = 0;
    if (tree.event[event] === TEXT_NODE) bytes = surplusIn(page, edits, token);
    else if (tree.event[event] === COMMENT_NODE && !edits.isRemoved(tokens.start[token] as number)) {
      bytes = tokens.textOf(token).length;
    }
    if (bytes > 0) add(causes.of(event), bytes);
  }
  for (let token = tree.firstUnreadToken + 1; token < tokens.count; token++) {
    add("markup that browsers read differently, after which the page is copied", surplusIn(page, edits, token));
  }
  return kept;
}
