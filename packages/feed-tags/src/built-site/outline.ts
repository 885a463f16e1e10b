import { type Element, HEADINGS } from "./html/element.ts";
import type { Page } from "./page.ts";
import { Role } from "./roles.ts";
import { findTitle, isMain, linkOfHeading } from "./title.ts";

/** Where on a page an element lies. Each region is one bit, which an element passes to all that it holds. */
export const Region = {
  /** In the preview of another post, on a list or under "Related posts". */
  teaser: 1,
  /** In comments, a tag cloud, or another widget that is about something other than this page. */
  others: 2,
  widget: 4,
  /** In a menu or sidebar outside the article. */
  siteMenu: 8,
  /** In a header or footer outside the main content, and apart from the page's title. */
  siteFrame: 16,
  /** In a header, footer, menu or line of details, wherever that is. */
  details: 32,
  /** In an element that is marked as the post's text. */
  body: 64,
  article: 128,
  main: 256,
} as const;

/** All that a theme puts around a post's text. */
export const AROUND_TEXT =
  Region.teaser | Region.others | Region.widget | Region.siteMenu | Region.siteFrame | Region.details;

/** The parts of a page: its title, and the regions around it. */
export class Outline {
  readonly page: Page;
  readonly title: Element | undefined;
  readonly #regions: number[] = [];

  /** `selected` are the elements that the user names as the post's text. */
  constructor(page: Page, selected: Element[] = []) {
    this.page = page;
    this.title = findTitle(page);
    const teasers = this.#findTeasers();
    const wrappers = this.#findWrappers();
    const chosen = new Set(selected);
    for (const element of page.elements) {
      const inherited = this.#regions[element.parent?.index ?? 0] ?? 0;
      let regions = inherited;
      if (element.name === "article") regions |= Region.article;
      if (isMain(element)) regions |= Region.main;
      if (teasers.has(element) && !(inherited & Region.body)) regions |= Region.teaser;
      if (!wrappers.has(element)) regions |= this.#regionsFromRoles(element, inherited);
      if (page.is(element, Role.body) && !element.contains(this.title)) regions |= Region.body;
      if (chosen.has(element)) regions = (regions & ~AROUND_TEXT) | (element.contains(this.title) ? 0 : Region.body);
      this.#regions.push(regions);
    }
  }

  /** Whether the element lies in any of these regions. */
  isIn(element: Element, regions: number): boolean {
    return ((this.#regions[element.index] ?? 0) & regions) !== 0;
  }

  #regionsFromRoles(element: Element, inherited: number): number {
    const { page } = this;
    let regions = 0;
    if (page.is(element, Role.others)) regions |= Region.others;
    if (page.is(element, Role.widget)) regions |= Region.widget;
    // An author may write an <aside> or a <footer> too.
    if (inherited & Region.body || !page.is(element, Role.menu | Role.details)) return regions;
    regions |= Region.details;
    if (inherited & Region.article) return regions;
    const isBesideTitle = element.parent?.contains(this.title) && !/^(?:body|html|)$/.test(element.parent.name);
    const isAboutPost = /post|entry|article|meta|tag/i.test(element.get("class") ?? "");
    if (page.is(element, Role.menu)) return regions | (isAboutPost && element.isShort ? 0 : Region.siteMenu);
    const isOfSite =
      /site/i.test(element.get("class") ?? "") || !(inherited & Region.main || isBesideTitle || isAboutPost);
    return regions | (isOfSite ? Region.siteFrame : 0);
  }

  /** The elements around the title and the main content. Their classes, such as "sidebar-layout", describe the page. */
  #findWrappers(): Set<Element> {
    const { page, title } = this;
    const isAfterTitle = (element: Element): boolean => element.index > (title?.index ?? 0);
    const body = page.elements.find((element) => page.is(element, Role.body) && isAfterTitle(element));
    const wrappers = new Set<Element>();
    const isRelated = (element?: Element): boolean =>
      !!element && (page.is(element, Role.others) || isRelated(element.parent));
    for (const inner of [title, page.elements.find(isMain), isRelated(body) ? undefined : body])
      for (let element = inner; element; element = element.parent) wrappers.add(element);
    return wrappers;
  }

  /** A teaser starts with a heading that links to another post, or is a link around a heading or a date. */
  #findTeasers(): Set<Element> {
    const { page, title } = this;
    const teasers = new Set<Element>();
    let previous: Element | undefined;
    for (const heading of page.elements) {
      const isHeading = HEADINGS.has(heading.name) || page.is(heading, Role.title);
      if (!isHeading || !heading.isShort || heading.textLength === 0 || heading.contains(title)) continue;
      if (previous?.contains(heading)) continue;
      const link = linkOfHeading(page, heading);
      if (link && page.linksToPost(link) && !page.is(heading, Role.author)) {
        let card = heading;
        for (let outer = card.parent; outer && this.#startsWith(outer, heading, previous); outer = outer.parent)
          card = outer;
        teasers.add(card);
      }
      previous = heading;
    }
    for (const element of page.elements) if (this.#isCard(element)) teasers.add(element);
    return teasers;
  }

  #startsWith(outer: Element, heading: Element, previous: Element | undefined): boolean {
    if (outer.contains(this.title) || outer.contains(previous) || isMain(outer) || outer.name === "body") return false;
    return heading.textStart - outer.textStart < 150 && !this.page.is(outer, Role.body);
  }

  /** An item with no linked heading: a link to another post that has a date beside it or in it. */
  #isCard(element: Element): boolean {
    const { page } = this;
    const isItem = /^(?:li|tr|a|article)$/.test(element.name) || page.is(element, Role.card);
    if (!isItem || element.index === element.lastIndex || !element.isShort || element.contains(this.title))
      return false;
    const inside = page.within(element);
    if (
      element.name === "article" &&
      inside.some((inner) => page.is(inner, Role.body) && inner.index > (this.title?.index ?? 0) && this.title)
    )
      return false;
    const hasDate = inside.some((inner) => page.is(inner, Role.date | Role.details));
    return (
      hasDate &&
      inside.some((inner) => page.linksToPost(inner) && !page.is(inner, Role.author | Role.tags | Role.categories))
    );
  }
}
