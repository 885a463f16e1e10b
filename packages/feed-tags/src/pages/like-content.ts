import { decodePercent } from "@tools/core/site-url";
import { Element, HEADINGS, isBlank, textOf } from "../built-site/html/element.ts";
import { OF_OTHER_PAGES, OF_SITE, type Outline, Region } from "../built-site/outline.ts";
import type { Parts } from "../built-site/parts.ts";
import { Role } from "../built-site/roles.ts";
import { headingText, isMain } from "../built-site/title.ts";

const CURRENT_CLASS = /(?:^|[-_])(?:active|current|selected)(?:$|[-_])/i;
const BREADCRUMBS = /breadcrumb/i;
const PAGER = /pager|pagination|prev|next/i;
/** They show nothing where they stand, and the rest of the page may need them. */
const SUPPORTING = /^(?:script|template|input)$/;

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

function dropClasses(element: Element, pattern: RegExp): void {
  const classes = element.get("class")?.split(/\s+/);
  if (classes) element.attributes.set("class", classes.filter((name) => !pattern.test(name)).join(" "));
}

/** On a page that has little or no text but the posts that it lists, the element around those. */
function listedIn(outline: Outline, { element, weight }: Parts["body"]): Element | undefined {
  const { page, title } = outline;
  const teasers = outline.teasers.filter((teaser) => !outline.isIn(teaser, OF_SITE | Region.others));
  const teaserText = teasers.reduce((sum, { textLength }) => sum + textLength, 0);
  if (outline.isIn(element, Region.body) || weight > teaserText) return undefined;
  const common = teasers[0]?.parent?.lineage().find((outer) => outer.contains(teasers.at(-1)));
  const wrapper = common?.lineage().find(({ name }) => !/^(?:[uod]l|table|tbody)$/.test(name));
  return wrapper ?? (weight === 0 ? (page.elements.find(isMain) ?? title?.parent) : undefined);
}

/** The parts of a page that are its own, as opposed to the site's. */
export class PageContent {
  /** The element that holds its text. */
  readonly body: Element;
  readonly #outline: Outline;
  readonly #lines: Set<Element>;
  /** The main content or the article around the text, or else what holds both the text and the title. */
  readonly #area: Element;

  constructor({ outline, body, lines }: Parts) {
    const { title } = outline;
    this.#outline = outline;
    this.#lines = lines;
    this.body = listedIn(outline, body) ?? body.element;
    const around = this.body.lineage().filter(({ name }) => name !== "body" && name !== "html" && name !== "");
    const marked = around.find(isMain) ?? around.find(({ name }) => name === "article");
    this.#area = marked ?? around.find((outer) => outer.contains(title)) ?? this.body;
  }

  /** Whether its own content can be told from the rest. */
  get isFound(): boolean {
    return !/^(?:body|html|)$/.test(this.body.name) || this.#outline.title !== undefined;
  }

  /** Takes out all that is the page's own, and puts in a title and content. The theme's wrappers stay. */
  replace(title: string, content: string): void {
    const { page, title: heading } = this.#outline;
    const oldTitle = heading && headingText(page, heading);
    removeWhere(page.tree.root, (element) => this.#isOwn(element));
    for (const element of descendants(page.tree.root)) {
      if (this.#holdsContent(element)) this.#clearWrapper(element);
      else if (this.#repeatsTitle(element, oldTitle)) element.children = [title];
      if (element.name === "a") this.#unmarkCurrent(element);
    }
    if (heading) heading.children = [title];
    const newHeading = Object.assign(new Element("h1", new Map()), { children: [title] });
    const { children } = this.body;
    const afterTitle = children.findIndex((node) => typeof node !== "string" && node.contains(heading)) + 1;
    const footer = children.findIndex((node) => typeof node !== "string" && node.name === "footer");
    children.splice(
      afterTitle || (footer < 0 ? children.length : footer),
      0,
      ...(heading ? [] : [newHeading]),
      content,
    );
    this.#dropDeadAnchors();
  }

  #holdsContent(element: Element): boolean {
    return element.contains(this.body) || element.contains(this.#outline.title);
  }

  #isOwn(element: Element): boolean {
    const outline = this.#outline;
    const { page, title } = outline;
    const { name, parent } = element;
    if (this.#holdsContent(element) || name === "head" || name === "style" || name === "link") return false;
    if (this.#lines.has(element)) return true;
    const marks = `${element.get("class")} ${element.get("id")}`;
    if (page.is(element, Role.widget) && BREADCRUMBS.test(marks)) return true;
    // A sidebar's "Recent posts" are the site's, and the comments and the links to the next post are not.
    const isOfSite = (inner: Element | undefined): boolean => inner !== undefined && outline.isIn(inner, OF_SITE);
    if (page.is(element, Role.others) && (!isOfSite(parent) || PAGER.test(marks))) return true;
    if (isOfSite(element)) return page.is(element, Role.widget) && this.#isTableOfContents(element);
    if (parent === this.body) return !SUPPORTING.test(name) || parent.name !== "body";
    const isInTitleBlock = parent?.contains(title) && parent.isShort && element.index > (title?.index ?? 0);
    if (!(this.#area.contains(element) || isInTitleBlock) || SUPPORTING.test(name)) return false;
    const inside = page.within(element);
    const isShown = element.textLength > 0 || inside.some((inner) => /^(?:img|video|iframe|a)$/.test(inner.name));
    return isShown && !inside.some(isOfSite);
  }

  /** Some manuals call their menu a table of contents too, but that one links to other pages. */
  #isTableOfContents(element: Element): boolean {
    const { page } = this.#outline;
    const isNamed = /(?<![a-z])toc|table-?of-?contents/i.test(`${element.get("class")} ${element.get("id")}`);
    return isNamed && !page.within(element).some((inner) => page.linksToPost(inner));
  }

  /** Some themes show the title again in their top bar. */
  #repeatsTitle(element: Element, oldTitle: string | undefined): boolean {
    const outline = this.#outline;
    if (element.index !== element.lastIndex || element.textLength === 0 || outline.isIn(element, OF_OTHER_PAGES))
      return false;
    const around = element.lineage(4);
    const isTitle =
      around.some((outer) => outline.page.is(outer, Role.title)) && !around.some(({ name }) => name === "a");
    const headsWidget = HEADINGS.has(element.name) && outline.isIn(element, Region.siteMenu);
    return isTitle && !headsWidget && textOf(element) === oldTitle;
  }

  /** A wrapper may have text of its own, and say that it holds an article. */
  #clearWrapper(element: Element): void {
    if (this.#area.contains(element))
      element.children = element.children.filter((node) => typeof node !== "string" || isBlank(node));
    for (const name of ["itemscope", "itemtype", "itemprop", "itemid", "data-pagefind-body"])
      element.attributes.delete(name);
    dropClasses(element, /^(?:h-entry|e-content|p-name)$/);
  }

  /** The menu showed "About" as the page that the reader is on. */
  #unmarkCurrent(link: Element): void {
    const { page } = this.#outline;
    const href = link.get("href") ?? "#";
    if (href.startsWith("#") || page.keyOf(href) !== page.key) return;
    // The title was a link to its own page.
    if (this.#holdsContent(link)) link.attributes.delete("href");
    for (const element of [link, ...link.childElements, ...(link.parent?.name === "li" ? [link.parent] : [])]) {
      element.attributes.delete("aria-current");
      dropClasses(element, CURRENT_CLASS);
    }
  }

  /** Links to the headings that have gone. */
  #dropDeadAnchors(): void {
    const { tree, elements } = this.#outline.page;
    const anchorsOf = (list: Element[]): Set<string> => new Set(list.map((element) => `#${element.get("id") ?? ""}`));
    const [before, after] = [anchorsOf(elements), anchorsOf(descendants(tree.root))];
    const isDead = (element: Element | undefined): boolean => {
      const href = element?.name === "a" ? decodePercent(element.get("href") ?? "") : "";
      return before.has(href) && !after.has(href);
    };
    removeWhere(tree.root, (element) => isDead(element) || (element.name === "li" && isDead(element.childElements[0])));
  }
}
