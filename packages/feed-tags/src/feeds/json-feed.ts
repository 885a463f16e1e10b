import type { Author } from "../blog.ts";
import type { Format } from "./feed.ts";

function people(authors: Author[]): object[] | undefined {
  if (authors.length === 0) return undefined;
  return authors.map(({ name, email, url, avatar }) => ({ name, url: url ?? (email && `mailto:${email}`), avatar }));
}

/** https://jsonfeed.org/version/1.1, with the `author` of 1.0 for older readers. */
export const JSON_FEED: Format = {
  idOf: (post) => post.jsonId,
  start: (feed) =>
    JSON.stringify(
      {
        version: "https://jsonfeed.org/version/1.1",
        title: feed.title,
        description: feed.description,
        home_page_url: feed.homeUrl,
        feed_url: feed.url,
        language: feed.language,
        icon: feed.icon,
        favicon: feed.favicon,
        authors: people(feed.authors),
        author: people(feed.authors)?.[0],
        items: [],
      },
      null,
      2,
    ).slice(0, -"]\n}".length),
  entry: (entry) =>
    `\n    ${JSON.stringify({
      id: entry.id,
      url: entry.url,
      title: entry.title,
      summary: entry.summary || undefined,
      date_published: entry.published.toRfc3339(),
      date_modified: entry.updated.toRfc3339(),
      tags: entry.terms.length > 0 ? entry.terms : undefined,
      authors: people(entry.authors),
      image: entry.image,
      language: entry.language,
      content_html: entry.content?.html,
      // An item must have content of one kind.
      content_text: entry.content?.text ?? entry.summary,
    })}`,
  between: ",",
  end: "\n  ]\n}\n",
};
