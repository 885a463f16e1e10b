// The keys of jekyll-feed 0.17, under `feed` in the config.
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Diagnostic } from "@tools/core/diagnostics";
import type { ExtraFeed, FeedSettings, Post } from "../blog.ts";
import { groupBy } from "../group-by.ts";
import type { Config } from "./config.ts";
import { atomPath, blogTitle, feedPath } from "./settings.ts";
import { unknownKeys } from "./unknown-keys.ts";
import { asData, asList, type Data, isSet, optionalText, toText } from "./values.ts";

const KEYS = ["path", "posts_limit", "excerpt_only", "categories", "collections", "tags", "icon", "favicon"];
const STYLESHEET = "feed.xslt.xml";

/** The posts of a collection, newest first. */
type PostsOf = (label: string) => Post[];

function capitalize(text: string): string {
  return text.replace(/^(.)(.*)$/su, (_, first: string, rest: string) => first.toUpperCase() + rest.toLowerCase());
}

/** `feed.collections` is a list of labels or a mapping. The posts are always among them. */
function collectionsIn({ collections, categories }: Data): Map<string, Data> {
  const listed = Array.isArray(collections) ? collections.map((label) => [label]) : Object.entries(asData(collections));
  const found = new Map(listed.map(([label, settings]) => [toText(label), asData(settings)]));
  return found.set("posts", { ...found.get("posts"), categories: found.get("posts")?.categories ?? categories });
}

function collectionFeeds(label: string, settings: Data, posts: Post[], config: Config): ExtraFeed[] {
  const folder = label === "posts" ? "feed" : `feed/${label}`;
  const title = blogTitle(config) + (label === "posts" ? "" : ` | ${capitalize(label)}`);
  const feeds = [...new Set(asList(settings.categories).map(toText))].map((category) => ({
    path: feedPath(`${folder}/${category}.xml`, "a category's feed", config),
    title: `${title} | ${capitalize(category)}`,
    posts: posts.filter((post) => post.categories.includes(category)),
  }));
  if (label === "posts") return feeds;
  const path = feedPath(optionalText(settings.path) ?? `${folder}.xml`, `feed.collections.${label}.path`, config);
  return [{ path, title, posts }, ...feeds];
}

function tagFeeds({ only, except, path }: Data, posts: Post[], config: Config): ExtraFeed[] {
  const byTag = groupBy(
    posts.flatMap((post) => [...new Set(post.tags.map(toText))].map((tag) => [tag, post] as const)),
  );
  const unwanted = asList(except).map(toText);
  const tags = isSet(only) ? new Set(asList(only).map(toText)) : byTag.keys();
  // The plugin writes no feed for a tag with any other character, such as "open-source".
  return [...tags]
    .filter((tag) => /^\w+$/.test(tag) && !unwanted.includes(tag))
    .map((tag) => ({
      path: feedPath(`${optionalText(path) ?? "feed/by_tag/"}${tag}.xml`, "feed.tags.path", config),
      title: blogTitle(config),
      posts: byTag.get(tag) ?? [],
    }));
}

function checkKeys(feed: Data, config: Config): Diagnostic[] {
  const { disable_in_development: disable, ...others } = feed;
  const warnings = [
    ...unknownKeys(Object.keys(others), KEYS, "feed", config),
    ...unknownKeys(Object.keys(asData(feed.tags)), ["only", "except", "path"], "feed.tags", config),
    ...Object.entries(asData(feed.collections)).flatMap(([label, settings]) =>
      unknownKeys(Object.keys(asData(settings)), ["path", "categories"], `feed.collections.${label}`, config),
    ),
  ];
  const warn = (cause: string, remedy: string): number => warnings.push({ ...config.placeOf("feed"), cause, remedy });
  // Following it would drop the feeds of `JEKYLL_ENV=production jekyll build && feed-tags`, where only Jekyll is told.
  if (isSet(disable))
    warn("feed.disable_in_development has no effect in feed-tags", "Remove it, and give --no-feeds in development.");
  if (isSet(feed.posts_limit) && limitIn(feed) === undefined)
    warn("feed.posts_limit is not a whole number, so it has no effect", "Write it as in posts_limit: 20.");
  for (const label of collectionsIn(feed).keys())
    if (!config.collections.has(label))
      warn(`feed.collections names "${label}", which is no collection`, "Add it to collections, or remove it here.");
  return warnings;
}

function limitIn({ posts_limit: limit }: Data): number | undefined {
  return /^\d+$/.test(`${limit}`) ? Number(limit) : undefined;
}

export function readFeedSettings(config: Config, postsOf: PostsOf, warnings: Diagnostic[]): FeedSettings {
  const feed = asData(config.values.feed);
  warnings.push(...checkKeys(feed, config));
  const collections = [...collectionsIn(feed)].filter(([label]) => config.collections.has(label));
  return {
    atomPath: atomPath(config),
    limit: limitIn(feed),
    stylesheet: existsSync(join(config.source, STYLESHEET)) ? config.addresses.absolute(`/${STYLESHEET}`) : undefined,
    extra: [
      ...collections.flatMap(([label, settings]) => collectionFeeds(label, settings, postsOf(label), config)),
      ...(isSet(feed.tags) ? tagFeeds(asData(feed.tags), postsOf("posts"), config) : []),
    ],
  };
}
