import { type Element, textOf } from "./html/element.ts";
import { absoluteUrl } from "./html/urls.ts";
import { isObject, jsonText, listOf, type Metadata } from "./metadata.ts";
import { OF_OTHER_PAGES, OF_SITE, type Outline, Region } from "./outline.ts";
import { Role } from "./roles.ts";
import type { BuiltAuthor } from "./types.ts";

type Found = Partial<BuiltAuthor>;

/** Each is a name, a person, or the `@id` of a person that stands elsewhere in the graph. */
function inJsonLd({ article, things }: Metadata): Found[] {
  const byId = new Map(things.map((thing) => [thing["@id"], thing]));
  return listOf(article?.author).map((author) => {
    const person = isObject(author) && author.name === undefined && author["@id"] ? byId.get(author["@id"]) : author;
    return isObject(person) ? { name: jsonText(person.name), url: jsonText(person.url) } : { name: jsonText(person) };
  });
}

/** By microdata, microformats or `rel="author"`, or else by links to authors' pages. */
function inMarkup(outline: Outline): Found[] {
  const { page } = outline;
  const isAuthor = (element: Element): boolean =>
    ["itemprop", "rel"].some((attribute) => element.has(attribute, "author")) ||
    ["p-author", "vcard"].some((name) => element.has("class", name)) ||
    /(?:^|\/)authors?\/./.test(page.targetOf(element) ?? "");
  const isName = (element: Element): boolean =>
    element.has("itemprop", "name") || element.has("class", "p-name") || element.has("class", "fn");
  const isMarked = (element: Element): boolean =>
    page.is(element, Role.author) ||
    (element.name === "a" && element.parent !== undefined && page.is(element.parent, Role.author));
  return page.elements
    .filter((element) => isMarked(element) && element.isShort && isAuthor(element))
    .filter((element) => !outline.isIn(element, OF_OTHER_PAGES | OF_SITE | Region.body))
    .map((element) => {
      const inside = page.within(element);
      const link = inside.find(({ name }) => name === "a");
      const named = inside.find(isName) ?? (link?.textLength ? link : element);
      return { name: named.get("content") ?? textOf(named).replace(/^by /i, ""), url: link?.get("href") };
    });
}

/** From the first kind of source that names any. */
export function findAuthors(outline: Outline): BuiltAuthor[] {
  const { metadata, base } = outline.page;
  const inMeta = (key: string): Found[] => (metadata.meta.get(key) ?? []).map((name) => ({ name }));
  const authors = new Map<string, BuiltAuthor>();
  for (const found of [inJsonLd(metadata), inMarkup(outline), inMeta("article:author"), inMeta("author")]) {
    // Open Graph's author is often the URL of a profile.
    for (const { name, url } of found)
      if (name && !/^https?:\/\//.test(name))
        authors.set(name, { name, url: url ? absoluteUrl(url, base) : undefined });
    if (authors.size > 0) break;
  }
  return [...authors.values()];
}
