import { type Element, HEADINGS, names } from "./html/element.ts";
import { AROUND_TEXT, OF_SITE, type Outline, Region } from "./outline.ts";
import { Role } from "./roles.ts";
import { isMain } from "./title.ts";

/** Where a post's text is. */
export interface Body {
  element: Element;
  /** The theme's elements, which may lie in it. */
  dropped: Set<Element>;
  /** Roughly its characters, less those of links and headings. 0 is a page with no text of its own. */
  weight: number;
}

const PARAGRAPHS = names("p pre blockquote table");
/** What an author's text is made of. The classes of whatever these hold are the author's. */
const PROSE = names("p pre blockquote table ul ol dl figure h1 h2 h3 h4 h5 h6");
const MEDIA = names("img video audio iframe object embed");
const MEDIA_WEIGHT = 20;
const WRAPPER = /^(?:html|body|div|section|article|main|content|.+-.+)$/;
const INSERTED = /toc|contents|adsbygoogle|subscribe|newsletter|share|related/i;
const NOTE = /(?:foot|end|side)note|admonition|callout|alert|\b(?:note|tip)\b/i;

/** What an element holds, leaving out what is the theme's. */
interface Measure {
  weight: number;
  /** The weight of its own paragraphs and loose text, without that of its wrappers. */
  ownWeight: number;
  paragraphs: number;
}

const NOTHING: Measure = { weight: 0, ownWeight: 0, paragraphs: 0 };

function isArticle(element: Element): boolean {
  return (
    element.name === "article" || ["post", "entry", "hentry", "h-entry"].some((name) => element.has("class", name))
  );
}

function isNote(element: Element): boolean {
  return element.attributes.size > 0 && NOTE.test(`${element.get("class")} ${element.get("role")}`);
}

class BodyFinder {
  readonly #outline: Outline;
  readonly #dropped: Set<Element>;
  readonly #marked: Element[];
  readonly #measures = new Map<Element, Measure>();

  constructor(outline: Outline, details: Iterable<Element>) {
    const { page } = outline;
    this.#outline = outline;
    this.#dropped = new Set(details);
    this.#marked = page.elements.filter(
      (element) => page.is(element, Role.body) && element.name !== "meta" && !outline.isIn(element, AROUND_TEXT),
    );
  }

  find(selected: Element[]): Body {
    for (const element of selected.length > 0 ? selected : [this.#outline.page.tree.root])
      this.#measure(element, false);
    const element = selected[0] ?? this.#unwrap(this.#narrow(this.#fullestMarked() ?? this.#scope()));
    return { element, dropped: this.#dropped, weight: this.#of(element).weight };
  }

  #of(element: Element): Measure {
    return this.#measures.get(element) ?? NOTHING;
  }

  #isTheme(element: Element): boolean {
    const outline = this.#outline;
    const { page, title } = outline;
    if (this.#dropped.has(element)) return true;
    if (element.contains(title) || element.contains(this.#marked[0])) return false;
    if (outline.isIn(element, OF_SITE)) return true;
    if (isNote(element) && element.name !== "footer") return false;
    // An author's heading may link to another post too.
    if (outline.isIn(element, HEADINGS.has(element.name) ? AROUND_TEXT & ~Region.teaser : AROUND_TEXT)) return true;
    if (outline.isIn(element, Region.body)) return false;
    if (title && element.index < title.index) return true;
    return element.isShort && page.is(element, Role.author | Role.tags | Role.categories | Role.updated);
  }

  /** Within text that is marked as the post's, a class such as "pagination" is part of the author's example. */
  #isInsertedWidget(element: Element): boolean {
    if (!this.#outline.page.is(element, Role.widget)) return false;
    return !this.#outline.isIn(element, Region.body) || INSERTED.test(`${element.get("class")} ${element.get("id")}`);
  }

  /** Measures an element and all below it, and notes what is the theme's. */
  #measure(element: Element, isInProse: boolean): Measure {
    const children = element.childElements;
    const isText = (child: Element): boolean => PARAGRAPHS.has(child.name) && !this.#isTheme(child);
    const [first, last] = isInProse ? [] : [children.find(isText), children.findLast(isText)];
    const measure = { weight: 0, ownWeight: 0, paragraphs: PARAGRAPHS.has(element.name) ? 1 : 0 };
    let loose = element.textLength;
    for (const child of children) {
      loose -= child.textLength;
      // Between two paragraphs, an <aside> or a card is the author's.
      const isBetween = first && last && child.index > first.index && child.index < last.index;
      const isAuthors =
        isInProse || (isBetween && !child.contains(this.#outline.title) && !this.#isInsertedWidget(child));
      if (isAuthors ? this.#dropped.has(child) : this.#isTheme(child)) {
        this.#dropped.add(child);
        continue;
      }
      const isProse = (PROSE.has(child.name) || isNote(child)) && !child.contains(this.#outline.title);
      const inner = this.#measure(child, isAuthors || isProse);
      measure.weight += inner.weight;
      measure.paragraphs += inner.paragraphs;
      if (isProse || MEDIA.has(child.name)) measure.ownWeight += inner.weight;
    }
    const isCounted = element.name !== "a" && element.name !== "button" && !HEADINGS.has(element.name);
    const own = MEDIA.has(element.name) ? MEDIA_WEIGHT : isCounted ? loose : 0;
    measure.weight += own;
    measure.ownWeight += own;
    if (measure.weight > 0 || measure.paragraphs > 0) this.#measures.set(element, measure);
    return measure;
  }

  /** Of the elements that are marked as a post's text, the fullest. A standard's mark beats a class. */
  #fullestMarked(): Element | undefined {
    const standard = this.#marked.filter(
      (element) => element.has("itemprop", "articlebody") || element.has("class", "e-content"),
    );
    const [fullest] = (standard.length > 0 ? standard : this.#marked).toSorted(
      (a, b) => this.#of(b).weight - this.#of(a).weight,
    );
    // A post may be in several parts with the same class.
    const isPart = (element: Element): boolean =>
      element.parent === fullest?.parent && element.get("class") === fullest?.get("class");
    return this.#marked.filter(isPart).length > 1 ? fullest?.parent : fullest;
  }

  /** The article around the longest run of text, or else the smallest element that holds both that and the title. */
  #scope(): Element {
    const { page, title } = this.#outline;
    const isFilled = (element: Element): boolean => this.#of(element).weight > 0;
    const area =
      title?.lineage().find((element) => isArticle(element) && isFilled(element)) ??
      page.elements.find((element) => isMain(element) && isFilled(element)) ??
      page.tree.root;
    let fullest = area;
    for (const element of page.within(area))
      if (!PROSE.has(element.name) && this.#of(element).ownWeight > this.#of(fullest).ownWeight) fullest = element;
    const scope = fullest
      .lineage()
      .find((outer) => outer === area || outer.name === "article" || outer.contains(title));
    return scope ?? area;
  }

  /** An element such as `<div class="prose">` is the text if it holds every paragraph. A cover picture then stays out. */
  #narrow(scope: Element): Element {
    const { page, title } = this.#outline;
    if (this.#outline.isIn(scope, Region.body)) return scope;
    const all = this.#of(scope);
    const holdsText = (element: Element): boolean => {
      const { weight, paragraphs } = this.#of(element);
      if (weight === 0 || paragraphs < all.paragraphs || all.weight - weight > Math.max(100, weight / 4)) return false;
      if (element === scope || element.contains(title) || !WRAPPER.test(element.name)) return false;
      const isNamed = page.is(element, Role.text) || element.name === "article" || element.name === "content";
      return (
        isNamed &&
        !element
          .lineage()
          .some((outer) => outer !== scope && scope.contains(outer) && (PROSE.has(outer.name) || isNote(outer)))
      );
    };
    return page.within(scope).find(holdsText) ?? scope;
  }

  /** Goes down through wrappers that hold all of the text. */
  #unwrap(outer: Element): Element {
    const kept = outer.childElements.filter((child) => !this.#dropped.has(child));
    const { weight, ownWeight } = this.#of(outer);
    const inner = kept.find((child) => WRAPPER.test(child.name) && this.#of(child).weight === weight);
    if (!inner || weight === 0 || ownWeight > 0 || kept.some(({ name }) => PROSE.has(name))) return outer;
    // Within the text, a wrapper such as <div class="highlight"> is the author's.
    const isPlain = inner.attributes.size === 0 || this.#outline.page.is(inner, Role.text | Role.body);
    const isInText = this.#outline.isIn(outer, Region.body) || this.#outline.page.is(outer, Role.text);
    return isInText && !inner.contains(this.#outline.title) && !(isPlain && kept.length === 1)
      ? outer
      : this.#unwrap(inner);
  }
}

/** `details` are the title block and the lines of dates and terms. `selected` is the user's choice, if there is one. */
export function findBody(outline: Outline, details: Iterable<Element>, selected: Element[]): Body {
  return new BodyFinder(outline, details).find(selected);
}
