import { collapseSpaces, type Element, textOf } from "./html/element.ts";
import { termKindOf } from "./links.ts";
import { jsonText, listOf } from "./metadata.ts";
import { type Outline, Region } from "./outline.ts";
import type { Page } from "./page.ts";
import { Role } from "./roles.ts";

/** A tag or a category, as a page shows it. */
export interface ShownTerm {
  kind: "tag" | "category";
  name: string;
  element: Element;
}

/** The words that may stand beside a post's own terms. */
const LABEL = /\b(?:tags?|tagged|topics?|labels?|categor\w+|filed|posted|published|under)\b|[:：]/i;

/** Without the "#" before it, the comma after it, and the count that some themes add. */
function termName(page: Page, element: Element): string {
  const isExtra = (inner: Element): boolean =>
    page.is(inner, Role.decoration) ||
    (inner.textLength < element.textLength && /^\(?\d+\)?$/.test(textOf(inner)) && inner.textEnd === element.textEnd);
  return textOf(element, isExtra).replace(/^(?:#|🏷\ufe0f?)\s*(?=.)|\s*,$|\s+\(\d+\)$/gu, "");
}

/** By the classes of the element or of its list. */
function kindByClass(page: Page, element: Element): ShownTerm["kind"] | undefined {
  for (const marked of [element, element.parent, element.parent?.parent]) {
    if (!marked?.isShort || marked.name === "article") break;
    if (page.is(marked, Role.tags)) return "tag";
    if (page.is(marked, Role.categories)) return "category";
  }
  return undefined;
}

function kindOfLink(page: Page, link: Element): ShownTerm["kind"] | undefined {
  // WordPress writes rel="category tag" for a category.
  if (link.has("rel", "category")) return "category";
  const key = page.targetOf(link);
  const byPath = key === undefined ? undefined : termKindOf(key, link.get("href") ?? "");
  if (byPath) return byPath;
  if (link.has("rel", "tag")) return kindByClass(page, link) ?? "tag";
  // A list of tags may end in a link to the index of them all, or hold a link that leads nowhere for "none".
  const isIndex = key !== undefined && /(?:^|\/)(?:tags|categories)$/.test(key);
  return key === undefined || key === "" || isIndex || page.is(link, Role.author) ? undefined : kindByClass(page, link);
}

/** Whether the link is one that an author wrote in a sentence: "see my posts on <a>Rust</a>". */
function isInProse(outline: Outline, link: Element): boolean {
  if (link.attributes.has("rel") && link.has("rel", "tag")) return false;
  if (kindByClass(outline.page, link) || outline.isIn(link, Region.details)) return false;
  const line = /^(?:em|strong|b|i)$/.test(link.parent?.name ?? "") ? link.parent?.parent : link.parent;
  if (!line) return false;
  if (line.name !== "p" && line.name !== "li") return outline.isIn(link, Region.body) && line.name !== "div";
  if (!line.isShort) return true;
  const loose = textOf(line, ({ name }) => name === "a");
  const hasWords = /\p{L}{2}/u.test(loose);
  return hasWords ? !LABEL.test(loose) || loose.length > 60 : outline.isIn(link, Region.body) && line.name === "li";
}

/** A term with no link, as in `<ul class="tags"><li>web</li></ul>` and `<span class="p-category">`. */
function isPlainTerm(page: Page, element: Element): boolean {
  const classes = element.get("class") ?? "";
  const isOne =
    /(?:^|\s)(?:p-category|(?:(?:post|md|blog|article)[-_]+)?tag)(?:\s|$)/.test(classes) && page.is(element, Role.tags);
  const isItem = element.name === "li" && element.parent !== undefined && page.is(element.parent, Role.tags);
  if (!(isOne || isItem) || /[:：]$|^tags?$/i.test(textOf(element))) return false;
  return !page.within(element).some(({ name }) => name === "a" || name === "time");
}

/** The page's own tags and categories, as opposed to those of a tag cloud, a menu or the posts that it lists. */
export function findShownTerms(outline: Outline, date: Element | undefined): ShownTerm[] {
  const { page } = outline;
  // A sidebar that holds the post's date is about the post.
  let panel = date && outline.isIn(date, Region.siteMenu) ? date : undefined;
  while (panel?.parent?.isShort && outline.isIn(panel.parent, Region.siteMenu)) panel = panel.parent;
  const terms: ShownTerm[] = [];
  for (const element of page.elements) {
    const isLink = element.name === "a";
    if (!(isLink || element.name === "li" || page.is(element, Role.tags))) continue;
    if (element.textLength === 0 || element.textLength > 100 || !element.isShort) continue;
    if (outline.isIn(element, Region.teaser | Region.others) || terms.at(-1)?.element.contains(element)) continue;
    if (outline.isIn(element, Region.siteMenu | Region.siteFrame) && !panel?.contains(element)) continue;
    const isPlain = !isLink && !outline.isIn(element, Region.body) && isPlainTerm(page, element);
    const kind = isLink ? kindOfLink(page, element) : isPlain ? "tag" : undefined;
    if (!kind || (isLink && isInProse(outline, element))) continue;
    const name = termName(page, element);
    if (name !== "") terms.push({ kind, name, element });
  }
  return terms;
}

export function splitAtCommas(texts: (string | undefined)[]): string[] {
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
  const [article] = metadata.articles;
  const microdata = (property: string): (string | undefined)[] =>
    elements
      .filter((element) => element.get("itemprop") === property && element.isShort)
      .filter((element) => !outline.isIn(element, Region.teaser | Region.others))
      .map((element) => element.get("content") ?? textOf(element));
  const tags = metadata.meta.get("article:tag") ?? metadata.meta.get("og:article:tag") ?? [];
  const sections = [
    ...listOf(article?.articleSection).map(jsonText),
    ...(metadata.meta.get("article:section") ?? []),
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
