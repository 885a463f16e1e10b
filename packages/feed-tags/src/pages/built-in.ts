import { formatCount } from "@tools/core/messages";
import { ATOM_NAME, atomPath, blogTitle, JSON_NAME, languageIn } from "../blog.ts";
import type { Config } from "../jekyll/config.ts";
import type { Document } from "../jekyll/documents.ts";
import { attributes, escapeText } from "../markup.ts";
import type { FeedTagsOptions } from "../options.ts";
import { type Taxonomy, type Term, termUrl } from "../terms.ts";
import { STYLE } from "./style.ts";

const HEADINGS = { none: "", year: "%Y", month: "%B %Y" };
const INDEX_TITLES = { tags: "Tags", categories: "Categories" };

interface Content {
  title: string;
  /** HTML, like `body`. */
  heading: string;
  body: string[];
  count: string;
  url: string;
  feedUrls: { atom: string; json: string };
}

/** The pages that need no layout: a term's list of posts, and the index of terms. */
export class BuiltInPages {
  readonly #config: Config;
  readonly #taxonomies: Taxonomy[];
  readonly #options: FeedTagsOptions;
  readonly #items = new Map<Document, { heading: string; item: string }>();

  constructor(config: Config, taxonomies: Taxonomy[], options: FeedTagsOptions) {
    this.#config = config;
    this.#taxonomies = taxonomies;
    this.#options = options;
  }

  ofTerm(taxonomy: Taxonomy, term: Term): string {
    const url = termUrl(taxonomy, term);
    // A theme's link for C++ leads to the page of C.
    const kin = taxonomy.displaced.get(term.slug) ?? [];
    const links = kin.map((other) => this.#link(termUrl(taxonomy, other), escapeText(other.name)));
    return this.#page({
      title: taxonomy.titlePrefix + term.name,
      heading: `<span>${escapeText(taxonomy.titlePrefix)}</span>${escapeText(term.name)}`,
      count: formatCount(term.posts.length, "post"),
      body: [...(links.length > 0 ? [`<p>See also ${links.join(", ")}</p>`] : []), ...this.#list(term.posts)],
      url,
      feedUrls: { atom: url + ATOM_NAME, json: url + JSON_NAME },
    });
  }

  ofIndex(taxonomy: Taxonomy): string {
    const { singular, plural, terms } = taxonomy;
    const badge = (term: Term): string =>
      this.#link(termUrl(taxonomy, term), `${escapeText(term.name)} <span class="count">${term.posts.length}</span>`);
    return this.#page({
      title: INDEX_TITLES[plural],
      heading: INDEX_TITLES[plural],
      count: formatCount(terms.length, singular, plural),
      body: ['<ul class="badges">', ...terms.map((term) => `<li>${badge(term)}</li>`), "</ul>"],
      url: termUrl(taxonomy),
      feedUrls: { atom: `/${atomPath(this.#config)}`, json: `/${JSON_NAME}` },
    });
  }

  #link(url: string, html: string, className?: string): string {
    return `<a${attributes({ class: className, href: this.#config.addresses.link(url) })}>${html}</a>`;
  }

  #item(post: Document): { heading: string; item: string } {
    const { date, title, url, slug } = post;
    const link = this.#link(url, escapeText(title.trim() || slug));
    const item = `<li>${link} <time datetime="${date.toRfc3339()}">${date.format("%-d %b %Y")}</time></li>`;
    const made = { heading: date.format(HEADINGS[this.#options.group ?? "year"]), item };
    this.#items.set(post, made);
    return made;
  }

  #list(posts: Document[]): string[] {
    const lines: string[] = [];
    let current: string | undefined;
    for (const post of posts) {
      const { heading, item } = this.#items.get(post) ?? this.#item(post);
      if (heading !== current) {
        if (current !== undefined) lines.push("</ul>");
        if (heading !== "") lines.push(`<h2>${heading}</h2>`);
        lines.push('<ul class="posts">');
      }
      lines.push(item);
      current = heading;
    }
    return [...lines, "</ul>"];
  }

  #page({ title, heading, count, body, url, feedUrls }: Content): string {
    const { addresses, values } = this.#config;
    const blog = blogTitle(this.#config);
    const offered = [
      { name: "Atom", type: "application/atom+xml", url: feedUrls.atom },
      { name: "JSON Feed", type: "application/feed+json", url: feedUrls.json },
    ];
    const feeds = this.#options.noFeeds ? [] : offered;
    const indexes = this.#taxonomies.filter(({ terms }) => terms.length > 0);
    return [
      "<!doctype html>",
      `<html${attributes({ lang: languageIn(values) ?? "en" })}>`,
      "<head>",
      '<meta charset="utf-8">',
      '<meta name="viewport" content="width=device-width, initial-scale=1">',
      `<title>${escapeText(`${title} | ${blog}`)}</title>`,
      `<link${attributes({ rel: "canonical", href: addresses.absolute(url) })}>`,
      ...feeds.map(
        ({ name, type, url }) =>
          `<link${attributes({ rel: "alternate", type, title: name, href: addresses.link(url) })}>`,
      ),
      `<style>${STYLE}</style>`,
      "</head>",
      "<body>",
      "<nav>",
      this.#link("/", escapeText(blog), "home"),
      ...indexes.map((taxonomy) => this.#link(termUrl(taxonomy), INDEX_TITLES[taxonomy.plural])),
      "</nav>",
      "<main>",
      `<h1>${heading}</h1>`,
      `<p>${[count, ...feeds.map((feed) => this.#link(feed.url, feed.name))].join(" · ")}</p>`,
      ...body,
      "</main>",
      "</body>",
      "</html>\n",
    ].join("\n");
  }
}
