import { decodeHTML } from "entities/decode";
import { collapseSpaces, type Element, textOf } from "./html/element.ts";
import type { Tree } from "./html/parse.ts";

export type JsonObject = Record<string, unknown>;

/** What a page says of itself, apart from its content. */
export interface Metadata {
  /** The text of `<title>`. */
  title: string;
  /** The contents of the `<meta>` elements, by `property` or `name` in lower case. */
  meta: Map<string, string[]>;
  /** The article in its JSON-LD. A page with several different ones is a list, and has none of its own. */
  article?: JsonObject;
  /** Everything in its JSON-LD that stands at the top or in a `@graph`. */
  things: JsonObject[];
  canonical?: string;
  baseHref?: string;
  language?: string;
  isRedirect: boolean;
}

const ARTICLE_TYPE = /(?:Article|Posting|Report|Review|Recipe)$/i;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : value === undefined || value === null ? [] : [value];
}

function hasType(thing: JsonObject, type: RegExp): boolean {
  return listOf(thing["@type"]).some((name) => typeof name === "string" && type.test(name));
}

/** A string of JSON-LD. Templates often escape it for HTML, or quote it twice. */
export function jsonText(value: unknown): string | undefined {
  if (typeof value !== "string") return undefined;
  return collapseSpaces(decodeHTML(value.replace(/^"([^"]*)"$/, "$1"))) || undefined;
}

function readJsonLd(script: Element): JsonObject[] {
  // Templates leave line breaks in strings, which search engines forgive.
  const json = script.children.join("").replace(/[\t\n]/g, " ");
  try {
    const tops = listOf(JSON.parse(json)).filter(isObject);
    return tops.flatMap((top) => [top, ...listOf(top["@graph"]), ...listOf(top.mainEntity)]).filter(isObject);
  } catch {
    // The page's other signs decide.
    return [];
  }
}

/** A theme and a plugin may each describe the same article. */
function soleArticle(things: JsonObject[]): JsonObject | undefined {
  const articles = things.filter((thing) => hasType(thing, ARTICLE_TYPE));
  const countOf = (key: string): number => new Set(articles.map((article) => jsonText(article[key]))).size;
  const isOne = countOf("headline") === 1 || countOf("datePublished") === 1;
  return isOne ? (articles.find(({ datePublished }) => datePublished) ?? articles[0]) : undefined;
}

function languageTag(written: string | undefined): string | undefined {
  const tag = written?.trim().replaceAll("_", "-");
  return tag !== undefined && /^[a-z]{2,3}(?:-[a-z\d]{1,8})*$/i.test(tag) ? tag : undefined;
}

export function readMetadata({ elements }: Tree): Metadata {
  const found: Metadata = { title: "", meta: new Map(), things: [], isRedirect: false };
  for (const element of elements) {
    const { name } = element;
    if (name === "meta") {
      const content = collapseSpaces(element.get("content") ?? "");
      const key = (element.get("property") ?? element.get("name"))?.toLowerCase();
      if (key !== undefined && content !== "") {
        if (!found.meta.has(key)) found.meta.set(key, []);
        found.meta.get(key)?.push(content);
      }
      // A page may also send only those readers on who have no scripts.
      if (element.has("http-equiv", "refresh") && element.parent?.name !== "noscript")
        found.isRedirect ||= /^[\d.]*\s*[;,]\s*\S/.test(content);
    } else if (name === "link" && element.has("rel", "canonical")) found.canonical ??= element.get("href")?.trim();
    else if (name === "script" && element.has("type", "application/ld+json"))
      for (const thing of readJsonLd(element)) found.things.push(thing);
    else if (name === "title" && !element.isForeign) found.title ||= textOf(element);
    else if (name === "base") found.baseHref ??= element.get("href");
    else if (name === "html") found.language ??= languageTag(element.get("lang") ?? element.get("xml:lang"));
  }
  found.article = soleArticle(found.things);
  found.canonical ||= found.meta.get("og:url")?.[0];
  found.language ??= languageTag(found.meta.get("og:locale")?.[0]);
  return found;
}

/** The content of the first of these `<meta>` elements that the page has. */
export function metaContent({ meta }: Metadata, ...keys: string[]): string | undefined {
  return keys.map((key) => meta.get(key)?.[0]).find((content) => content !== undefined);
}
