// Works out which feeds are taken over from another program, and the ids that each must keep.

import { join, posix } from "node:path";
import type { Diagnostic } from "@tools/core/diagnostics";
import { formatCount } from "@tools/core/messages";
import { isFile } from "@tools/core/read";
import { pathToUrl } from "../archives/archives.ts";
import type { Blog, Post } from "../blog.ts";
import type { OutputRecord, TakenFeed } from "../output/record.ts";
import type { Replacements } from "../output/replacements.ts";
import { type FeedPlan, postsIn } from "./feeds.ts";
import { FORMATS } from "./formats.ts";
import { findPattern, type KeptIds, madeId, urlKey } from "./kept-ids.ts";
import type { OldFeed } from "./old-feed.ts";

export interface TakeOverContext {
  blog: Blog;
  record: OutputRecord;
  replacements: Replacements;
  limit: number;
  /** Whether the feeds go into Jekyll's source. */
  intoSource: boolean;
  warnings: Diagnostic[];
}

/** The feed at a path. In Jekyll's source that file is a template or absent, so the built site's comes first. */
async function findOldFeed(path: string, { blog, intoSource }: TakeOverContext): Promise<OldFeed | undefined> {
  const folders = intoSource ? [blog.built, blog.out] : [blog.out, blog.built];
  const file = folders.map((folder) => join(folder, path)).find(isFile);
  return file === undefined ? undefined : (await import("./old-feed.ts")).readOldFeed(file);
}

/** The old id of each post. An entry is known by its link or else its id; with no id, readers use the link as one. */
function matchEntries(old: OldFeed, posts: Post[], { addresses }: Blog): Map<Post, string> {
  const byUrl = new Map(posts.map((post) => [urlKey(post.url), post]));
  const home = addresses.absolute("/");
  const matched = new Map<Post, string>();
  for (const { link, id = link } of old.entries) {
    const post = [link, id].map((url) => url && byUrl.get(urlKey(url, home))).find(Boolean);
    if (post && id !== undefined) matched.set(post, id);
  }
  return matched;
}

/** Posts that are older than the old feed's newest, and whose ids there, if they had any, cannot be worked out. */
function checkOlderPosts(plan: FeedPlan, old: Map<Post, string>, context: TakeOverContext): void {
  const posts = postsIn(plan, context.limit);
  const known = posts.findLastIndex((post) => old.has(post)) + 1;
  if (known === 0 || known === posts.length) return;
  context.warnings.push({
    file: join(context.blog.out, plan.path),
    cause: `its ids follow no pattern, so ${formatCount(posts.length - known, "older post")} that it did not hold may show as new`,
    remedy: `Give --limit ${known} to leave them out.`,
  });
}

/** Adds what the old feed tells to what earlier runs have learned, which wins: subscribers have seen that. */
function learnIds(plan: FeedPlan, old: OldFeed, earlier: KeptIds | undefined, context: TakeOverContext): KeptIds {
  const format = FORMATS[plan.format];
  const matched = matchEntries(old, plan.posts, context.blog);
  const kept = earlier ?? { feedId: old.id, pattern: findPattern(matched, format) };
  const odd = [...matched].filter(([post, id]) => id !== madeId(post, format, kept));
  if (!earlier && matched.size === 0 && old.entries.length > 0) {
    context.warnings.push({
      file: join(context.blog.out, plan.path),
      cause: "none of its entries links to a post of the blog, so no id was kept",
      remedy: "Check --site-url, --base and the posts' URLs, and build the site again.",
    });
  } else if (!earlier && odd.length > matched.size / 2) checkOlderPosts(plan, matched, context);
  const ids = { ...Object.fromEntries(odd.map(([post, id]) => [urlKey(post.url), id])), ...earlier?.ids };
  return { ...kept, ids: Object.keys(ids).length > 0 ? ids : undefined };
}

/**
 * The page whose posts a feed at a path of its own holds: tags/web/index.xml is the tag's, notes/index.xml has the
 * posts below /notes/, and any other is the blog's.
 */
function homeOf(path: string, plans: FeedPlan[], blog: Blog): string {
  const home = pathToUrl(posix.join("/", posix.dirname(path), "/"));
  return postsAt(home, plans, blog) ? home : "/";
}

function postsAt(home: string, plans: FeedPlan[], blog: Blog): Pick<FeedPlan, "title" | "posts"> | undefined {
  const plan = plans.find((one) => one.home === home);
  if (plan) return plan;
  const start = blog.addresses.absolute(home);
  const posts = blog.posts.filter(({ url }) => url.startsWith(start));
  return posts.length > 0 ? { title: blog.title, posts } : undefined;
}

/**
 * A feed of comments or of tags must not become one of posts. Where the posts are only a guess, the old feed must hold
 * just their newest: series/soil/index.xml must not become the whole blog's.
 */
function holdsSamePosts(old: OldFeed, posts: Post[], isGuess: boolean, blog: Blog): boolean {
  const matched = matchEntries(old, posts, blog);
  if (matched.size === 0) return old.entries.length === 0 && !isGuess;
  const newest = posts.filter(({ inFeeds }) => inFeeds).slice(0, matched.size);
  return !isGuess || newest.every((post) => matched.has(post));
}

/** Feeds at paths where none is planned, such as Hugo's index.xml. Each keeps its format, and stays ours once taken. */
async function otherFeeds(plans: FeedPlan[], context: TakeOverContext): Promise<Map<FeedPlan, TakenFeed>> {
  const { blog, record, replacements } = context;
  const planned = new Set(plans.map(({ path }) => path));
  const found = new Map<FeedPlan, TakenFeed>();
  for (const path of new Set([...record.feeds.keys(), ...replacements.files])) {
    if (planned.has(path)) continue;
    const earlier = record.feeds.get(path);
    const old = earlier ? undefined : await findOldFeed(path, context);
    const { format, home } = earlier ?? { format: old?.format, home: homeOf(path, plans, blog) };
    const content = home === undefined ? undefined : postsAt(home, plans, blog);
    if (format === undefined || home === undefined || !content) continue;
    if (old && !holdsSamePosts(old, content.posts, home === "/" && path.includes("/"), blog)) continue;
    found.set({ path, format, home, title: content.title, posts: content.posts }, { format, home });
  }
  return found;
}

/** Returns every feed to write, each with the ids to keep, and what the record must remember of them. */
export async function takeOverFeeds(
  plans: FeedPlan[],
  context: TakeOverContext,
): Promise<{ feeds: FeedPlan[]; taken: Map<string, TakenFeed> }> {
  const { blog, record, replacements } = context;
  const others = await otherFeeds(plans, context);
  const taken = new Map<string, TakenFeed>();
  const feeds: FeedPlan[] = [];
  for (const plan of [...plans, ...others.keys()]) {
    const earlier = record.feeds.get(plan.path);
    // A feed that is written into Jekyll's source takes the place of the theme's, with no file in its way.
    const isReplaced = replacements.covers(plan.path) || (context.intoSource && !isFile(join(blog.out, plan.path)));
    // A generator that does not empty its folder writes its feed over ours at each build, so that is read again.
    const isTaken = earlier !== undefined || (!record.files.has(plan.path) && isReplaced);
    const old = isTaken ? await findOldFeed(plan.path, context) : undefined;
    const kept = old ? learnIds(plan, old, earlier, context) : earlier;
    if (kept) taken.set(plan.path, { ...others.get(plan), ...kept });
    feeds.push({ ...plan, kept });
  }
  return { feeds, taken };
}
