import { type Element, HEADINGS, textOf } from "./html/element.ts";
import { jsonText, metaContent } from "./metadata.ts";
import type { Page } from "./page.ts";
import { Role } from "./roles.ts";

/** What stands between a page's title and its site's. */
export const SEPARATOR = /\s(?:[-|–—·•:»«/~>]|::|\/\/)\s|[|｜]|(?<=\S): /g;
const POST_TITLE_CLASS = /(?:post|entry|article)[a-z_-]{0,8}title(?![a-z-])/i;
const SITE_NAME_CLASS = /site|logo|brand|blog-?(?:title|name)/i;
const ANCHOR_CLASS = /anchor|headerlink|header-link|hash-link|heading-link|permalink/i;

/** Letters and digits only, so that curly quotes and spacing make no difference. */
export function comparable(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "") || text.trim();
}

/** The "#" or "¶" that a theme puts beside a heading, as a link to it. */
export function isHeadingAnchor(element: Element): boolean {
  if (element.name !== "a" || !element.isShort || !element.get("href")?.includes("#")) return false;
  const text = textOf(element, (inner) => /sr-only|hidden/.test(inner.get("class") ?? ""));
  if (/^(?:[#¶§∞🔗\u200b\p{Private_Use}]\p{Variation_Selector}?)*$/u.test(text)) return !element.holds("img");
  return ANCHOR_CLASS.test(element.get("class") ?? "") && /^(?:link|permalink|anchor)\b/i.test(text);
}

export function headingText(page: Page, heading: Element): string {
  return textOf(heading, (inner) => page.is(inner, Role.decoration) || isHeadingAnchor(inner));
}

/** The link that makes up most of a heading, or that holds it. */
export function linkOfHeading(page: Page, heading: Element): Element | undefined {
  const around = [heading.parent, heading.parent?.parent, heading.parent?.parent?.parent];
  const inside = page.within(heading).filter((inner) => inner.textLength * 2 >= heading.textLength);
  return [...inside, ...around].find((element) => element?.name === "a" && element.attributes.has("href"));
}

/** Titles that the page states for sharing and for search engines. Some end in the site's name. */
function statedTitles({ metadata }: Page): string[] {
  const titles = [
    metaContent(metadata, "og:title", "twitter:title"),
    jsonText(metadata.article?.headline),
    metadata.title,
  ];
  return titles.filter((title) => title !== undefined && title !== "") as string[];
}

/** How well each text would fit as the page's own title: all of a stated title, or its start, or its end. */
function titleScores(page: Page): Map<string, number> {
  const scores = new Map<string, number>();
  for (const title of statedTitles(page).map((stated) => stated.slice(0, 500))) {
    const cuts = [...title.matchAll(SEPARATOR)];
    const parts: [string, number][] = [
      [title, 6],
      ...cuts.map(({ index }): [string, number] => [title.slice(0, index), 6]),
      ...cuts.map(({ index }): [string, number] => [title.slice(index + 1), 5]),
    ];
    for (const [part, score] of parts) scores.set(comparable(part), Math.max(score, scores.get(comparable(part)) ?? 0));
  }
  const siteName = metaContent(page.metadata, "og:site_name");
  if (siteName !== undefined) scores.set(comparable(siteName), -3);
  return scores;
}

export function isMain(element: Element): boolean {
  return element.name === "main" || element.get("role") === "main";
}

/** The element that shows the page's own title, as opposed to the site's name or the title of a post that it lists. */
export function findTitle(page: Page): Element | undefined {
  const scores = titleScores(page);
  /** What its place adds to an element's score. */
  const places: number[] = [];
  const dates = page.elements.filter((element) => page.is(element, Role.date) && element.textLength > 0);
  const besideDate = new Set(dates.flatMap(({ textStart, textEnd }) => [textStart, textEnd]));
  let best: Element | undefined;
  let bestScore = 2;
  for (const element of page.elements) {
    const { name, parent } = element;
    const inherited = places[parent?.index ?? 0] ?? 0;
    if (name === "article" || isMain(element)) places.push(2);
    else places.push(/^(?:nav|aside|footer)$/.test(name) || page.is(element, Role.others) ? -6 : inherited);
    const isNamed = page.is(element, Role.title);
    if (!(isNamed || HEADINGS.has(name)) || element.textLength === 0 || !element.isShort) continue;
    const classes = `${element.get("class")} ${element.get("id")}`;
    const byClass = POST_TITLE_CLASS.test(classes) ? 3 : isNamed && name !== "h1" ? 1 : 0;
    const rank = Math.min(4, (name === "h1" ? 3 : name === "h2" ? 1 : 0) + byClass) + inherited;
    const isDated = besideDate.has(element.textEnd) || besideDate.has(element.textStart);
    if (rank + 6 + (isDated ? 4 : 0) <= bestScore) continue;
    const fit = scores.get(comparable(headingText(page, element))) ?? (name === "h1" || isNamed ? 0 : -2);
    // The site's name may be a heading and a part of <title> too, but has no date beside it.
    const score = rank + fit + (isDated && fit >= 5 ? 4 : 0) - (SITE_NAME_CLASS.test(classes) ? 5 : 0);
    if (score <= bestScore) continue;
    const link = linkOfHeading(page, element);
    if (link && page.targetOf(link) !== undefined) continue;
    [best, bestScore] = [element, score];
  }
  if (bestScore > 3) return best;
  // Themes that are styled with utility classes may show it in a plain <div>.
  const isPlainTitle = (element: Element): boolean =>
    element.index === element.lastIndex &&
    element.textLength > 0 &&
    element.isShort &&
    (places[element.index] ?? 0) >= 0 &&
    /^(?:div|p|span|b|strong|legend)$/.test(element.name) &&
    element.parent?.name !== "a" &&
    scores.get(comparable(textOf(element))) === 6;
  return page.elements.find(isPlainTitle) ?? best;
}

/** The post's title as plain text. Where it comes from `<title>`, the site's name may still be on it. */
export function titleOf(page: Page, heading: Element | undefined): { title: string; isShown: boolean } {
  const stated = statedTitles(page);
  const shown = heading && headingText(page, heading);
  if (shown === undefined) return { title: stated[0] ?? "", isShown: false };
  // A heading may hold more, such as a "Draft" badge or the date.
  const plain = stated.find(
    (title) => title.length < shown.length && shown.startsWith(title) && heading?.childElements.length,
  );
  return { title: plain ?? shown, isShown: true };
}
