import type { Author } from "../blog.ts";
import { attributes } from "../markup.ts";
import type { Format } from "./feed.ts";
import { cdata, DECLARATION, element, emptyElement, lines } from "./xml.ts";

const MEDIA = "http://search.yahoo.com/mrss/";

function person({ name, email, url }: Author): string {
  return `<author>${[element("name", name), element("email", email), element("uri", url)].join("")}</author>`;
}

/** RFC 4287. */
export const ATOM: Format = {
  idOf: (post) => post.atomId,
  start: (feed) =>
    DECLARATION +
    (feed.stylesheet ? `<?xml-stylesheet${attributes({ type: "text/xml", href: feed.stylesheet })}?>\n` : "") +
    `<feed${attributes({ xmlns: "http://www.w3.org/2005/Atom", "xml:lang": feed.language })}>\n` +
    lines("  ", [
      element("id", feed.id),
      element("title", feed.title),
      element("subtitle", feed.description),
      element("updated", feed.updated.toRfc3339()),
      emptyElement("link", { href: feed.url, rel: "self", type: "application/atom+xml" }),
      emptyElement("link", { href: feed.homeUrl, rel: "alternate", type: "text/html" }),
      // Atom demands an author, for the feed or for every entry.
      ...(feed.authors.length > 0 ? feed.authors : [{ name: feed.title }]).map(person),
      element("icon", feed.favicon ?? feed.icon),
      element("generator", "feed-tags"),
    ]),
  entry: (entry) =>
    `  <entry${attributes({ "xml:lang": entry.language })}>\n${lines("    ", [
      element("id", entry.id),
      element("title", entry.title),
      emptyElement("link", { href: entry.url, rel: "alternate", type: "text/html" }),
      element("published", entry.published.toRfc3339()),
      element("updated", entry.updated.toRfc3339()),
      ...entry.authors.map(person),
      ...entry.terms.map((term) => emptyElement("category", { term })),
      element("summary", entry.summary || undefined),
      entry.content &&
        `<content${attributes({ type: "html", "xml:base": entry.url })}>${cdata(entry.content.html)}</content>`,
      entry.image && emptyElement("media:thumbnail", { "xmlns:media": MEDIA, url: entry.image }),
      entry.image && emptyElement("media:content", { "xmlns:media": MEDIA, medium: "image", url: entry.image }),
    ])}  </entry>\n`,
  between: "",
  end: "</feed>\n",
};
