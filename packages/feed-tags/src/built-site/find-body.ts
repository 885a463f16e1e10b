import type { ShownDate } from "./dates.ts";
import { type Element, HEADINGS, isBlank, names } from "./html/element.ts";
import { AROUND_TEXT, type Outline, Region } from "./outline.ts";
import { Role } from "./roles.ts";
import type { ShownTerm } from "./terms.ts";
import { isMain } from "./title.ts";

/** Where a post's text is. */
export interface Body {
  element: Element;
  /** What lies in it and is the theme's. */
  dropped: Set<Element>;
  /** The lines that hold the page's dates and terms, in it or not. */
  lines: Set<Element>;
  /** Roughly its characters, less those of links. 0 is a page with no text of its own. */
  weight: number;
}

/** What an author's text is made of. The classes of whatever these hold are the author's. */
const PROSE = names("p pre blockquote ul ol dl table figure h1 h2 h3 h4 h5 h6");
const MEDIA = names("img video audio iframe picture object embed");
const FOOTNOTES = /footnote|endnote|sidenote|admonition|callout|alert|\bnote\b|\btip\b/i;

class BodyFinder {
  readonly #outline: Outline;
  readonly #dropped = new Set<Element>();
  readonly #lines = new Set<Element>();
  /** For each element, the weight of all the text in it, and of its own paragraphs alone. */
  readonly #total: number[];
  readonly #own: number[];

  constructor(outline: Outline, dates: ShownDate[], terms: ShownTerm[], selected: Element[]) {
    this.#outline = outline;
    const { page, title } = outline;
    if (title) this.#dropTitleBlock(title, dates);
    for (const { element } of dates) this.#dropLine(element);
    for (const { element } of terms) this.#dropLine(element);
    this.#total = page.elements.map(() => 0);
    this.#own = page.elements.map(() => 0);
    for (const element of selected.length > 0 ? selected : [page.tree.root]) this.#weigh(element, false);
  }

  find(selected?: Element): Body {
    const element = selected ?? this.#narrow(this.#findMarked() ?? this.#findScope());
    return { element, dropped: this.#dropped, lines: this.#lines, weight: this.#total[element.index] ?? 0 };
  }

  /** The title goes with its `<header>`, or with the wrapper that it shares with its date and little else. */
  #dropTitleBlock(title: Element, dates: ShownDate[]): void {
    const { page } = this.#outline;
    let block = title;
    for (let outer = title.parent; outer?.isShort && outer.name !== "article" && !isMain(outer); outer = outer.parent) {
      const inside = page.within(outer);
      if (inside.some((inner) => page.is(inner, Role.body) || inner.name === "article")) break;
      const isText = (inner: Element): boolean =>
        PROSE.has(inner.name) && !inner.contains(title) && !dates.some(({ element }) => inner.contains(element));
      const hasLooseText = outer.children.some((node) => typeof node === "string" && !isBlank(node));
      const isNamed = outer.name === "header" || outer.name === "hgroup" || page.is(outer, Role.title | Role.details);
      if (!isNamed && (hasLooseText || inside.some((inner) => isText(inner) || MEDIA.has(inner.name)))) break;
      if (isNamed || dates.some(({ element }) => outer.contains(element))) block = outer;
    }
    this.#dropped.add(block);
  }

  /** A date or a term goes with its label and its list: "Tags: <a>web</a>, <a>rust</a>". */
  #dropLine(element: Element): void {
    const { page, title } = this.#outline;
    let line = element;
    for (let outer = line.parent; outer?.isShort && !outer.contains(title); outer = outer.parent) {
      if (outer.name === "article" || isMain(outer) || page.is(outer, Role.body)) break;
      const isOther = (inner: Element): boolean =>
        /^(?:p|pre|figure|blockquote)$/.test(inner.name) && !inner.contains(line);
      if (page.within(outer).some(isOther)) break;
      line = outer;
      if (/^(?:p|[uo]l)$/.test(line.name)) break;
    }
    this.#dropped.add(line);
    this.#lines.add(line);
  }

  #isTheme(element: Element): boolean {
    const outline = this.#outline;
    const { page, title } = outline;
    if (this.#dropped.has(element)) return true;
    if (element.contains(title)) return false;
    if (title && element.index < title.index && !outline.isIn(element, Region.body)) return !this.#holdsMarked(element);
    const isPlaced = outline.isIn(element, AROUND_TEXT);
    if (!isPlaced)
      return (
        !outline.isIn(element, Region.body) &&
        element.isShort &&
        page.is(element, Role.author | Role.tags | Role.categories | Role.date) &&
        !this.#holdsMarked(element)
      );
    const isNote = FOOTNOTES.test(`${element.get("class")} ${element.get("role")}`) && element.name !== "footer";
    return !isNote || outline.isIn(element, Region.siteMenu | Region.teaser);
  }

  #holdsMarked(element: Element): boolean {
    const { page } = this.#outline;
    return page.within(element).some((inner) => page.is(inner, Role.body));
  }

  /** Adds up the text below an element, and notes what is the theme's. */
  #weigh(element: Element, isInProse: boolean): number {
    let [total, own] = [0, 0];
    let loose = element.textLength;
    for (const child of element.children) {
      if (typeof child === "string") continue;
      loose -= child.textLength;
      if (isInProse ? this.#dropped.has(child) : this.#isTheme(child)) {
        this.#dropped.add(child);
        continue;
      }
      const isProse = PROSE.has(child.name) || FOOTNOTES.test(child.get("class") ?? "");
      const weight =
        this.#weigh(child, isInProse || (isProse && !child.contains(this.#outline.title))) +
        (MEDIA.has(child.name) ? 20 : 0);
      total += weight;
      if (isProse || MEDIA.has(child.name)) own += weight;
    }
    const isCounted = element.name !== "a" && element.name !== "button" && !HEADINGS.has(element.name);
    const text = isCounted ? loose : 0;
    this.#own[element.index] = own + text;
    this.#total[element.index] = total + text;
    return total + text;
  }

  #weightOf(element: Element): number {
    return this.#total[element.index] ?? 0;
  }

  /** Of the elements marked as a post's text, the fullest, and the first of those that are equally full. */
  #findMarked(): Element | undefined {
    const outline = this.#outline;
    const marked = outline.page.elements.filter(
      (element) =>
        outline.page.is(element, Role.body) && element.name !== "meta" && !outline.isIn(element, AROUND_TEXT),
    );
    const standard = marked.filter(
      (element) => element.has("itemprop", "articlebody") || element.has("class", "e-content"),
    );
    const [fullest] = (standard.length > 0 ? standard : marked).sort((a, b) => this.#weightOf(b) - this.#weightOf(a));
    // A post in parts, each with the same class, is their common parent.
    const parts = marked.filter(
      (element) => element.parent === fullest?.parent && element.get("class") === fullest?.get("class"),
    );
    return parts.length > 1 ? fullest?.parent : fullest;
  }

  /** The smallest article or main content around the longest run of paragraphs, or what holds both that and the title. */
  #findScope(): Element {
    const { page, title } = this.#outline;
    const filled = (element: Element): boolean => this.#weightOf(element) > 0;
    const area =
      page.elements.findLast((element) => element.name === "article" && element.contains(title) && filled(element)) ??
      page.elements.find((element) => isMain(element) && filled(element)) ??
      page.tree.root;
    let scope = area;
    for (const element of page.within(area))
      if (!PROSE.has(element.name) && (this.#own[element.index] ?? 0) > (this.#own[scope.index] ?? 0)) scope = element;
    while (scope !== area && scope.parent && scope.name !== "article" && !scope.contains(title)) scope = scope.parent;
    return scope;
  }

  /** Goes down through wrappers, for as long as no text of the post is left behind. */
  #narrow(start: Element): Element {
    const { page } = this.#outline;
    for (let element = start; ; ) {
      const total = this.#weightOf(element);
      const kept = element.childElements.filter((child) => !this.#dropped.has(child));
      const hasOwnText = (this.#own[element.index] ?? 0) > 0 || kept.some(({ name }) => PROSE.has(name));
      const wrappers = kept.filter(({ name }) => /^(?:html|body|div|section|article|main|.+-.+)$/.test(name));
      const isMarked = this.#outline.isIn(element, Region.body);
      const inner = wrappers.find((child) => {
        if (isMarked)
          return kept.length === 1 && (child.attributes.size === 0 || page.is(child, Role.text | Role.body));
        const isOnlyText =
          page.is(child, Role.text) &&
          !wrappers.some((other) => other !== child && page.is(other, Role.text) && this.#weightOf(other) > 0);
        return (
          this.#weightOf(child) === total ||
          (isOnlyText && this.#weightOf(child) > 0 && this.#weightOf(child) * 2 > Math.min(total, 600) - 300)
        );
      });
      if (!inner || hasOwnText || total === 0) return element;
      element = inner;
    }
  }
}

export function findBody(outline: Outline, dates: ShownDate[], terms: ShownTerm[], selected: Element[]): Body {
  return new BodyFinder(outline, dates, terms, selected).find(selected[0]);
}
