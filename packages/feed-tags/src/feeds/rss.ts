import { attributes, escapeText } from "../markup.ts";
import type { Format } from "./feed.ts";
import { cdata, DECLARATION, element, emptyElement, lines } from "./xml.ts";

const RFC_822 = "%a, %d %b %Y %T %z";
const NAMESPACES = {
  "xmlns:atom": "http://www.w3.org/2005/Atom",
  "xmlns:content": "http://purl.org/rss/1.0/modules/content/",
  "xmlns:dc": "http://purl.org/dc/elements/1.1/",
};

/** RSS 2.0. It is written only in place of an RSS feed that is taken over, such as Hugo's index.xml. */
export const RSS: Format = {
  idOf: (post) => post.jsonId,
  start: (feed) =>
    `${DECLARATION}<rss${attributes({ version: "2.0", ...NAMESPACES })}>\n<channel>\n${lines("  ", [
      element("title", feed.title),
      element("link", feed.homeUrl),
      element("description", feed.description ?? feed.title),
      element("language", feed.language),
      element("lastBuildDate", feed.updated.format(RFC_822)),
      emptyElement("atom:link", { href: feed.url, rel: "self", type: "application/rss+xml" }),
      element("generator", "feed-tags"),
    ])}`,
  entry: (entry) =>
    `  <item>\n${lines("    ", [
      `<guid isPermaLink="${entry.id === entry.url}">${escapeText(entry.id)}</guid>`,
      element("title", entry.title),
      element("link", entry.url),
      element("pubDate", entry.published.format(RFC_822)),
      ...entry.authors.map(({ name }) => element("dc:creator", name)),
      ...entry.terms.map((term) => element("category", term)),
      // Readers take a description for HTML, so its text is escaped twice.
      element("description", escapeText(entry.summary)),
      entry.content && `<content:encoded>${cdata(entry.content.html)}</content:encoded>`,
    ])}  </item>\n`,
  between: "",
  end: "</channel>\n</rss>\n",
};
