import { decodePercent } from "@tools/core/site-url";
import { findDates } from "../built-site/dates.ts";
import { findBody } from "../built-site/find-body.ts";
import { Element, isBlank, type Node, textOf } from "../built-site/html/element.ts";
import { type Outline, Region } from "../built-site/outline.ts";
import { Role } from "../built-site/roles.ts";
import { findShownTerms } from "../built-site/terms.ts";
import { headingText, isMain } from "../built-site/title.ts";

const CURRENT_CLASS = /(?:^|[-_])(?:active|current|selected)(?:$|[-_])/i;
/** They show nothing where they stand, and the rest of the page may need them. */
const SUPPORTING = /^(?:style|link|script|template|input)$/;

export function removeWhere(element: Element, isRemoved: (element: Element) => boolean): void {
  element.children = element.children.filter((child) => typeof child === "string" || !isRemoved(child));
  for (const child of element.childElements) removeWhere(child, isRemoved);
}

function descendants(element: Element, found: Element[] = []): Element[] {
  for (const child of element.childElements) {
    found.push(child);
    descendants(child, found);
  }
  return found;
}

/** A page, and the parts of it that are its own and not the site's. */
export class PageContent {
  readonly body: Element;
  readonly #outline: Outline;
  /** Its dates and terms, and the lines that hold them. */
  readonly #details: Set<Element>;

  constructor(outline: Outline) {
    this.#outline = outline;
    const { page, title } = outline;
    const { shown } = findDates(outline);
    const terms = findShownTerms(outline, shown[0]?.element);
    const { element, weight, lines } = findBody(outline, shown, terms, []);
    // A page that only lists posts has no text of its own.
    const area =
      page.elements.findLast((outer) => outer.name === "article" && outer.contains(title)) ??
      page.elements.find(isMain);
    this.body = weight === 0 && !page.is(element, Role.body) ? (area ?? title?.parent ?? element) : element;
    this.#details = lines;
  }

  /** Whether its own content can be told from the rest. */
  get isFound(): boolean {
    return (
      this.body.parent !== undefined &&
      this.body.name !== "html" &&
      (this.body.name !== "body" || this.#outline.title !== undefined)
    );
  }

  /** Takes out all that is the page's own, and puts in a title and content. The theme's wrappers stay. */
  replace(title: string, content: Node): void {
    const { page, title: heading } = this.#outline;
    const oldTitle = heading && headingText(page, heading);
    const area = this.#area();
    removeWhere(page.tree.root, (element) => this.#isOwn(element, area));
    for (const element of page.within(area))
      if (this.#holdsContent(element))
        element.children = element.children.filter((node) => typeof node !== "string" || isBlank(node));
    for (const element of descendants(page.tree.root)) {
      if (this.#holdsContent(element)) this.#dropMicrodata(element);
      const repeatsTitle =
        page.is(element, Role.title) &&
        element.isShort &&
        !this.#outline.isIn(element, Region.siteMenu | Region.teaser);
      if (repeatsTitle && element.childElements.length === 0 && element.name !== "a" && textOf(element) === oldTitle)
        element.children = [title];
      if (element.name === "a" && page.keyOf(element.get("href") ?? "#") === page.key) this.#unmarkCurrent(element);
    }
    if (heading) heading.children = [title];
    const nodes = heading ? [content] : [Object.assign(new Element("h1", new Map()), { children: [title] }), content];
    const afterTitle = this.body.children.findIndex((node) => typeof node !== "string" && node.contains(heading)) + 1;
    const afterMenus = this.body.children.findIndex((node) => typeof node !== "string" && node.name === "footer");
    this.body.children.splice(afterTitle || (afterMenus < 0 ? this.body.children.length : afterMenus), 0, ...nodes);
    this.#dropDeadAnchors();
  }

  #holdsContent(element: Element): boolean {
    return element.contains(this.body) || element.contains(this.#outline.title);
  }

  /** The article or main content around the text, or else what holds both the title and the text. */
  #area(): Element {
    const { title } = this.#outline;
    const around: Element[] = [];
    for (let outer: Element | undefined = this.body; outer?.parent && outer.name !== "body"; outer = outer.parent)
      around.push(outer);
    const main = around.find(isMain) ?? around.find(({ name }) => name === "article");
    return main ?? around.find((outer) => outer.contains(title)) ?? this.body;
  }

  #isOwn(element: Element, area: Element): boolean {
    const outline = this.#outline;
    const { page, title } = outline;
    if (this.#holdsContent(element) || element.name === "head") return false;
    if (this.#details.has(element)) return true;
    const marks = `${element.get("class")} ${element.get("id")}`;
    if (
      /(?<![a-z])(?:toc|table-?of-?contents|breadcrumbs?)(?![a-z])/i.test(marks) &&
      !page.within(element).some((inner) => page.linksToPost(inner) && !/breadcrumb/i.test(marks))
    )
      return true;
    const isSites = (inner: Element): boolean =>
      outline.isIn(inner, Region.siteMenu | Region.siteFrame) && !outline.isIn(inner, Region.others);
    if (outline.isIn(element, Region.siteMenu | Region.siteFrame) && element.parent && isSites(element.parent))
      return false;
    if (page.is(element, Role.others)) return true;
    if (isSites(element) || element.name === "style" || element.name === "link") return false;
    if (this.body.contains(element) && this.body.name !== "body")
      return !element.parent?.contains(title) || element.parent === this.body || element.name !== "hr";
    const isBesideTitle =
      element.parent?.contains(title) && element.parent.isShort && element.index > (title?.index ?? 0);
    if (!(area.contains(element) || isBesideTitle) || SUPPORTING.test(element.name)) return false;
    const inside = page.within(element);
    const isShown = element.textLength > 0 || inside.some(({ name }) => /^(?:img|video|iframe|a)$/.test(name));
    return isShown && !inside.some(isSites);
  }

  /** The wrappers said that they held an article. */
  #dropMicrodata(element: Element): void {
    for (const name of ["itemscope", "itemtype", "itemprop", "itemid", "data-pagefind-body"])
      element.attributes.delete(name);
    this.#dropClasses(element, /^(?:h-entry|e-content|p-name)$/);
  }

  /** The menu showed "About" as the page that the reader is on. */
  #unmarkCurrent(link: Element): void {
    if (link.get("href")?.startsWith("#")) return;
    // The title was a link to its own page.
    if (this.#holdsContent(link)) link.attributes.delete("href");
    for (const element of [link, ...link.childElements, ...(link.parent?.name === "li" ? [link.parent] : [])]) {
      element.attributes.delete("aria-current");
      this.#dropClasses(element, CURRENT_CLASS);
    }
  }

  #dropClasses(element: Element, pattern: RegExp): void {
    const classes = element.get("class")?.split(/\s+/);
    if (classes) element.attributes.set("class", classes.filter((name) => !pattern.test(name)).join(" "));
  }

  /** Links to the headings that have gone. */
  #dropDeadAnchors(): void {
    const { tree, elements } = this.#outline.page;
    const idsOf = (list: Element[]): Set<string> => new Set(list.map((element) => `#${element.get("id") ?? ""}`));
    const [before, after] = [idsOf(elements), idsOf(descendants(tree.root))];
    const isDead = (element: Element | undefined): boolean => {
      const href = element?.name === "a" ? decodePercent(element.get("href") ?? "") : "";
      return before.has(href) && !after.has(href);
    };
    removeWhere(tree.root, (element) => isDead(element) || (element.name === "li" && isDead(element.childElements[0])));
  }
}
