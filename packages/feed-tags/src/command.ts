import { pickOptions } from "@tools/core/arguments";
import { common } from "@tools/core/cli/options";
import { defineCommand, type Program } from "@tools/core/cli/program";
import { report, track } from "@tools/core/cli/report";
import { UsageError } from "@tools/core/diagnostics";
import { READING_POSTS, tuneEngine } from "@tools/core/engine";
import { formatCount } from "@tools/core/messages";
import { description, version } from "../package.json";
import { OPTION_TYPES } from "./check-options.ts";
import { type FeedTagsResult, GROUPS } from "./options.ts";

function summaryOf({ posts, tags, categories, written, unchanged, removed }: FeedTagsResult): string {
  const found = [
    formatCount(posts.length, "post"),
    formatCount(tags.length, "tag"),
    formatCount(categories.length, "category", "categories"),
  ];
  const files = [`${formatCount(written.length, "file")} written`];
  if (unchanged.length > 0) files.push(`${unchanged.length} unchanged`);
  if (removed.length > 0) files.push(`${removed.length} removed`);
  return `${found.join(", ")}; ${files.join(", ")}`;
}

const main = defineCommand({
  usage: ["--site DIR [options]", "[options] [source]"],
  summary: description,
  options: {
    site: {
      type: "string",
      value: "DIR",
      help: "Read the posts from this built site; with a source, only their bodies",
    },
    "out-dir": {
      type: "string",
      short: "o",
      aliases: ["out"],
      value: "DIR",
      help: "Where to write (default: the built site)",
    },
    "site-url": {
      type: "string",
      aliases: ["url"],
      value: "URL",
      help: "The site's address, such as https://example.com",
    },
    base: {
      type: "string",
      aliases: ["baseurl"],
      value: "PREFIX",
      help: "The path that the site is served from, such as /blog",
    },
    title: { type: "string", value: "TEXT", help: "The blog's title" },
    "posts-at": {
      type: "string",
      value: "GLOB",
      repeat: true,
      help: "With --site: the pages that are posts, such as 'blog/**'",
    },
    "select-content": { type: "string", value: "CSS", help: "With --site: the element that holds a post's body" },
    "select-date": { type: "string", value: "CSS", help: "With --site: the element that holds a post's date" },
    "select-tags": { type: "string", value: "CSS", help: "With --site: the elements that each hold one tag" },
    posts: { type: "string", value: "DIR", help: "Read a plain folder of Markdown instead of _posts" },
    permalink: { type: "string", value: "STYLE", help: "The URLs of posts from sources: a Jekyll style or template" },
    drafts: { type: "boolean", help: "Include drafts from sources" },
    future: { type: "boolean", help: "Include posts from sources that are dated in the future" },
    limit: { type: "integer", value: "N", help: "Posts in each feed; 0 is all (default: feed.posts_limit, or 10)" },
    "no-feeds": { type: "boolean", help: "Write no feeds" },
    "no-pages": { type: "boolean", help: "Write no pages" },
    like: { type: "string", value: "FILE", help: "Give pages the look of this built page, such as about/index.html" },
    group: { type: "string", value: "BY", choices: GROUPS, help: "The headings in a list of posts (default: year)" },
    "page-size": { type: "integer", value: "N", min: 1, help: "Split a list into pages of N posts" },
    layout: { type: "string", value: "NAME", help: "Use this Jekyll layout for tag and category pages" },
    "category-layout": { type: "string", value: "NAME", help: "Use this one for category pages" },
    stubs: { type: "boolean", help: "Write small source pages for Jekyll to render, instead of finished pages" },
    replace: {
      type: "string",
      value: "PATH",
      repeat: true,
      help: "Take over this file, such as feed.xml; a feed keeps its entry ids",
    },
    force: { type: "boolean", help: "Take over every file that is in the way" },
    progress: common.progress,
    quiet: common.quiet,
    "dry-run": common["dry-run"],
    json: common.json,
  },
  async run({ flags, args }) {
    if (args.length > 1)
      throw new UsageError("give one source folder", "The built site goes after --site or --out-dir.");
    const { feedTags } = await import("./feed-tags.ts");
    tuneEngine(READING_POSTS);
    const source = args[0] ?? (flags.site === undefined ? "." : undefined);
    const result = await track("feed-tags", flags, (run) =>
      feedTags(source, pickOptions({ ...flags, ...run }, OPTION_TYPES)),
    );
    return report(result, flags, summaryOf(result));
  },
});

export const program: Program = {
  name: "feed-tags",
  version,
  summary: description,
  description: [
    "Writes an Atom feed and a JSON Feed for a blog, and a page and feeds for each of its tags and categories.",
    "With --site it finds the posts in the pages that any generator has built. Otherwise it reads the Jekyll blog in the source folder, by default the working directory, and writes into its _site. With both, posts come from the source and their bodies from the built pages.",
    "A file that feed-tags did not write is left alone, unless --replace or --force takes it over. Feed readers know a post by its entry id, so a feed that is taken over keeps its ids, and no old post shows as new.",
  ],
  main,
  examples: [
    ["feed-tags --site public --site-url https://example.com", "Add feeds and tag pages to any built site"],
    ["feed-tags --site public --like about/index.html", "Give the pages the site's own look"],
    ["jekyll build && feed-tags . --site _site --replace feed.xml", "Take over from jekyll-feed"],
    ["feed-tags --stubs --out-dir .", "Write all into the source, for a host that runs Jekyll itself"],
  ],
};
