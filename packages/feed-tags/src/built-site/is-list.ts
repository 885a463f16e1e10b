import type { Element } from "./html/element.ts";
import { kindOf } from "./links.ts";
import { OF_SITE, Region } from "./outline.ts";
import type { Page } from "./page.ts";
import type { Parts } from "./parts.ts";
import type { ShownDate } from "./shown-dates.ts";

function markupOf(element: Element): string {
  return element
    .lineage(3)
    .map((outer) => `${outer.name}.${outer.get("class")}`)
    .join(" ");
}

/** Two dates in the same markup, with a link to a post between them, are those of two items. */
function datesSeveralItems(page: Page, [first, ...others]: ShownDate[]): boolean {
  const second = first && others.find(({ element }) => markupOf(element) === markupOf(first.element));
  if (!first || !second) return false;
  const between = page.elements.slice(first.element.index, second.element.index);
  return between.some((element) => page.linksToPost(element) || element.name === "article");
}

/** Whether the page is made of other posts' titles and dates. `isDeclared` says that its metadata gives it a post's date. */
export function isList({ outline, dates, body }: Parts, isDeclared: boolean): boolean {
  const { page } = outline;
  const own = dates.shown.filter(({ isUpdate, element }) => !isUpdate && element.name !== "meta");
  const teasers = outline.teasers.filter((teaser) => !outline.isIn(teaser, OF_SITE | Region.others));
  const teaserText = teasers.reduce((sum, { textLength }) => sum + textLength, 0);
  const kind = kindOf(page.key);
  const isSure = isDeclared && own.length > 0;
  if (kind === "home" || (kind !== "page" && (own.length === 0 || body.weight === 0))) return true;
  if (isSure || (kind === "page" && dates.source === "path")) return false;
  if (kind !== "page" && (kind !== "archive" || teaserText > 0)) return true;
  if (isDeclared) return teaserText > 0 && body.weight === 0;
  if (own.length === 0 && teaserText > body.weight * 4 && !outline.isIn(body.element, Region.body)) return true;
  // A line such as "<a>Beans</a> <time>" has a date, and leaves no text.
  const isEmpty = body.weight === 0 && !outline.isIn(body.element, Region.body);
  return (isEmpty && !page.within(body.element).some(({ name }) => name === "p")) || datesSeveralItems(page, own);
}
