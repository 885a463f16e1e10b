// What a page says, apart from its look. The built-in page and `--like` both wrap this.
import { formatCount } from "@tools/core/messages";
import type { Addresses } from "../addresses.ts";
import { type Archive, isTerm, pathToUrl, type Taxonomy } from "../archives/archives.ts";
import { type ArchivePage, titleOf } from "../archives/pagination.ts";
import { ATOM_NAME, type Blog, JSON_NAME, type Post } from "../blog.ts";
import type { Options } from "../check-options.ts";
import { attributes, escapeText } from "../markup.ts";

export interface PageContent {
  /** Plain text, such as "Tag: web". */
  title: string;
  /** The start of the title that matters less, such as "Tag: ". */
  titlePrefix: string;
  /** Absolute. */
  url: string;
  /** What goes under the heading. */
  html: string;
  feeds: { type: string; title: string; href: string }[];
}

export const INDEX_TITLES = { tags: "Tags", categories: "Categories" };
const HEADINGS = { none: "", year: "%Y", month: "%B %Y" };

export function link(href: string, html: string, others?: Record<string, string>): string {
  return `<a${attributes({ ...others, href })}>${html}</a>`;
}

/** The links between the pages of an archive. Empty where it has only one. */
export function pager({ number, pageCount, previous, next }: ArchivePage, addresses: Addresses): string {
  if (pageCount === 1) return "";
  const parts = [
    previous && link(addresses.link(previous), "← Newer", { rel: "prev" }),
    `<span>Page ${number} of ${pageCount}</span>`,
    next && link(addresses.link(next), "Older →", { rel: "next" }),
  ];
  return `<p class="pager">${parts.filter(Boolean).join(" ")}</p>`;
}

export class Lists {
  readonly #blog: Blog;
  readonly #options: Options;
  /** A post is on the page of each of its terms. */
  readonly #items = new Map<Post, { heading: string; item: string }>();

  constructor(blog: Blog, options: Options) {
    this.#blog = blog;
    this.#options = options;
  }

  ofArchive(page: ArchivePage): PageContent {
    const { archive } = page;
    const { addresses } = this.#blog;
    const feeds = this.#feeds(isTerm(archive) ? archive : undefined);
    const seeAlso = archive.seeAlso.map(({ name, url }) => link(addresses.link(url), escapeText(name)));
    const parts = [
      this.#summary(formatCount(archive.posts.length, "post"), feeds),
      seeAlso.length > 0 ? `<p>See also ${seeAlso.join(", ")}</p>` : "",
      ...this.#list(page.posts),
      pager(page, addresses),
    ];
    const html = parts.filter(Boolean).join("\n");
    return { title: titleOf(page), titlePrefix: archive.titlePrefix, url: addresses.absolute(page.url), html, feeds };
  }

  ofIndex({ singular, plural, terms, index }: Taxonomy): PageContent {
    const { addresses } = this.#blog;
    const feeds = this.#feeds();
    const badges = terms.map(({ url, name, posts }) =>
      link(addresses.link(url), `${escapeText(name)} <span class="count">${posts.length}</span>`),
    );
    const summary = this.#summary(formatCount(terms.length, singular, plural), feeds);
    const html = [summary, '<ul class="badges">', ...badges.map((badge) => `<li>${badge}</li>`), "</ul>"].join("\n");
    return { title: INDEX_TITLES[plural], titlePrefix: "", url: addresses.absolute(index.url), html, feeds };
  }

  /** The feeds of a term, or else the blog's. */
  #feeds(term?: Archive): PageContent["feeds"] {
    if (this.#options.noFeeds) return [];
    const hrefOf = (path: string): string => this.#blog.addresses.link(pathToUrl(`/${path}`));
    const [atom, json] = term
      ? [`${term.folder}/${ATOM_NAME}`, `${term.folder}/${JSON_NAME}`]
      : [this.#blog.feeds.atomPath, JSON_NAME];
    return [
      { type: "application/atom+xml", title: "Atom", href: hrefOf(atom) },
      { type: "application/feed+json", title: "JSON Feed", href: hrefOf(json) },
    ];
  }

  #summary(count: string, feeds: PageContent["feeds"]): string {
    return `<p>${[count, ...feeds.map(({ href, title }) => link(href, title))].join(" · ")}</p>`;
  }

  #item(post: Post): { heading: string; item: string } {
    const { date, title, href } = post;
    const time = `<time datetime="${date.toRfc3339()}">${date.format("%-d %b %Y")}</time>`;
    const item = `<li>${link(href, escapeText(title.trim() || href))} ${time}</li>`;
    const made = { heading: date.format(HEADINGS[this.#options.group ?? "year"]), item };
    this.#items.set(post, made);
    return made;
  }

  #list(posts: Post[]): string[] {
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
}
