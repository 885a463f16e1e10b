import type { Author, Format } from "./feed.ts";

function people(authors: Author[]): object[] | undefined {
  if (authors.length === 0) return undefined;
  return authors.map(({ name, email, url, avatar }) => ({ name, url: url ?? (email && `mailto:${email}`), avatar }));
}

/** https://jsonfeed.org/version/1.1, with the `author` of 1.0 for older readers. */
export const JSON_FEED: Format = {
  start: (feed) =>
    JSON.stringify(
      {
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
      },
      null,
      2,
    ).slice(0, -"]\n}".length),
  entry: (entry) =>
    `\n    ${JSON.stringify({
      id: entry.identity.jsonId,
      url: entry.identity.url,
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
    })}`,
  between: ",",
  end: "\n  ]\n}\n",
};
