import { ToolError } from "@tools/core/diagnostics";
import { comparePaths } from "@tools/core/paths";
import { escapePath } from "./jekyll/addresses.ts";
import type { Config } from "./jekyll/config.ts";
import type { Document } from "./jekyll/documents.ts";
import { oldestFirst } from "./jekyll/posts.ts";
import { slugify } from "./jekyll/slugify.ts";
import { toText } from "./jekyll/values.ts";
import { dropForbidden } from "./markup.ts";
import { pathInside } from "./output/paths.ts";
import { distinctSlug, fitsFolder, isVisible, plainSlug, shortened } from "./term-slugs.ts";

/** A tag or a category, with every spelling of it. */
export interface Term {
  /** The most used spelling. */
  name: string;
  slug: string;
  /** The keys under which Jekyll files its posts, the most used first. */
  spellings: unknown[];
  /** Newest first. */
  posts: Document[];
}

export interface Taxonomy {
  singular: "tag" | "category";
  plural: "tags" | "categories";
  /** Below the site, with no slash at either end. */
  folder: string;
  titlePrefix: string;
  /** By slug. */
  terms: Term[];
  /** By Jekyll's slug, which is what a theme links to: the terms that have it but live elsewhere. */
  displaced: Map<string, Term[]>;
}

const KINDS = [
  { singular: "tag", plural: "tags", titlePrefix: "Tag: " },
  { singular: "category", plural: "categories", titlePrefix: "Category: " },
] as const;

function nameOf(spelling: unknown): string {
  const text = dropForbidden(toText(spelling));
  return /[\s,]/.test(text) ? text.replace(/\s+/g, " ").replace(/^[ ,]+|(?<![ ,])[ ,]+$/g, "") : text;
}

/** A post's tags or categories, as readers should see them. */
export function termNames(spellings: unknown[]): string[] {
  return [...new Set(spellings.map(nameOf))].filter((name) => name !== "");
}

/** Below `baseurl`, with a final slash. Without a term, that of the index. */
export function termUrl({ folder }: Taxonomy, term?: Term): string {
  return escapePath(term ? `/${folder}/${term.slug}/` : `/${folder}/`).replaceAll("?", "%3F");
}

function groupBy<Key, Item>(pairs: Iterable<readonly [Key, Item]>): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const [key, item] of pairs) if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  return groups;
}

function merged(parts: Term[], name: string, slug: string): Term {
  const posts = [...new Set(parts.flatMap((part) => part.posts))].sort((a, b) => oldestFirst(b, a));
  return { name, slug, spellings: parts.flatMap((part) => part.spellings), posts };
}

function gatherTerms(posts: Document[], plural: Taxonomy["plural"]): Term[] {
  const uses = posts.flatMap((post) =>
    post[plural].map((one) => [typeof one === "object" ? toText(one) : one, post] as const),
  );
  const spelled = [...groupBy(uses)]
    .map(([spelling, users]) => ({ name: nameOf(spelling), slug: "", spellings: [spelling], posts: users }))
    .filter(({ name }) => name !== "")
    .sort((a, b) => b.posts.length - a.posts.length || comparePaths(a.name, b.name));
  const terms = [...groupBy(spelled.map((part) => [distinctSlug(part.name), part]))].map(([slug, parts]) =>
    merged(parts, parts[0]?.name ?? "", slug),
  );
  // "🎉 party" needs its emoji spelled out only beside another "party".
  const rivals = groupBy(terms.map((term) => [plainSlug(term.name), term]));
  const taken = new Set(terms.map(({ slug }) => slug));
  for (const [slug, [term, rival]] of rivals)
    if (term && !rival && isVisible(slug) && !taken.has(slug)) term.slug = slug;
  for (const term of terms) term.slug = shortened(term.slug);
  return terms.sort((a, b) => comparePaths(a.slug, b.slug));
}

function displacedAmong(terms: Term[]): Map<string, Term[]> {
  const pairs = terms.flatMap((term) => {
    const slugs = [...new Set(term.spellings.map((spelling) => slugify(toText(spelling))))];
    const others = slugs.filter((slug) => slug !== term.slug && slug !== "" && fitsFolder(slug));
    return others.map((slug) => [slug, term] as const);
  });
  return groupBy(pairs);
}

/** The terms, and a stand-in at each of Jekyll's slugs that would otherwise be a dead link. */
export function termsWithPages({ terms, displaced }: Taxonomy): Term[] {
  const taken = new Set(terms.map(({ slug }) => slug));
  const free = [...displaced].filter(([slug]) => !taken.has(slug));
  return [...terms, ...free.map(([slug, parts]) => merged(parts, parts.map(({ name }) => name).join(", "), slug))];
}

export function gatherTaxonomies(posts: Document[], config: Config): Taxonomy[] {
  const taxonomies = KINDS.map(({ singular, plural, titlePrefix }) => {
    const terms = gatherTerms(posts, plural);
    const key = `${singular}_dir`;
    return {
      singular,
      plural,
      folder: pathInside(toText(config.values[key] ?? plural), key, config.placeOf(key)),
      titlePrefix: toText(config.values[`${singular}_title_prefix`] ?? titlePrefix),
      terms,
      displaced: displacedAmong(terms),
    };
  });
  const folders = taxonomies.filter(({ terms }) => terms.length > 0).map(({ folder }) => folder);
  if (new Set(folders).size === folders.length) return taxonomies;
  const cause = "tag_dir and category_dir are the same folder";
  throw new ToolError({ ...config.placeOf("tag_dir"), cause, remedy: "Give each its own." });
}
