import { Element } from "../built-site/html/element.ts";
import type { Page } from "../built-site/page.ts";
import { comparable, SEPARATOR } from "../built-site/title.ts";

/** `<meta>` elements that describe the one page, by `name`, `property` or `http-equiv`. */
const PAGE_META =
  /^(?:(?:og|twitter):(?:title|description|url|type|updated_time|published_time|see_also|label\d|data\d)|(?:og:)?article:.*|title|description|keywords|robots|googlebot|date|dc(?:terms)?\..*|citation_.*|content-type|refresh)$/i;
const IMAGE_META = /^(?:og|twitter):image|^twitter:card$/i;
const PAGE_LINK = /\b(?:canonical|prev|next|shortlink|amphtml|edit)\b/i;

/** Whether an element tells search engines or social sites about the page itself. */
export function describesPage(element: Element, isImageOwn: boolean): boolean {
  const { name } = element;
  if (name === "title") return !element.isForeign;
  if (name === "script") return element.has("type", "application/ld+json");
  if (name === "link") {
    const isFeed = /rss|atom|feed/.test(element.get("type") ?? "");
    const isOtherForm = element.has("rel", "alternate") && !element.has("rel", "stylesheet") && !isFeed;
    return isOtherForm || PAGE_LINK.test(element.get("rel") ?? "") || element.attributes.has("itemprop");
  }
  if (name !== "meta") return false;
  const keys = ["name", "property", "http-equiv"].map((attribute) => element.get(attribute) ?? "");
  const isNamed = keys.some((key) => PAGE_META.test(key) || (isImageOwn && IMAGE_META.test(key)));
  return isNamed || element.attributes.has("charset") || element.attributes.has("itemprop");
}

/** What the site puts before and after a page's title in `<title>`: "" and " | Field Notes". */
export function titleAffixes({ metadata }: Page, ownTitle: string, siteTitle: string): [string, string] {
  const whole = metadata.title.slice(0, 500);
  const cuts = [...whole.matchAll(SEPARATOR)].map(({ index, 0: separator }) => ({
    before: whole.slice(0, index).trimEnd(),
    after: whole.slice(index + separator.length).trimStart(),
  }));
  const is = (text: string, title: string): boolean => comparable(text) === comparable(title);
  const siteLast = cuts.find(({ before, after }) => is(before, ownTitle) || is(after, siteTitle));
  if (siteLast) return ["", whole.slice(siteLast.before.length)];
  const siteFirst = cuts.find(({ before, after }) => is(after, ownTitle) || is(before, siteTitle));
  if (siteFirst) return [whole.slice(0, whole.length - siteFirst.after.length), ""];
  return ["", ` | ${siteTitle}`];
}

/** The `<head>`, which is added if a minifier has left out its tags. */
export function headOf({ elements, tree }: Page): Element {
  const written = elements.find(({ name }) => name === "head");
  if (written) return written;
  const html = elements.find(({ name }) => name === "html") ?? tree.root;
  const head = new Element("head", new Map(), html);
  const bodyStart = html.children.findIndex((node) =>
    typeof node === "string" ? node.trim() !== "" : !/^(?:base|link|meta|script|style|title)$/.test(node.name),
  );
  head.children = html.children.splice(0, bodyStart < 0 ? html.children.length : bodyStart, head);
  return head;
}
