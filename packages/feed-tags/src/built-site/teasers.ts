import { type Element, HEADINGS } from "./html/element.ts";
import { metaContent } from "./metadata.ts";
import type { Page } from "./page.ts";
import { Role } from "./roles.ts";
import { isMain, linkOfHeading } from "./title.ts";

/** How many characters of dates and tags may come before the heading of a teaser. */
const BEFORE_HEADING = 80;
const ITEM = /^(?:li|tr|a|article)$/;

/** The largest element that starts with this heading, and holds none of `others`: the page's own title and text. */
function cardAround(page: Page, heading: Element, others: (Element | undefined)[]): Element {
  let card = heading;
  for (
    let outer = heading.parent;
    outer?.parent && card.name !== "article" && card.name !== "li";
    outer = outer.parent
  ) {
    if (isMain(outer) || outer.name === "body" || page.is(outer, Role.body)) break;
    if (others.some((element) => outer.contains(element)) || heading.textStart - outer.textStart > BEFORE_HEADING)
      break;
    card = outer;
  }
  return card;
}

/** An item with no linked heading: a link to another post, with a date beside it or in it. */
function isDatedLink(page: Page, element: Element): boolean {
  const isItem = ITEM.test(element.name) || page.is(element, Role.card);
  if (!isItem || element.index === element.lastIndex || !element.isShort) return false;
  const inside = page.within(element);
  if (
    !inside.some((inner) => page.is(inner, Role.date | Role.details)) ||
    inside.some((inner) => page.is(inner, Role.body) && !page.is(element, Role.card))
  )
    return false;
  // A short post may have links in its text. An item's link comes first, or covers all of it.
  const isOfItem = (link: Element): boolean =>
    element.name !== "article" ||
    link.textLength === 0 ||
    (link.textStart - element.textStart < BEFORE_HEADING &&
      !link.lineage(3).some(({ name }) => name === "p" || name === "li"));
  return inside.some(
    (link) => page.linksToPost(link) && !page.is(link, Role.author | Role.tags | Role.categories) && isOfItem(link),
  );
}

/** The elements that show other posts. Most start with a heading that links to one. */
export function findTeasers(page: Page, title: Element | undefined): Set<Element> {
  const teasers = new Set<Element>();
  const texts = page.elements.filter((element) => page.is(element, Role.body) && !element.contains(title));
  // On a page that calls itself an article, the only marked text is its own, even under a linked heading.
  const ownText =
    title && texts.length === 1 && /article/i.test(metaContent(page.metadata, "og:type") ?? "") ? texts[0] : undefined;
  const titleBlock = title?.lineage(4).find((outer) => outer.name === "header" && outer.isShort);
  let lastHeading: Element | undefined;
  let lastParagraph: Element | undefined;
  for (const element of page.elements) {
    if (element.contains(title) || titleBlock?.contains(element) || lastHeading?.contains(element)) continue;
    if (isDatedLink(page, element)) teasers.add(element);
    if (element.name === "p" && element.textLength > 40) lastParagraph = element;
    const isHeading = HEADINGS.has(element.name) || page.is(element, Role.title);
    if (!isHeading || !element.isShort || element.textLength === 0) continue;
    const link = linkOfHeading(page, element);
    if (link && page.linksToPost(link) && !page.is(element, Role.author))
      teasers.add(cardAround(page, element, [title, ownText, lastHeading, lastParagraph]));
    lastHeading = element;
  }
  return teasers;
}
