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

/** For each element, what its place adds to its score: a title is in the article, and not in a menu or a footer. */
function placeScores(page: Page): number[] {
  const places: number[] = [];
  for (const element of page.elements) {
    const isApart = /^(?:nav|aside|footer)$/.test(element.name) || page.is(element, Role.others);
    const inherited = places[element.parent?.index ?? 0] ?? 0;
    places.push(element.name === "article" || isMain(element) ? 2 : isApart ? -6 : inherited);
  }
  return places;
}

/** What an element's tag and classes add to its score. */
function markupScore(page: Page, element: Element): number {
  const classes = `${element.get("class")} ${element.get("id")}`;
  const byTag = element.name === "h1" ? 3 : element.name === "h2" ? 1 : 0;
  const byClass = POST_TITLE_CLASS.test(classes) ? 3 : page.is(element, Role.title) && byTag < 3 ? 1 : 0;
  return Math.min(4, byTag + byClass) - (SITE_NAME_CLASS.test(classes) ? 5 : 0);
}

/**
 * The element that shows the page's own title, as opposed to the site's name or the title of a post that it lists.
 * Each heading scores for its text, its markup and its place. A plain `<h1>` scores 3, which is the least that counts.
 */
export function findTitle(page: Page): Element | undefined {
  const [texts, places] = [titleScores(page), placeScores(page)];
  const dates = page.elements.filter((element) => page.is(element, Role.date) && element.textLength > 0);
  const dateEdges = new Set(dates.flatMap(({ textStart, textEnd }) => [textStart, textEnd]));
  const candidates = page.elements.filter((element) => element.textLength > 0 && element.isShort);
  let best: Element | undefined;
  let bestScore = 2;
  for (const element of candidates) {
    const isNamed = page.is(element, Role.title);
    if (!isNamed && !HEADINGS.has(element.name)) continue;
    const byText = texts.get(comparable(headingText(page, element))) ?? (element.name === "h1" || isNamed ? 0 : -2);
    // The site's name may be a heading and a part of <title> too, but has no date beside it.
    const byDate = byText > 0 && (dateEdges.has(element.textEnd) || dateEdges.has(element.textStart)) ? 4 : 0;
    const score = byText + byDate + markupScore(page, element) + (places[element.index] ?? 0);
    if (score <= bestScore) continue;
    const link = linkOfHeading(page, element);
    // In a post whose title is not shown, the author may start with a heading of their own.
    const isAuthors = byText <= 0 && element.parent !== undefined && page.is(element.parent, Role.body) && !isNamed;
    if (!isAuthors && !(link && page.targetOf(link) !== undefined)) [best, bestScore] = [element, score];
  }
  if (bestScore > 3) return best;
  // Themes that are styled with utility classes may show it in a plain <div>.
  const isPlainTitle = (element: Element): boolean =>
    element.index === element.lastIndex &&
    (places[element.index] ?? 0) >= 0 &&
    /^(?:div|p|span|b|strong|legend)$/.test(element.name) &&
    element.parent?.name !== "a" &&
    texts.get(comparable(textOf(element))) === 6;
  return candidates.find(isPlainTitle) ?? best;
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
