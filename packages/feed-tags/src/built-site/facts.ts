import type { Moment } from "../time/moment.ts";
import { findAuthors } from "./authors.ts";
import { findUnreadableDate, type PageDates, selectedDate } from "./dates.ts";
import { type Element, textOf } from "./html/element.ts";
import type { Selector } from "./html/select.ts";
import { isList } from "./is-list.ts";
import type { TermKind } from "./links.ts";
import { isObject, jsonText, listOf, metaContent } from "./metadata.ts";
import { OF_OTHER_PAGES, OF_SITE, type Outline, Region } from "./outline.ts";
import type { Page } from "./page.ts";
import { findParts, type Parts } from "./parts.ts";
import type { ShownDate } from "./shown-dates.ts";
import { type ShownTerm, selectedTags, statedTerms } from "./terms.ts";
import { titleOf } from "./title.ts";
import type { BuiltAuthor, TermLink } from "./types.ts";

export interface Selectors {
  content?: Selector;
  date?: Selector;
  tags?: Selector;
}

/** What is kept of any page. */
export interface PageFacts {
  path: string;
  key: string;
  /** The text of `<title>`. */
  documentTitle: string;
  /** Its own title. Unless the page shows it, it may still have the site's name on it. */
  title: string;
  isTitleShown: boolean;
  siteName?: string;
  brand?: string;
  date?: Moment;
  updated?: Moment;
  description?: string;
  image?: string;
  language?: string;
  termGroups: TermGroup[];
  /** Missing from a list. */
  article?: ArticleFacts;
}

/** The `pageKey` of each page that a page links to from its content, and from its menus. */
interface PageLinks {
  listed: string[];
  inMenus: string[];
}

/** Terms that stand side by side. */
export interface TermGroup {
  kind: TermKind;
  names: string[];
  isInArticle: boolean;
}

/** What is kept of a page that may be a post. */
export interface ArticleFacts {
  /** The `pageKey` of its canonical link, and that link, if it leads into the site. */
  canonical?: { key: string; url: string };
  dateSource: PageDates["source"];
  showsDate: boolean;
  /** What its metadata or its classes say that it is. */
  type?: "post" | "other";
  isIndexed: boolean;
  hasSelectedContent: boolean;
  stated: ReturnType<typeof statedTerms>;
  authors: BuiltAuthor[];
  termLinks: TermLink[];
  /** What stands where its date should be, if that is no date. */
  unreadableDate?: string;
}

/** Marks the pages that feed-tags writes, as `<meta name="generator">`. */
export const GENERATOR = "feed-tags";

export function isOwnPage({ metadata }: Page): boolean {
  return metadata.meta.get("generator")?.includes(GENERATOR) === true;
}

function declaredType({ metadata, elements }: Page): ArticleFacts["type"] {
  const body = elements.find(({ name }) => name === "body");
  // WordPress and Ghost.
  if (body?.has("class", "page-template") || body?.has("class", "page-template-default")) return "other";
  if (body?.has("class", "single-post") || body?.has("class", "post-template")) return "post";
  const type = metaContent(metadata, "og:type");
  if (type !== undefined) return /article|blog.?post/i.test(type) ? "post" : "other";
  return metadata.article ? "post" : undefined;
}

function findImage({ metadata, base }: Page): string | undefined {
  const [stated] = listOf(metadata.article?.image);
  const url = metaContent(metadata, "og:image", "twitter:image") ?? jsonText(isObject(stated) ? stated.url : stated);
  return url === undefined ? undefined : URL.parse(url, base)?.href;
}

function findLinks(outline: Outline): PageLinks {
  const [listed, inMenus] = [new Set<string>(), new Set<string>()];
  for (const element of outline.page.elements) {
    const key = outline.page.targetOf(element);
    const isInMenu = outline.isIn(element, OF_SITE) && !outline.isIn(element, OF_OTHER_PAGES);
    if (key !== undefined) (isInMenu ? inMenus : listed).add(key);
  }
  return { listed: [...listed], inMenus: [...inMenus] };
}

function groupTerms(outline: Outline, terms: ShownTerm[]): TermGroup[] {
  const groups = new Map<string, TermGroup>();
  for (const { kind, name, element } of terms) {
    const list = element.parent?.textLength === element.textLength ? element.parent.parent : element.parent;
    const key = `${kind} ${list?.index}`;
    if (!groups.has(key)) groups.set(key, { kind, names: [], isInArticle: outline.isIn(element, Region.article) });
    groups.get(key)?.names.push(name);
  }
  return [...groups.values()];
}

/** The text of its link to the home page, where that is a logo or a heading. */
function findBrand({ page }: Outline): string | undefined {
  const isBrand = (element: Element): boolean =>
    element
      .lineage(2)
      .some((outer) => /^h[12]$/.test(outer.name) || /logo|brand|title|home-link/.test(outer.get("class") ?? ""));
  const isHomeLink = (element: Element): boolean =>
    element.name === "a" &&
    element.textLength > 0 &&
    element.isShort &&
    isBrand(element) &&
    page.targetOf(element) === "";
  const link = page.elements.find(isHomeLink);
  return link && textOf(link);
}

function readArticle(
  { outline, dates, terms }: Parts,
  selectors: Selectors,
  hasSelectedContent: boolean,
): ArticleFacts {
  const { page } = outline;
  const { metadata } = page;
  const url = metadata.canonical && URL.parse(metadata.canonical.replace(/[?#].*/s, ""), page.base)?.href;
  const key = url ? page.keyOf(url) : undefined;
  const isVisible = ({ isUpdate, element }: ShownDate): boolean => !isUpdate && element.name !== "meta";
  const year = dates.published?.format("%Y");
  const stated = statedTerms(outline);
  return {
    canonical: url && key !== undefined ? { key, url } : undefined,
    dateSource: dates.source,
    showsDate: selectors.date !== undefined || dates.shown.some(isVisible) || page.key.includes(`${year}`),
    type: declaredType(page),
    isIndexed: !/noindex/i.test(metaContent(metadata, "robots") ?? ""),
    hasSelectedContent,
    stated: selectors.tags ? { ...stated, tags: [], keywords: [] } : stated,
    authors: findAuthors(outline),
    termLinks: terms.flatMap(({ kind, name, element }) => {
      const path = /[#?]/.test(element.get("href") ?? "") ? undefined : page.targetOf(element);
      return path === undefined ? [] : [{ kind, name, path }];
    }),
    unreadableDate: dates.published ? undefined : findUnreadableDate(outline),
  };
}

/** Reads all that is needed of a page but its body. The result holds no part of the page, which can so be freed. */
export function readFacts(page: Page, selectors: Selectors): PageLinks & { facts: PageFacts } {
  const { metadata, tree } = page;
  const selected = selectors.content?.(tree) ?? [];
  const parts = findParts(page, selected);
  const { outline, terms } = parts;
  if (selectors.date)
    parts.dates = { ...parts.dates, published: selectedDate(page, selectors.date(tree)), source: "markup" };
  const { published, updated, source } = parts.dates;
  const isArticle = !isList(parts, source === "metadata" && declaredType(page) === "post");
  const termGroups = groupTerms(outline, selectors.tags ? terms.filter(({ kind }) => kind === "category") : terms);
  if (selectors.tags)
    termGroups.push({ kind: "tag", names: selectedTags(page, selectors.tags(tree)), isInArticle: true });
  const { title, isShown } = titleOf(page, outline.title);
  const facts: PageFacts = {
    path: page.path,
    key: page.key,
    documentTitle: metadata.title,
    title,
    isTitleShown: isShown,
    siteName: metaContent(metadata, "og:site_name", "application-name"),
    brand: findBrand(outline),
    description: metaContent(metadata, "description", "og:description") ?? jsonText(metadata.article?.description),
    image: findImage(page),
    language: metadata.language,
    termGroups,
    article: isArticle ? readArticle(parts, selectors, selected.length > 0) : undefined,
  };
  const links = isArticle && published ? { listed: [], inMenus: [] } : findLinks(outline);
  // The copy is for V8, where a slice of a string keeps the whole string in memory.
  const copy = structuredClone({ facts, ...links });
  return { ...copy, facts: { ...copy.facts, date: published, updated } };
}
