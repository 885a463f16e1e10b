import type { Moment } from "../time/moment.ts";
import { DAY } from "../time/zone.ts";
import type { Element } from "./html/element.ts";
import { jsonText, metaContent } from "./metadata.ts";
import { OF_OTHER_PAGES, OF_SITE, type Outline, Region } from "./outline.ts";
import type { Page } from "./page.ts";
import { type FoundDate, readDate } from "./read-date.ts";
import { Role } from "./roles.ts";
import { dateOfElement, findShownDates, type ShownDate } from "./shown-dates.ts";

export interface PageDates {
  published?: Moment;
  updated?: Moment;
  /** Where `published` came from. "text" is the least sure: a date beside the title that nothing marks as one. */
  source?: "metadata" | "markup" | "text" | "path";
  /** The page's own dates, as opposed to those of the posts that it lists. */
  shown: ShownDate[];
}

/** The first date in or below the elements that `--select-date` matches. */
export function selectedDate(page: Page, matches: Element[]): Moment | undefined {
  const inside = matches.flatMap((match) => page.within(match));
  for (const element of [...inside.filter((inner) => inner.attributes.has("datetime")), ...inside]) {
    const found = dateOfElement(page, element);
    if (found) return found.date;
  }
  return undefined;
}

/** A date such as 2024-13-45. The year 1 and the first day of 1970 are not meant: they stand for no date. */
export function findUnreadableDate(outline: Outline): string | undefined {
  const { elements, metadata } = outline.page;
  const own = elements.filter((element) => !outline.isIn(element, OF_OTHER_PAGES | OF_SITE | Region.body));
  const texts = [
    jsonText(metadata.article?.datePublished),
    metaContent(metadata, "article:published_time"),
    ...own.map((element) => element.get("datetime")),
  ];
  return texts
    .find((text) => text && /^(?!0001|1970)\d{4}-\d\d?-\d|^Invalid Date/.test(text) && !readDate(text))
    ?.slice(0, 40);
}

function statedDate({ metadata }: Page, property: string, ...metaNames: string[]): FoundDate | undefined {
  const texts = [jsonText(metadata.article?.[property]), ...metaNames.map((name) => metaContent(metadata, name))];
  return mostPrecise(texts.map((text) => readDate(text ?? "")));
}

/** The first date, or a later one that adds the time of day to it. */
function mostPrecise(dates: (FoundDate | undefined)[]): FoundDate | undefined {
  const [first, ...others] = dates.filter((date) => date !== undefined);
  if (!first || first.hasTime) return first;
  return (
    others.find(({ date, hasTime }) => hasTime && Math.abs(date.instant - first.date.instant - DAY / 2) < DAY) ?? first
  );
}

export function findDates(outline: Outline): PageDates {
  const { page } = outline;
  const shown = findShownDates(outline);
  const stated = statedDate(
    page,
    "datePublished",
    "article:published_time",
    "og:article:published_time",
    "og:published_time",
  );
  const rank = ({ element, isMarked }: ShownDate): number => (page.is(element, Role.published) ? 0 : isMarked ? 1 : 2);
  // Of equals, the first: a date of change follows the date of the post.
  const own = shown.filter(({ isUpdate }) => !isUpdate).sort((a, b) => rank(a) - rank(b));
  const inPath = readDate(/(?:^|\/)(\d{4}[-/]\d\d[-/]\d\d)[-/]./.exec(page.key)?.[1] ?? "");
  const updated =
    statedDate(page, "dateModified", "article:modified_time", "og:updated_time") ??
    shown.find(({ isUpdate }) => isUpdate);
  const isMarked = own[0]?.isMarked === true;
  const published = mostPrecise([stated, ...(isMarked ? [...own, inPath] : [inPath, ...own])]);
  const source = stated ? "metadata" : isMarked ? "markup" : inPath ? "path" : "text";
  return { published: published?.date, updated: updated?.date, source: published && source, shown };
}
