import { type Archives, isTerm, pathToUrl } from "../archives/archives.ts";
import { ATOM_NAME, type Blog, JSON_NAME, type Post } from "../blog.ts";
import { Moment } from "../time/moment.ts";
import { UTC } from "../time/zone.ts";
import { makeEntry } from "./entries.ts";
import type { Format } from "./feed.ts";
import { FORMATS, type FormatName } from "./formats.ts";
import { idsOf, type KeptIds } from "./kept-ids.ts";

/** A feed to write. */
export interface FeedPlan {
  /** Below the output. */
  path: string;
  format: FormatName;
  title: string;
  /** The page that lists the same posts, as a URL below the base. */
  home: string;
  /** Newest first, and not yet cut to the limit. */
  posts: Post[];
  kept?: KeptIds;
}

export const DEFAULT_LIMIT = 10;

/** The blog's feeds, then each term's, then those that the config names. */
export function listFeeds(blog: Blog, archives: Archives): FeedPlan[] {
  const whole = { title: blog.title, home: "/", posts: blog.posts };
  return [
    { ...whole, path: JSON_NAME, format: "json" },
    { ...whole, path: blog.feeds.atomPath, format: "atom" },
    ...archives.all.filter(isTerm).flatMap(({ folder, url, titlePrefix, name, posts }): FeedPlan[] => {
      const term = { title: `${blog.title} | ${titlePrefix}${name}`, home: url, posts };
      return [
        { ...term, path: `${folder}/${JSON_NAME}`, format: "json" },
        { ...term, path: `${folder}/${ATOM_NAME}`, format: "atom" },
      ];
    }),
    ...blog.feeds.extra.map((feed): FeedPlan => ({ ...feed, home: "/", format: "atom" })),
  ];
}

/** The posts that a feed holds. A limit of 0 means all. */
export function postsIn({ posts }: FeedPlan, limit: number): Post[] {
  return posts.filter(({ inFeeds }) => inFeeds).slice(0, limit || undefined);
}

/** Most posts are in several feeds, so their Atom and JSON entries are kept, with the usual ids. */
interface WrittenPost {
  updated: Moment;
  entries: Partial<Record<FormatName, Buffer>>;
}

function writePost(post: Post): WrittenPost {
  const entry = makeEntry(post);
  const write = (format: Format): Buffer => Buffer.from(format.entry({ ...entry, id: format.idOf(post) }));
  return { updated: entry.updated, entries: { atom: write(FORMATS.atom), json: write(FORMATS.json) } };
}

/** Returns a function that writes a feed. A post's content is read when the first feed needs it. */
export function createFeedWriter(blog: Blog, limit: number): (plan: FeedPlan) => Buffer {
  const { addresses, description, authors, language, icon, favicon } = blog;
  const shared = { description, authors, language, icon, favicon, stylesheet: blog.feeds.stylesheet };
  const cache = new Map<Post, WrittenPost>();
  const written = (post: Post): WrittenPost => {
    if (!cache.has(post)) cache.set(post, writePost(post));
    return cache.get(post) as WrittenPost;
  };

  return (plan) => {
    const format = FORMATS[plan.format];
    const posts = postsIn(plan, limit);
    const ids = plan.kept && idsOf(plan.posts, format, plan.kept);
    const entries = posts.map((post) => {
      const id = ids?.get(post) ?? format.idOf(post);
      const usual = id === format.idOf(post) ? written(post).entries[plan.format] : undefined;
      return usual ?? Buffer.from(format.entry({ ...makeEntry(post), id }));
    });
    const [first = new Moment(0, UTC), ...others] = posts.map((post) => written(post).updated);
    const url = pathToUrl(`/${plan.path}`);
    const start = format.start({
      ...shared,
      id: plan.kept?.feedId ?? addresses.atomId(url),
      url: addresses.absolute(url),
      homeUrl: addresses.absolute(plan.home),
      title: plan.title,
      updated: others.reduce((a, b) => (b.instant > a.instant ? b : a), first),
    });
    const separator = Buffer.from(format.between);
    const body = entries.flatMap((entry) => [separator, entry]).slice(1);
    return Buffer.concat([Buffer.from(start), ...body, Buffer.from(format.end)]);
  };
}
