// A reader shows an entry as new when its id changes, so a feed that is taken over keeps the ids that it had.
import { decodePercent } from "@tools/core/site-url";
import type { Post } from "../blog.ts";
import { groupBy } from "../group-by.ts";
import type { Format } from "./feed.ts";

export interface KeptIds {
  /** Atom's id of the feed itself. */
  feedId?: string;
  /**
   * How the old feed made ids, such as "tag:example.com,{date}:{path}". It also gives the ids of posts that have
   * dropped out of the old feed, which subscribers have seen, and of posts to come.
   */
  pattern?: string;
  /** The ids that the pattern does not give, by `urlKey`. */
  ids?: Record<string, string>;
}

const ENDING = /(?:\/index)?\.html?$|\/$/;

/** The same for every spelling of a page's URL: http or https, escaped or not, with "/", ".html" or neither. */
export function urlKey(url: string, base?: string): string | undefined {
  const path = URL.parse(url, base)?.pathname;
  return path && (decodePercent(path).normalize("NFKC").replace(/\/+/g, "/").replace(ENDING, "") || "/");
}

/** The parts of a post that ids are made of. Where two are alike, the first goes into a pattern. */
function placeholders({ url, date }: Post): Record<string, string> {
  const path = new URL(url).pathname;
  const stem = path.replace(ENDING, "");
  const name = stem.slice(stem.lastIndexOf("/") + 1);
  return { path, stem, decodedPath: decodePercent(path), name, date: date.format("%F"), year: date.format("%Y") };
}

function fill(pattern: string, post: Post): string {
  const values = placeholders(post);
  return pattern.replace(/\{(\w+)\}/g, (whole, name: string) =>
    Object.hasOwn(values, name) ? (values[name] as string) : whole,
  );
}

/** The patterns that would give this id: with one part of the URL as a placeholder, and with or without the date. */
function patternsFor(id: string, post: Post): string[] {
  const { date = "", year = "", ...parts } = placeholders(post);
  return Object.entries(parts).flatMap(([name, value]) => {
    const at = value.length > 1 ? id.lastIndexOf(value) : -1;
    if (at < 0) return [];
    const pattern = `${id.slice(0, at)}{${name}}${id.slice(at + value.length)}`;
    return [pattern.replace(date, "{date}"), pattern.replace(year, "{year}"), pattern];
  });
}

/** The pattern that gives most of the old ids, unless the format's own ids do as well. */
export function findPattern(old: Map<Post, string>, format: Format): string | undefined {
  const fits = groupBy(
    [...old].flatMap(([post, id]) => [...new Set(patternsFor(id, post))].map((one) => [one, post] as const)),
  );
  const usual = [...old].filter(([post, id]) => format.idOf(post) === id).length;
  let best: string | undefined;
  let most = Math.max(usual, old.size / 2);
  for (const [pattern, { length }] of fits) if (length > most) [best, most] = [pattern, length];
  return best;
}

/** The id that a post gets when the old feed did not hold it. */
export function madeId(post: Post, format: Format, { pattern }: KeptIds): string {
  return pattern === undefined ? format.idOf(post) : fill(pattern, post);
}

/** Each post's id. Of two that would share one, the newer falls back on its URL. */
export function idsOf(posts: Post[], format: Format, kept: KeptIds): Map<Post, string> {
  const taken = new Set<string>();
  const ids = new Map<Post, string>();
  for (const post of posts.toReversed()) {
    const id = kept.ids?.[urlKey(post.url) ?? ""] ?? madeId(post, format, kept);
    ids.set(post, taken.has(id) ? post.jsonId : id);
    taken.add(id);
  }
  return ids;
}
