import { dropForbidden } from "../markup.ts";
import type { Author, Format } from "./feed.ts";

/** JSON could hold more than XML does, but the two feeds should say the same. */
function toJson(value: object): string {
  return JSON.stringify(value, (_, item) => (typeof item === "string" ? dropForbidden(item) : item), 2);
}

function people(authors: Author[]): object[] | undefined {
  if (authors.length === 0) return undefined;
  return authors.map(({ name, email, url, avatar }) => ({ name, url: url ?? (email && `mailto:${email}`), avatar }));
}

/** https://jsonfeed.org/version/1.1, with the `author` of 1.0 for older readers. */
export const JSON_FEED: Format = {
  start: (feed) =>
    toJson({
      version: "https://jsonfeed.org/version/1.1",
      title: feed.title,
      description: feed.description,
      home_page_url: feed.homeUrl,
      feed_url: feed.jsonUrl,
      language: feed.language,
      icon: feed.icon,
      favicon: feed.favicon,
      authors: people(feed.authors),
      author: people(feed.authors)?.[0],
      items: [],
    }).slice(0, -"]\n}".length),
  entry: (entry) =>
    `\n${toJson({
      id: entry.jsonId,
      url: entry.url,
      title: entry.title,
      summary: entry.summary || undefined,
      date_published: entry.published,
      date_modified: entry.updated,
      tags: entry.terms.length > 0 ? entry.terms : undefined,
      authors: people(entry.authors),
      image: entry.image,
      language: entry.language,
      content_html: entry.html,
      content_text: entry.text,
    })}`.replaceAll("\n", "\n    "),
  between: ",",
  end: "\n  ]\n}\n",
};
