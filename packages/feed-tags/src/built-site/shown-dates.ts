import { BLOCKS, type Element, HEADINGS, textOf } from "./html/element.ts";
import { OF_OTHER_PAGES, OF_SITE, type Outline, Region } from "./outline.ts";
import type { Page } from "./page.ts";
import { type FoundDate, readDate, readTimestamp } from "./read-date.ts";
import { Role } from "./roles.ts";

export interface ShownDate extends FoundDate {
  element: Element;
  isUpdate: boolean;
  /** Whether a tag, a class or an attribute says that it is a date. */
  isMarked: boolean;
}

const DATE_ATTRIBUTES = ["datetime", "content", "data-date", "data-time", "data-ts", "data-timestamp", "title"];
const UPDATE_LABEL =
  /updat|modifi|edited|revis|changed|reviewed|generated|built|aktualis|geändert|mis à jour|actualiz|atualiz|aggiorn|обновл|更新|修改|수정/i;
const PUBLISH_LABEL = /publi|posted|written|created|veröffentlicht|发表|发布|發表|投稿|公開|작성/i;
/** What may stand around a date that nothing else marks: "Monday, …", "Posted on … by Ann", "Ann Lee · … · 3 min". */
const BEFORE_BARE_DATE =
  /(?:^|[·•|—–,/-]|\b(?:on|posted|published|written|[a-z]+day|mon|tue|wed|thu|fri|sat|sun))[\s:,]*$/i;
const AFTER_BARE_DATE = /^[\s.]*(?:$|[·•|—–,/#(-]|(?:by|in|at)\b)/i;
/** How many characters from the title a date still counts as part of the title block. */
const NEAR = 200;

/** The date in an element's attributes, or else in its text. */
export function dateOfElement(page: Page, element: Element): FoundDate | undefined {
  const { language } = page.metadata;
  for (const name of DATE_ATTRIBUTES) {
    const value = element.get(name)?.trim();
    const found = value === undefined ? undefined : (readDate(value, language) ?? readTimestamp(value));
    if (found) return found;
  }
  return element.isShort && element.textLength >= 6 ? readDate(textOf(element), language) : undefined;
}

/** The text before an element in its line, from the last number on: "Updated" of "9 March 2024 · Updated <time>". */
function labelBefore(element: Element): string {
  let label = "";
  for (let inner = element, steps = 0; inner.parent?.isShort && steps < 3; inner = inner.parent, steps++) {
    const { children } = inner.parent;
    const before = children.slice(0, children.indexOf(inner)).slice(-4);
    label =
      before.map((node) => (typeof node === "string" ? node : /^h\d$/.test(node.name) ? "0" : textOf(node))).join(" ") +
      label;
    if (/\p{L}/u.test(label)) break;
  }
  return label.slice(-60).replace(/^.*\d/s, "");
}

function isUpdate(page: Page, element: Element, { rest }: FoundDate): boolean {
  for (const marked of element.lineage(3)) {
    if (!marked.isShort) break;
    if (page.is(marked, Role.published | Role.updated)) return !page.is(marked, Role.published);
  }
  const own = textOf(element).replace(/\d.*/s, "") + (rest.split("\n")[0] ?? "");
  const label = [own, labelBefore(element), element.parent?.get("title") ?? ""].find(
    (text) => UPDATE_LABEL.test(text) || PUBLISH_LABEL.test(text),
  );
  return label !== undefined && !PUBLISH_LABEL.test(label);
}

/** Whether the element is part of a sentence, as in "I moved here on <time>". */
function isInSentence(page: Page, element: Element): boolean {
  let block = element;
  while (block.parent && !BLOCKS.has(block.name)) block = block.parent;
  if (block.name !== "p" || page.is(block, Role.details | Role.date)) return false;
  const loose = block.isShort ? block.children.filter((node) => typeof node === "string").join(" ") : undefined;
  return loose === undefined || (!PUBLISH_LABEL.test(loose) && (loose.match(/\p{L}{2,}/gu)?.length ?? 0) > 6);
}

/** A date with nothing to mark it counts if it has a line to itself, and is no item of a list or a table. */
function isBareDate(element: Element, { rest }: FoundDate): boolean {
  if (element.lineage(3).some(({ name }) => /^(?:t[dhr]|table|d[dtl]|li|[uo]l|option)$/.test(name))) return false;
  const [before = "", after = ""] = rest.split("\n");
  // "Version 1.2, 9 March 2024" dates something else, and "3 min · 9 March 2024" does not.
  return (
    rest.length < 100 && !/\d(?!\d|\s*min)/.test(before) && BEFORE_BARE_DATE.test(before) && AFTER_BARE_DATE.test(after)
  );
}

/** Whether a date could be the page's own, by where the element stands. `isNear` is in or beside the title block. */
function isPlacedAsOwn(outline: Outline, element: Element, isNear: boolean): boolean {
  const { page, title } = outline;
  if (element.contains(title) || page.is(element, Role.code) || outline.isIn(element, OF_OTHER_PAGES)) return false;
  // A bibliography has the class "pubdate" too, but no value for machines.
  const hasValue = DATE_ATTRIBUTES.some((name) => element.attributes.has(name)) || element.attributes.has("itemprop");
  if (page.is(element, Role.published) && (hasValue || isNear)) return isNear || !outline.isIn(element, OF_SITE);
  if (outline.isIn(element, Region.body)) return false;
  // Some themes put the date in their banner.
  if (outline.isIn(element, OF_SITE)) return isNear && element.index < (title?.index ?? 0);
  return (
    isNear ||
    outline.isIn(element, Region.details) ||
    element.name === "time" ||
    /(?:^|[\s_-])date(?:\s|$)/.test(element.get("class") ?? "")
  );
}

/** The dates that the page shows for itself. */
export function findShownDates(outline: Outline): ShownDate[] {
  const { page, title } = outline;
  const found: ShownDate[] = [];
  // From the end, so that an element is met before those around it.
  for (const element of page.elements.toReversed()) {
    const isMarked = page.is(element, Role.date | Role.updated);
    const isNear =
      title !== undefined && element.textStart < title.textEnd + NEAR && element.textEnd > title.textStart - NEAR;
    const mayBeDate = isMarked
      ? element.isShort
      : isNear && element.textLength >= 6 && element.textLength <= 150 && element.isShort;
    if (!mayBeDate || !isPlacedAsOwn(outline, element, isNear)) continue;
    if (element.attributes.has("datetime")) while (element.contains(found.at(-1)?.element)) found.pop();
    if (element.contains(found.at(-1)?.element)) continue;
    const date = dateOfElement(page, element);
    if (!date || (!page.is(element, Role.published) && isInSentence(page, element))) continue;
    const isInDetails =
      isMarked ||
      outline.isIn(element, Region.details) ||
      element.lineage(4).some((outer) => page.is(outer, Role.details) && outer.isShort);
    if (isInDetails || isBareDate(element, date))
      found.push({ ...date, element, isMarked: isInDetails, isUpdate: isUpdate(page, element, date) });
  }
  found.reverse();
  // Any other bare date is part of the text.
  const marked = found.filter(({ isMarked }) => isMarked);
  const bare = marked.some(({ isUpdate }) => !isUpdate) ? undefined : found.find(({ isMarked }) => !isMarked);
  // In a list with no wrappers, a date follows the heading of its post.
  const headingEnds = new Set(outline.teasers.filter(({ name }) => HEADINGS.has(name)).map(({ textEnd }) => textEnd));
  const followsTeaser = ({ element }: ShownDate): boolean =>
    element.lineage(3).some(({ textStart }) => headingEnds.has(textStart));
  return found.filter((date) => (date.isMarked || date === bare) && !followsTeaser(date));
}
