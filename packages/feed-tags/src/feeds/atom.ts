import { attributes, escapeText } from "../markup.ts";
import type { Author, Format } from "./feed.ts";

const MEDIA = "http://search.yahoo.com/mrss/";

function element(name: string, text: string | undefined): string | undefined {
  return text === undefined ? undefined : `<${name}>${escapeText(text)}</${name}>`;
}

function empty(name: string, values: Record<string, string | undefined>): string {
  return `<${name}${attributes(values)}/>`;
}

function person({ name, email, url }: Author): string {
  return `<author>${[element("name", name), element("email", email), element("uri", url)].join("")}</author>`;
}

/** A "]]>" in the text would end the section, so it is split over two. */
function cdata(text: string): string {
  return `<![CDATA[${text.replaceAll("]]>", "]]]]><![CDATA[>")}]]>`;
}

function lines(indent: string, items: (string | undefined)[]): string {
  return items.map((item) => (item === undefined ? "" : `${indent}${item}\n`)).join("");
}

/** RFC 4287. */
export const ATOM: Format = {
  start: (feed) =>
    '<?xml version="1.0" encoding="utf-8"?>\n' +
    `<feed${attributes({ xmlns: "http://www.w3.org/2005/Atom", "xml:lang": feed.language })}>\n` +
    lines("  ", [
      element("id", feed.atomId),
      element("title", feed.title),
      element("subtitle", feed.description),
      element("updated", feed.updated),
      empty("link", { href: feed.atomUrl, rel: "self", type: "application/atom+xml" }),
      empty("link", { href: feed.homeUrl, rel: "alternate", type: "text/html" }),
      // Atom demands an author, for the feed or for every entry.
      ...(feed.authors.length > 0 ? feed.authors : [{ name: feed.title }]).map(person),
      element("icon", feed.favicon ?? feed.icon),
      element("generator", "feed-tags"),
    ]),
  entry: (entry) =>
    `  <entry${attributes({ "xml:lang": entry.language })}>\n${lines("    ", [
      element("id", entry.identity.atomId),
      element("title", entry.title),
      empty("link", { href: entry.identity.url, rel: "alternate", type: "text/html" }),
      element("published", entry.published),
      element("updated", entry.updated),
      ...entry.authors.map(person),
      ...entry.terms.map((term) => empty("category", { term })),
      element("summary", entry.summary || undefined),
      `<content${attributes({ type: "html", "xml:base": entry.identity.url })}>${cdata(entry.html)}</content>`,
      entry.image && empty("media:thumbnail", { "xmlns:media": MEDIA, url: entry.image }),
      entry.image && empty("media:content", { "xmlns:media": MEDIA, medium: "image", url: entry.image }),
    ])}  </entry>\n`,
  between: "",
  end: "</feed>\n",
};
