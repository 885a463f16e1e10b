import type { Taxonomy } from "../archives/archives.ts";
import type { Blog } from "../blog.ts";
import { attributes, escapeText } from "../markup.ts";
import { INDEX_TITLES, link, type PageContent } from "./lists.ts";
import { STYLE } from "./style.ts";

/** A page that needs no other file. */
export function builtInPage(
  { title, titlePrefix, url, html, feeds }: PageContent,
  blog: Blog,
  taxonomies: Taxonomy[],
): string {
  const { addresses } = blog;
  const indexes = taxonomies.filter(({ terms }) => terms.length > 0);
  const prefix = titlePrefix && `<span>${escapeText(titlePrefix)}</span>`;
  return [
    "<!doctype html>",
    `<html${attributes({ lang: blog.language ?? "en" })}>`,
    "<head>",
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    '<meta name="generator" content="feed-tags">',
    `<title>${escapeText(`${title} | ${blog.title}`)}</title>`,
    `<link${attributes({ rel: "canonical", href: url })}>`,
    ...feeds.map((feed) => `<link${attributes({ rel: "alternate", ...feed })}>`),
    `<style>${STYLE}</style>`,
    "</head>",
    "<body>",
    "<nav>",
    link(addresses.link("/"), escapeText(blog.title), { class: "home" }),
    ...indexes.map(({ index, plural }) => link(addresses.link(index.url), INDEX_TITLES[plural])),
    "</nav>",
    "<main>",
    `<h1>${prefix}${escapeText(title.slice(titlePrefix.length))}</h1>`,
    html,
    "</main>",
    "</body>",
    "</html>\n",
  ].join("\n");
}
