import type { Span } from "@tools/core/html/tokens";
import { names } from "../names.ts";
import { IMPLIED_END, TABLE_PART } from "../tree/elements.ts";
import type { Element } from "../tree/open-elements.ts";
import type { Tree } from "../tree/tree.ts";
import type { Draft } from "./draft.ts";

interface Rule {
  /** Only in these does the parser certainly get from the parent, or from the next sibling, to closing the element. */
  parents: ReadonlySet<string> | undefined;
  /** The siblings that may come next. */
  next: ReadonlySet<string>;
  /** The parents whose end may come next. */
  lastIn: ReadonlySet<string>;
}

function rule(parents: string, next: string, mayBeLast = true): Rule {
  return { parents: names(parents), next: names(next), lastIn: mayBeLast ? names(parents) : new Set() };
}

const PARAGRAPH: Rule = {
  parents: undefined,
  next: names(`address article aside blockquote details dialog div dl fieldset figcaption figure footer form h1 h2 h3 h4
    h5 h6 header hgroup hr main menu nav ol p pre search section table ul`),
  // The standard lists the parents that will not do, but the end tag of no inline element closes a paragraph.
  lastIn: names(`address article aside blockquote body caption center dd details div dt fieldset figcaption figure
    footer form header hgroup li main nav section td th`),
};

/** From the HTML standard's "Optional tags". `</head>` stays, for the crawlers that look for it. */
const RULES = new Map<string, Rule>([
  ["p", PARAGRAPH],
  ["li", rule("ul ol menu", "li")],
  ["dt", rule("dl div", "dt dd", false)],
  ["dd", rule("dl div", "dt dd")],
  ["rt", rule("ruby", "rt rp")],
  ["rp", rule("ruby", "rt rp")],
  ["optgroup", rule("select", "optgroup")],
  ["option", rule("select optgroup datalist", "option optgroup")],
  ["caption", rule("table", "colgroup thead tbody tfoot", false)],
  ["colgroup", rule("table", "colgroup thead tbody tfoot", false)],
  ["thead", rule("table", "tbody tfoot", false)],
  ["tbody", rule("table", "tbody tfoot")],
  ["tfoot", { ...rule("table", "tfoot"), next: new Set() }],
  ["tr", rule("thead tbody tfoot", "tr")],
  ["td", rule("tr", "td th")],
  ["th", rule("tr", "td th")],
]);

/** Leaves out an end tag when the very next thing is a tag that would close its element anyway. */
export class OptionalTags {
  readonly #draft: Draft;
  readonly #tree: Tree;
  /** The end tag that waits for what comes next, if there is a rule. */
  #rule: Rule | undefined;
  #start = 0;
  #end = 0;
  /** `</body>` and `</html>`, which wait for the end of the page. Once anything has followed one, they all stay. */
  readonly #pageEnds: Span[] = [];
  #keepsPageEnds = false;

  constructor(draft: Draft, tree: Tree) {
    this.#draft = draft;
    this.#tree = tree;
  }

  /** The end tag that has just closed `element`. */
  offer({ name, categories, parent, inForeign }: Element, start: number, end: number): void {
    const found = categories & (IMPLIED_END | TABLE_PART) ? RULES.get(name) : undefined;
    // The tree does not follow tables inside a template.
    if (found === undefined || inForeign || this.#tree.innermost("template")) return;
    this.#rule = (found.parents?.has(parent.name) ?? true) ? found : undefined;
    this.#start = start;
    this.#end = end;
  }

  offerPageEnd(start: number, end: number): void {
    this.#pageEnds.push({ start, end });
    if (this.#keepsPageEnds) this.keep();
  }

  /** Something that stays has come, so the end tags before it stay too. */
  keep(): void {
    this.#rule = undefined;
    this.#keepsPageEnds ||= this.#pageEnds.length > 0;
  }

  opened({ name, tag }: Element, afterSpace: boolean): void {
    const closes = this.#rule?.next.has(name) && tag?.namespace === "html";
    // In quirks mode a table does not close a paragraph.
    if (closes && (name !== "table" || this.#tree.followsStandards)) this.#omit(afterSpace);
    this.keep();
  }

  closed({ name }: Element, directly: boolean, afterSpace: boolean): void {
    // A tag that closes the parent only by mistake might stop at the element, once that is left open.
    if (this.#rule?.lastIn.has(name) && (directly || name === "body" || RULES.has(name))) this.#omit(afterSpace);
    this.keep();
  }

  /** Returns whether the page ended with `</body>` or `</html>`, which are then left out. */
  endPage(): boolean {
    if (this.#keepsPageEnds || this.#pageEnds.length === 0) return false;
    for (const { start, end } of this.#pageEnds.splice(0)) this.#draft.erase(start, end);
    return true;
  }

  #omit(afterSpace: boolean): void {
    const isNext = !afterSpace && this.#pageEnds.length === 0;
    if (isNext && this.#tree.certainty === "exact") this.#draft.erase(this.#start, this.#end);
  }
}
