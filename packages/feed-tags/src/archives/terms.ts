import { comparePaths } from "@tools/core/paths";
import { groupBy } from "../group-by.ts";
import { toText } from "../jekyll/values.ts";
import { dropForbidden } from "../markup.ts";
import { distinctSlug, isVisible, linkedSlug, plainSlug, shortened } from "./slugs.ts";

type Tagged = Record<"tags" | "categories", unknown[]>;

/** A tag or a category, with every spelling of it. */
export interface Term<Post> {
  /** The most used spelling. */
  name: string;
  slug: string;
  /** The keys under which Jekyll files its posts, the most used first. */
  spellings: unknown[];
  /** Newest first. */
  posts: Post[];
}

function nameOf(spelling: unknown): string {
  const text = dropForbidden(toText(spelling)).replace(/\s+/g, " ");
  // Jekyll splits `tags: a, b` into "a," and "b".
  return text.replace(/^[ ,]+|(?<![ ,])[ ,]+$/g, "");
}

/** A post's tags or categories, as readers should see them. */
export function termNames(spellings: unknown[]): string[] {
  return [...new Set(spellings.map(nameOf))].filter((name) => name !== "");
}

/** One term with the spellings and posts of several. `all` gives the order of the posts. */
export function mergeTerms<Post>(parts: Term<Post>[], name: string, slug: string, all: Map<Post, number>): Term<Post> {
  const posts = [...new Set(parts.flatMap((part) => part.posts))];
  posts.sort((a, b) => (all.get(a) as number) - (all.get(b) as number));
  return { name, slug, spellings: parts.flatMap((part) => part.spellings), posts };
}

export function positionsOf<Post>(posts: Post[]): Map<Post, number> {
  return new Map(posts.map((post, index) => [post, index]));
}

/** Gives each term the slug that it prefers, unless another term has it or prefers it too. */
export function preferSlugs<Post>(terms: Term<Post>[], preferred: (name: string) => string | undefined): void {
  const taken = new Set(terms.map(({ slug }) => slug));
  for (const [slug, [term, rival]] of groupBy(terms.map((term) => [preferred(term.name), term])))
    if (term && !rival && slug !== undefined && isVisible(slug) && !taken.has(slug)) term.slug = slug;
}

/** The tags or the categories of the posts, sorted by slug. */
export function gatherTerms<Post extends Tagged>(
  posts: Post[],
  plural: keyof Tagged,
  slugMode = "default",
): Term<Post>[] {
  const uses = posts.flatMap((post) =>
    post[plural].map((one) => [typeof one === "object" ? toText(one) : one, post] as const),
  );
  const spelled = [...groupBy(uses)]
    .map(([spelling, users]) => ({ name: nameOf(spelling), slug: "", spellings: [spelling], posts: users }))
    .filter(({ name }) => name !== "")
    .sort((a, b) => b.posts.length - a.posts.length || comparePaths(a.name, b.name));
  const positions = positionsOf(posts);
  const terms = [...groupBy(spelled.map((part) => [distinctSlug(part.name), part]))].map(([slug, parts]) =>
    mergeTerms(parts, parts[0]?.name ?? "", slug, positions),
  );
  // "🎉 party" needs its emoji spelled out only beside another "party".
  preferSlugs(terms, plainSlug);
  if (slugMode !== "default") preferSlugs(terms, (name) => linkedSlug(name, slugMode));
  for (const term of terms) term.slug = shortened(term.slug);
  return terms.sort((a, b) => comparePaths(a.slug, b.slug));
}
