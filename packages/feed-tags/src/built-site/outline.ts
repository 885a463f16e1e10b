import type { Element } from "./html/element.ts";
import type { Page } from "./page.ts";
import { Role } from "./roles.ts";
import { findTeasers } from "./teasers.ts";
import { findTitle, isMain } from "./title.ts";

/** Where on a page an element lies. Each region is one bit, which an element passes to all that it holds. */
export const Region = {
  /** In the preview of another post, on a list or under "Related posts". */
  teaser: 1,
  /** In comments, a tag cloud, or another widget that is about something other than this page. */
  others: 2,
  widget: 4,
  /** In a menu or a sidebar that is not the post's. */
  siteMenu: 8,
  /** In a header or a footer that is not the post's. */
  siteFrame: 16,
  /** In a header, footer, menu or line of details, whoever's it is. */
  details: 32,
  /** In an element that is marked as the post's text. */
  body: 64,
  /** In an `<article>`, or in details that are named after the post, such as "post-meta". */
  article: 128,
  main: 256,
} as const;

export const OF_SITE = Region.siteMenu | Region.siteFrame;
export const OF_OTHER_PAGES = Region.teaser | Region.others;
/** All that a theme puts around a post's text. */
export const AROUND_TEXT = OF_SITE | OF_OTHER_PAGES | Region.widget | Region.details;

const SIDEBAR = /(?:^|\s)(?:site-)?sidebar/i;
const NAMED_AFTER_POST = /(?:post|entry|article)(?!s)|meta|tags/i;

/** The parts of a page: its title, and the regions around it. */
export class Outline {
  readonly page: Page;
  readonly title: Element | undefined;
  /** The outermost element of each preview of another post. */
  readonly teasers: Element[] = [];
  readonly #regions: number[] = [];

  /** `selected` are the elements that the user names as the post's text. */
  constructor(page: Page, selected: Element[] = []) {
    this.page = page;
    this.title = findTitle(page);
    const teasers = findTeasers(page, this.title);
    const wrappers = this.#findWrappers();
    const chosen = new Set(selected);
    for (const element of page.elements) {
      let regions = this.#regions[element.parent?.index ?? 0] ?? 0;
      if (teasers.has(element) && !(regions & (Region.body | Region.teaser))) {
        regions |= Region.teaser;
        this.teasers.push(element);
      }
      if (element.name === "article") regions |= Region.article;
      if (isMain(element)) regions |= Region.main;
      if (!wrappers.has(element)) regions = this.#applyRoles(element, regions);
      if (chosen.has(element)) regions &= ~AROUND_TEXT;
      if ((page.is(element, Role.body) || chosen.has(element)) && !element.contains(this.title)) regions |= Region.body;
      this.#regions.push(regions);
    }
  }

  /** Whether the element lies in any of these regions. */
  isIn(element: Element, regions: number): boolean {
    return ((this.#regions[element.index] ?? 0) & regions) !== 0;
  }

  #applyRoles(element: Element, inherited: number): number {
    const { page } = this;
    let regions = inherited;
    if (page.is(element, Role.others)) regions |= Region.others;
    if (page.is(element, Role.widget)) regions |= Region.widget;
    // An author may write an <aside> or a <footer> too.
    if (regions & Region.body || !page.is(element, Role.menu | Role.details)) return regions;
    regions |= Region.details;
    const classes = element.get("class") ?? "";
    // Some themes put the site's sidebar inside the article.
    const isSidebar = SIDEBAR.test(classes) || (element.name === "nav" && !element.isShort);
    if (regions & Region.article) return isSidebar ? regions | Region.siteMenu : regions;
    const isNamedAfterSite = /site/i.test(classes);
    // MkDocs shows a post's date and categories in its sidebar.
    if (NAMED_AFTER_POST.test(classes) && !isNamedAfterSite && element.isShort)
      return (regions & ~OF_SITE) | Region.article;
    const { parent } = element;
    const isBesideTitle = parent?.parent !== undefined && parent.name !== "body" && parent.contains(this.title);
    if (page.is(element, Role.menu)) {
      const followsTitle = isBesideTitle && element.name === "aside" && element.textStart === this.title?.textEnd;
      return followsTitle && element.textLength < 150 ? regions : regions | Region.siteMenu;
    }
    return isNamedAfterSite || !(regions & Region.main || isBesideTitle) ? regions | Region.siteFrame : regions;
  }

  /** The elements around the title and the text. Their classes, such as "sidebar-layout", describe the whole page. */
  #findWrappers(): Set<Element> {
    const { page, title } = this;
    const body = page.elements.find((element) => page.is(element, Role.body) && element.index > (title?.index ?? 0));
    const aroundBody = body?.lineage() ?? [];
    const isOwnBody = !aroundBody.some((outer) => page.is(outer, Role.others) && !outer.contains(title));
    const main = page.elements.find(isMain);
    return new Set([...(title?.lineage() ?? []), ...(main?.lineage() ?? []), ...(isOwnBody ? aroundBody : [])]);
  }
}
