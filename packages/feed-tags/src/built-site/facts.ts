import type { Moment } from "../time/moment.ts";
import { dateOfElement, type PageDates } from "./dates.ts";
import { type Element, textOf } from "./html/element.ts";
import type { Selector } from "./html/select.ts";
import { absoluteUrl } from "./html/urls.ts";
import { isList } from "./is-list.ts";
import type { TermKind } from "./links.ts";
import { isObject, jsonText, listOf, metaContent } from "./metadata.ts";
import { type Outline, Region } from "./outline.ts";
import type { Page } from "./page.ts";
import { findParts } from "./parts.ts";
import { Role } from "./roles.ts";
import { type ShownTerm, selectedTags, statedTerms } from "./terms.ts";
import { titleOf } from "./title.ts";
import type { BuiltAuthor } from "./types.ts";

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
}

export interface ReadPage extends PageFacts {
  date?: Moment;
  updated?: Moment;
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
  return metadata.articles.length === 1 ? "post" : undefined;
}

function findAuthors(outline: Outline): BuiltAuthor[] {
  const { page } = outline;
  const { articles, things } = page.metadata;
  const absolute = (url: string | undefined): string | undefined => (url ? absoluteUrl(url, page.base) : undefined);
  const stated = listOf(articles[0]?.author).map((author) => {
    const id = isObject(author) && author.name === undefined ? author["@id"] : undefined;
    const person = id === undefined ? author : things.find((thing) => thing["@id"] === id);
    return isObject(person)
      ? { name: jsonText(person.name), url: absolute(jsonText(person.url)) }
      : { name: jsonText(person) };
  });
  const isAuthor = (element: Element): boolean =>
    page.is(element, Role.author) &&
    element.isShort &&
    !outline.isIn(element, Region.teaser | Region.others | Region.siteMenu | Region.siteFrame | Region.body) &&
    (element.has("itemprop", "author") ||
      element.has("rel", "author") ||
      element.has("class", "p-author") ||
      element.has("class", "vcard"));
  const shown = page.elements.filter(isAuthor).map((element) => {
    const inside = page.within(element);
    const named =
      inside.find(
        (inner) => inner.has("itemprop", "name") || inner.has("class", "p-name") || inner.has("class", "fn"),
      ) ?? element;
    const url = inside.find(({ name }) => name === "a")?.get("href");
    return { name: named.get("content") ?? textOf(named).replace(/^by /i, ""), url: absolute(url) };
  });
  const inMeta = ["article:author", "author"].map((key) =>
    (page.metadata.meta.get(key) ?? []).map((name) => ({ name })),
  );
  const isNamed = (author: { name?: string }): author is BuiltAuthor =>
    !!author.name && !/^https?:\/\//.test(author.name);
  const authors =
    [stated, shown, ...inMeta].map((found) => found.filter(isNamed)).find((found) => found.length > 0) ?? [];
  return [...new Map(authors.map((author) => [author.name, author])).values()];
}

function findImage({ metadata, base }: Page): string | undefined {
  const [stated] = listOf(metadata.articles[0]?.image);
  const url = metaContent(metadata, "og:image", "twitter:image") ?? jsonText(isObject(stated) ? stated.url : stated);
  return url === undefined ? undefined : URL.parse(url, base)?.href;
}

function findLinks(outline: Outline): PageLinks {
  const [listed, inMenus] = [new Set<string>(), new Set<string>()];
  for (const element of outline.page.elements) {
    const key = outline.page.targetOf(element);
    const isInMenu =
      outline.isIn(element, Region.siteMenu | Region.siteFrame) &&
      !outline.isIn(element, Region.teaser | Region.others);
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

/** Reads all that is needed of a page but its body. The result holds no part of the page, which can so be freed. */
export function readFacts(page: Page, selectors: Selectors): ReadPage & PageLinks {
  const { metadata, tree } = page;
  const selected = selectors.content?.(tree) ?? [];
  const parts = findParts(page, selected);
  const { outline, dates, terms } = parts;
  const chosenDates = selectors.date?.(tree).map(
    (element) =>
      dateOfElement(page, element) ??
      page
        .within(element)
        .map((inner) => dateOfElement(page, inner))
        .find(Boolean),
  );
  if (chosenDates) {
    dates.published = chosenDates.find(Boolean)?.date;
    dates.source = dates.published && "markup";
  }
  const { title, isShown } = titleOf(page, outline.title);
  const isArticle = !isList(parts, dates.source === "metadata" && declaredType(page) === "post");
  const canonicalKey = metadata.canonical === undefined ? undefined : page.keyOf(metadata.canonical);
  const termGroups = groupTerms(outline, selectors.tags ? terms.filter(({ kind }) => kind === "category") : terms);
  if (selectors.tags)
    termGroups.push({ kind: "tag", names: selectedTags(page, selectors.tags(tree)), isInArticle: true });
  const year = dates.published?.format("%Y") ?? "";
  const facts: PageFacts & PageLinks = {
    path: page.path,
    key: page.key,
    documentTitle: metadata.title,
    title,
    isTitleShown: isShown,
    siteName: metaContent(metadata, "og:site_name", "application-name"),
    description: metaContent(metadata, "description", "og:description") ?? jsonText(metadata.articles[0]?.description),
    image: findImage(page),
    language: metadata.language,
    ...(isArticle && dates.published ? { listed: [], inMenus: [] } : findLinks(outline)),
    termGroups,
    article: !isArticle
      ? undefined
      : {
          canonical:
            canonicalKey === undefined
              ? undefined
              : { key: canonicalKey, url: absoluteUrl(metadata.canonical ?? "", page.base) },
          dateSource: dates.source,
          showsDate:
            chosenDates !== undefined ||
            page.key.includes(year) ||
            dates.shown.some(({ isUpdate, element }) => !isUpdate && element.name !== "meta"),
          type: declaredType(page),
          isIndexed: !/noindex/i.test(metaContent(metadata, "robots") ?? ""),
          hasSelectedContent: selected.length > 0,
          stated: { ...statedTerms(outline), ...(selectors.tags && { tags: [], keywords: [] }) },
          authors: findAuthors(outline),
        },
  };
  // The copy is for V8, whose slices of a string keep the whole string.
  return { ...structuredClone(facts), date: dates.published, updated: dates.updated };
}
