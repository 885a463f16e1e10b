// The second stage: posts are grouped into archives, the lists that get a page.
import { escapePath } from "../addresses.ts";
import type { ArchiveSettings, Blog, DateType, Post, TermType } from "../blog.ts";
import { groupBy } from "../group-by.ts";
import { toText } from "../jekyll/values.ts";
import { distinctSlug, linkedSlug } from "./slugs.ts";
import { gatherTerms, mergeTerms, positionsOf, preferSlugs, type Term } from "./terms.ts";

/** Where a page goes. */
export interface Location {
  /** Below the base, escaped: "/tags/caf%C3%A9/". */
  url: string;
  /** Below the output: "tags/café/index.html". */
  path: string;
  /** The folder for its feeds and later pages: "tags/café". */
  folder: string;
}

/** The posts of one tag, category, year, month or day. */
export interface Archive extends Location, Term<Post>, Pick<ArchiveSettings, "titlePrefix" | "layout"> {
  type: TermType | DateType;
  /** The terms that a theme links to this page by mistake, as C++ to the page of C. */
  seeAlso: { name: string; url: string }[];
}

export interface Taxonomy {
  singular: TermType;
  plural: "tags" | "categories";
  /** The page that lists the terms. */
  index: Location;
  /** Sorted by slug. */
  terms: Archive[];
  /** Pages at slugs that a theme links to but no term has: "c" for the posts of C++ and C#. */
  aliases: Archive[];
}

export interface Archives {
  taxonomies: Taxonomy[];
  /** Every archive: terms, their aliases, and dates. */
  all: Archive[];
}

/** What tells the archives of each type apart, and how they are named. */
const DATE_FORMATS = { year: ["%Y", "%Y"], month: ["%Y-%m", "%B %Y"], day: ["%Y-%m-%d", "%-d %B %Y"] } as const;

export function pathToUrl(path: string): string {
  return escapePath(path).replaceAll("?", "%3F");
}

/** Takes a permalink with its placeholders filled in, such as "/tags/café/" or "/tag/web.html". */
export function locate(permalink: string): Location {
  const folder = permalink.slice(1).replace(/(?:\/index)?\.html?$|\/$/, "");
  const file = permalink.endsWith("/") ? "index.html" : /\.html?$/.test(permalink) ? "" : ".html";
  return { url: pathToUrl(permalink), path: permalink.slice(1) + file, folder };
}

/** By the slug that a theme links to: the terms whose page is elsewhere. */
function displacedTerms(terms: Term<Post>[], slugMode: string): Map<string, Term<Post>[]> {
  return groupBy(
    terms.flatMap((term) => {
      const slugs = new Set(term.spellings.map((spelling) => linkedSlug(toText(spelling), slugMode)));
      return [...slugs].flatMap((slug) => (slug === undefined || slug === term.slug ? [] : [[slug, term] as const]));
    }),
  );
}

function gatherTaxonomy(blog: Blog, singular: TermType, plural: Taxonomy["plural"]): Taxonomy {
  const { permalink, builtSlugs = [], ...settings } = blog.archives[singular];
  const terms = gatherTerms(blog.posts, plural, blog.slugMode);
  const built = new Map(builtSlugs.map(([name, slug]) => [distinctSlug(name), slug]));
  const builtSlugOf = (name: string): string | undefined => built.get(distinctSlug(name));
  preferSlugs(terms, builtSlugOf);
  // Where the site shows which slug it uses, nothing links to Jekyll's.
  const displaced = displacedTerms(
    terms.filter(({ name, slug }) => builtSlugOf(name) !== slug),
    blog.slugMode,
  );
  const locationOf = (slug: string): Location => locate(permalink.replaceAll(":name", () => slug));
  const archiveOf = (term: Term<Post>, others: Term<Post>[] = []): Archive => {
    const seeAlso = others.map(({ name, slug }) => ({ name, url: locationOf(slug).url }));
    return { ...term, ...locationOf(term.slug), ...settings, type: singular, seeAlso };
  };
  const taken = new Set(terms.map(({ slug }) => slug));
  const positions = positionsOf(blog.posts);
  return {
    singular,
    plural,
    index: locate(/^(\/.+\/):name/.exec(permalink)?.[1] ?? `/${plural}/`),
    terms: terms.map((term) => archiveOf(term, displaced.get(term.slug))),
    aliases: [...displaced]
      .filter(([slug]) => !taken.has(slug))
      .map(([slug, parts]) => archiveOf(mergeTerms(parts, parts.map(({ name }) => name).join(", "), slug, positions))),
  };
}

function gatherDates(blog: Blog, type: DateType): Archive[] {
  if (!blog.archives[type]) return [];
  const { permalink, ...settings } = blog.archives[type];
  const [key, name] = DATE_FORMATS[type];
  return [...groupBy(blog.posts.map((post) => [post.date.format(key), post]))].map(([slug, posts]) => {
    const [year, month, day] = slug.split("-");
    const parts: Record<string, string | undefined> = { ":year": year, ":month": month, ":day": day };
    const location = locate(permalink.replace(/:(?:year|month|day)/g, (part) => parts[part] ?? part));
    return {
      ...location,
      ...settings,
      type,
      slug,
      name: (posts[0] as Post).date.format(name),
      spellings: [],
      posts,
      seeAlso: [],
    };
  });
}

export function gatherArchives(blog: Blog): Archives {
  const taxonomies = [gatherTaxonomy(blog, "tag", "tags"), gatherTaxonomy(blog, "category", "categories")];
  const dates = (["year", "month", "day"] as const).flatMap((type) => gatherDates(blog, type));
  return { taxonomies, all: [...taxonomies.flatMap(({ terms, aliases }) => [...terms, ...aliases]), ...dates] };
}

export function isTerm({ type }: Archive): boolean {
  return type === "tag" || type === "category";
}
