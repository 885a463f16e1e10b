import { collapseSpaces, type Element, textOf } from "./html/element.ts";
import { kindOf, type TermKind, termKindOf } from "./links.ts";
import { jsonText, listOf } from "./metadata.ts";
import { OF_OTHER_PAGES, OF_SITE, type Outline, Region } from "./outline.ts";
import type { Page } from "./page.ts";
import { Role } from "./roles.ts";
import { comparable } from "./title.ts";

/** A tag or a category, as a page shows it. */
export interface ShownTerm {
  kind: TermKind;
  name: string;
  element: Element;
}

/** The words that may stand beside a post's own terms. */
const LABEL = /\b(?:tags?|tagged|topics?|labels?|categor\w+|filed|posted|published|under)\b|[:：]/i;

/** "tag", "post-tag", "quarto-category". */
const ONE_TERM_CLASS = /(?:^|\s)(?:[a-z]+[-_]+)?(?:tag|category)(?:\s|$)/;

/** Without the "#" before it, the comma after it, and the count that some themes add. */
function termName(page: Page, element: Element): string {
  const isExtra = (inner: Element): boolean =>
    page.is(inner, Role.decoration) ||
    (inner.textLength < element.textLength && /^\(?\d+\)?$/.test(textOf(inner)) && inner.textEnd === element.textEnd);
  return textOf(element, isExtra).replace(/^(?:#|🏷\ufe0f?)\s*(?=.)|\s*,$|\s+\(\d+\)$/gu, "");
}

/** By the classes of the element or of its list. */
function kindByClass({ page, title }: Outline, element: Element): TermKind | undefined {
  for (const marked of element.lineage(3)) {
    if (!marked.isShort || marked.name === "article" || marked.contains(title)) break;
    if (page.is(marked, Role.tags)) return "tag";
    if (page.is(marked, Role.categories)) return "category";
  }
  return undefined;
}

function kindOfLink(outline: Outline, link: Element): TermKind | undefined {
  const { page } = outline;
  // WordPress writes rel="category tag" for a category, and Nikola keeps its tags in /categories/.
  if (link.has("rel", "category")) return "category";
  if (link.has("rel", "tag") && link.has("class", "tag")) return "tag";
  const key = page.targetOf(link);
  const byPath = key === undefined ? undefined : termKindOf(key, link.get("href") ?? "");
  if (byPath) return byPath;
  if (link.has("rel", "tag")) return kindByClass(outline, link) ?? "tag";
  // A line of tags may also link to the index of them all, to the year's archive and to the author.
  if (key === undefined || kindOf(key) !== "page" || page.is(link, Role.author)) return undefined;
  const text = textOf(link);
  // "#web", or "web" for a page such as /tag-web/ or /tag_web.html.
  const isTag = /^#\p{L}/u.test(text) || comparable(key.replace(/^.*\//, "")) === `tag${comparable(text)}`;
  return isTag ? "tag" : kindByClass(outline, link);
}

/** Whether the link is one that an author wrote in a sentence: "see my posts on <a>Rust</a>". */
function isInProse(outline: Outline, link: Element): boolean {
  const { page } = outline;
  if (link.has("rel", "tag") || kindByClass(outline, link) || outline.isIn(link, Region.details)) return false;
  if (link.lineage(4).some((outer) => outer.isShort && page.is(outer, Role.details))) return false;
  const line = /^(?:em|strong|b|i)$/.test(link.parent?.name ?? "") ? link.parent?.parent : link.parent;
  if (!line) return false;
  if (line.name !== "p" && line.name !== "li") return outline.isIn(link, Region.body) && line.name !== "div";
  if (!line.isShort) return true;
  const loose = textOf(line, ({ name }) => name === "a");
  const hasWords = /\p{L}{2}/u.test(loose);
  return hasWords ? !LABEL.test(loose) || loose.length > 60 : outline.isIn(link, Region.body) && line.name === "li";
}

/** A term with no link, as in `<ul class="tags"><li>web</li></ul>` and `<span class="p-category">`. */
function kindOfPlainTerm(outline: Outline, element: Element): TermKind | undefined {
  const { page } = outline;
  const list = element.parent;
  const isItem = element.name === "li" && list !== undefined && page.is(list, Role.tags);
  if (!isItem && !ONE_TERM_CLASS.test(element.get("class") ?? "")) return undefined;
  const isLabel = /[:：]$|^(?:no )?(?:tags?|category|categories)$/i.test(textOf(element));
  if (isLabel || page.within(element).some(({ name }) => name === "a" || name === "time")) return undefined;
  return element.parent?.name === "a" ? undefined : kindByClass(outline, element);
}

/** The page's own tags and categories, as opposed to those of a tag cloud, a menu or the posts that it lists. */
export function findShownTerms(outline: Outline): ShownTerm[] {
  const { page, title } = outline;
  const terms: ShownTerm[] = [];
  for (const element of page.elements) {
    const isLink = element.name === "a";
    if (!(isLink || element.name === "li" || page.is(element, Role.tags | Role.categories))) continue;
    if (element.textLength === 0 || element.textLength > 100 || !element.isShort || page.is(element, Role.code))
      continue;
    if (outline.isIn(element, OF_OTHER_PAGES | OF_SITE) || terms.at(-1)?.element.contains(element)) continue;
    const isInText = outline.isIn(element, Region.body) && !element.has("class", "p-category");
    const kind = isLink ? kindOfLink(outline, element) : isInText ? undefined : kindOfPlainTerm(outline, element);
    const name = kind === undefined || (isLink && isInProse(outline, element)) ? "" : termName(page, element);
    if (kind && name !== "") terms.push({ kind, name, element });
  }
  // Where the post's article has terms, those outside it are the site's.
  const article = title?.lineage().find(({ name }) => name === "article");
  const kindsInside = new Set(terms.filter(({ element }) => article?.contains(element)).map(({ kind }) => kind));
  return terms.filter(({ kind, element }) => !kindsInside.has(kind) || article?.contains(element));
}

function splitAtCommas(texts: (string | undefined)[]): string[] {
  return texts.flatMap((text) => text?.split(/[,，]/).map(collapseSpaces) ?? []).filter((name) => name !== "");
}

/** The tags in the elements that `--select-tags` matches. Each is a tag, a list of links or items, or text with commas. */
export function selectedTags(page: Page, matches: Element[]): string[] {
  return matches.flatMap((match) => {
    if (match.name === "meta") return splitAtCommas([match.get("content")]);
    const inside = page.within(match).filter(({ isShort }) => isShort);
    const links = inside.filter(({ name }) => name === "a");
    const items = links.length > 0 ? links : inside.filter(({ name }) => name === "li");
    if (items.length > 0) return items.map((item) => termName(page, item)).filter((name) => name !== "");
    return splitAtCommas([termName(page, match).replace(/^tags?\s*:/i, "")]).map((name) => name.replace(/^#(?=.)/, ""));
  });
}

/** The terms in the page's metadata. Keywords and sections are often meant for search engines only. */
export function statedTerms(outline: Outline): { tags: string[]; keywords: string[]; sections: string[] } {
  const { metadata, elements, key } = outline.page;
  const { article } = metadata;
  const microdata = (property: string): (string | undefined)[] =>
    elements
      .filter(
        (element) => element.get("itemprop") === property && element.isShort && element.index === element.lastIndex,
      )
      .filter((element) => !outline.isIn(element, OF_OTHER_PAGES))
      .map((element) => element.get("content") ?? textOf(element));
  const tags = metadata.meta.get("article:tag") ?? metadata.meta.get("og:article:tag") ?? [];
  const sections = [
    ...listOf(article?.articleSection).map(jsonText),
    ...(metadata.meta.get("article:section") ?? metadata.meta.get("articlesection") ?? []),
    ...microdata("articleSection"),
  ];
  // Hugo gives the post's folder as its section.
  const isFolder = (name: string): boolean =>
    /^(?:posts?|blogs?|articles?)$/i.test(name) || `/${key}`.toLowerCase().includes(`/${name.toLowerCase()}/`);
  return {
    // Docusaurus writes them all in one element.
    tags: tags.length === 1 ? splitAtCommas(tags) : tags,
    keywords: splitAtCommas([...listOf(article?.keywords).map(jsonText), ...microdata("keywords")]),
    sections: splitAtCommas(sections).filter((name) => !isFolder(name)),
  };
}
