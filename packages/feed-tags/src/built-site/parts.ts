import { findDates, type PageDates } from "./dates.ts";
import { type Body, findBody } from "./find-body.ts";
import { type Element, isBlank, textOf } from "./html/element.ts";
import { AROUND_TEXT, Outline, Region } from "./outline.ts";
import type { Page } from "./page.ts";
import { Role } from "./roles.ts";
import { findShownTerms, type ShownTerm } from "./terms.ts";
import { isMain } from "./title.ts";

/** A page taken apart. */
export interface Parts {
  outline: Outline;
  dates: PageDates;
  terms: ShownTerm[];
  /** The elements that hold the dates, terms and other details, with their labels: "Tags: <a>web</a>, <a>rust</a>". */
  lines: Set<Element>;
  body: Body;
}

const LABEL = /^(?:tags?|tagged|topics|categor(?:y|ies)|filed under|posted in|published|date)\s*:?$/i;
const BYLINE = /^(?:Written by|Posted by|By|Author):?(?: \p{Lu}[\p{L}.'-]*){1,4}$/u;
const NEIGHBOUR = /^[←«‹<]|[→»›>]$|^(?:previous|next|older|newer)(?: post| article|:|$)/i;
const TEXT = /^(?:p|pre|blockquote|figure|table)$/;
const TEXT_OR_MEDIA = /^(?:p|pre|blockquote|figure|table|[uod]l|h[1-6]|img|video|iframe)$/;

/** The small elements around one, from the inside out, as far as the article or its text. */
function wrappersOf(page: Page, element: Element): Element[] {
  const wrappers: Element[] = [];
  for (let outer = element.parent; outer?.isShort && outer.parent; outer = outer.parent) {
    if (outer.name === "article" || outer.name === "body" || isMain(outer)) break;
    if (page.within(outer).some((inner) => page.is(inner, Role.body) || inner.name === "article")) break;
    wrappers.push(outer);
  }
  return wrappers;
}

/** The title's `<header>`, or the wrapper that it shares with its date and with none of the text. */
function titleBlock(page: Page, title: Element, dates: Element[]): Element {
  let block = title;
  const holdsDate = (element: Element): boolean => dates.some((date) => element.contains(date));
  for (const outer of wrappersOf(page, title)) {
    const isNamed = page.is(outer, Role.title | Role.details);
    const isText = (inner: Element): boolean =>
      TEXT_OR_MEDIA.test(inner.name) && !inner.contains(title) && !holdsDate(inner);
    const hasText =
      outer.children.some((node) => typeof node === "string" && !isBlank(node)) || page.within(outer).some(isText);
    if (!isNamed && (hasText || outer.childElements.some((child) => page.is(child, Role.text)))) break;
    if (isNamed || holdsDate(outer)) block = outer;
  }
  return block;
}

/** The line of details around a date or a term: the largest that is named as one, or else that holds none of the text. */
function lineOf({ page, title }: Outline, element: Element): Element {
  const wrappers = wrappersOf(page, element).filter((outer) => !outer.contains(title));
  const named = wrappers.findLast((outer) => page.is(outer, Role.details));
  if (named) return named;
  let line = element;
  for (const outer of wrappers) {
    const isBlock = /^(?:p|[uo]l)$/.test(line.name);
    if (outer.textLength - line.textLength > (isBlock ? 20 : 120) || page.is(outer, Role.text)) break;
    if (page.within(outer).some((inner) => TEXT.test(inner.name) && !inner.contains(line) && !line.contains(inner)))
      break;
    line = outer;
  }
  return line;
}

/** A heading such as "Tags" straight before a line. */
function labelOf({ elements }: Page, line: Element): Element[] {
  const before = elements[line.index - 1]?.lineage(3).find(({ parent }) => parent === line.parent);
  return before?.isShort && LABEL.test(textOf(before)) ? [before] : [];
}

/** A link to the next or the previous post, and "By Ann Lee" straight after the title or the date. */
function findUnmarkedDetails(outline: Outline, dates: Element[]): Element[] {
  const { page, title } = outline;
  const bylineStarts = new Set([title, ...dates].map((element) => element?.textEnd));
  return page.elements.filter((element) => {
    if (element.textLength === 0 || element.textLength > 150 || !element.isShort) return false;
    if (outline.isIn(element, Region.body | AROUND_TEXT)) return false;
    if (element.name !== "a") return bylineStarts.has(element.textStart) && BYLINE.test(textOf(element));
    const isMarked = element.has("rel", "prev") || element.has("rel", "next");
    return (
      (isMarked || (element.parent?.name === "div" && NEIGHBOUR.test(textOf(element)))) && page.linksToPost(element)
    );
  });
}

/** `selected` are the elements that the user names as the post's text. */
export function findParts(page: Page, selected: Element[] = []): Parts {
  const outline = new Outline(page, selected);
  const dates = findDates(outline);
  const terms = findShownTerms(outline);
  const dateElements = dates.shown.map(({ element }) => element);
  const details = [
    ...dateElements,
    ...terms.map(({ element }) => element),
    ...findUnmarkedDetails(outline, dateElements),
  ];
  const lines = new Set(
    details.map((element) => lineOf(outline, element)).flatMap((line) => [line, ...labelOf(page, line)]),
  );
  const block = outline.title ? [titleBlock(page, outline.title, dateElements)] : [];
  return { outline, dates, terms, lines, body: findBody(outline, [...block, ...lines], selected) };
}
