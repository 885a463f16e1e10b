import { termNames } from "../archives/terms.ts";
import type { Post } from "../blog.ts";
import { dropForbidden } from "../markup.ts";
import { feedContent } from "./content.ts";
import type { Entry } from "./feed.ts";

const LONGEST_SUMMARY = 300;

/** The first paragraph, cut at a word if it is long. */
function startOf(text: string): string {
  const [paragraph = ""] = text.split("\n\n", 1);
  if (paragraph.length <= LONGEST_SUMMARY) return paragraph;
  return `${paragraph.slice(0, LONGEST_SUMMARY).replace(/\s\S{0,40}$/, "")}…`;
}

/** All of an entry but its id, which differs between feeds. */
export function makeEntry(post: Post): Omit<Entry, "id"> {
  const { html, summary, summaryOnly, updated, authors, image } = post.readContent();
  const content = feedContent(dropForbidden(html).trim(), post.url);
  return {
    url: post.url,
    title: dropForbidden(post.title),
    summary: dropForbidden(summary ?? startOf(content.text)).replace(/\n+/g, " "),
    content: summaryOnly ? undefined : content,
    published: post.date,
    updated,
    terms: termNames([...post.tags, ...post.categories]),
    authors,
    image,
    language: post.language,
  };
}
