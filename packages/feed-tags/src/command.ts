import { common } from "@tools/core/cli/options";
import { defineCommand, type Program } from "@tools/core/cli/program";
import { report, track } from "@tools/core/cli/report";
import { UsageError } from "@tools/core/diagnostics";
import { tuneEngine } from "@tools/core/engine";
import { formatCount } from "@tools/core/messages";
import { description, version } from "../package.json";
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
  usage: ["[options] [source]"],
  summary: description,
  options: {
    out: { type: "string", short: "o", value: "DIR", help: "The built site (default: _site in the source)" },
    url: { type: "string", value: "URL", help: "The site's address, such as https://example.com" },
    baseurl: { type: "string", value: "PREFIX", help: "The folder that the blog is served from, such as /blog" },
    title: { type: "string", value: "TEXT", help: "The blog's title" },
    permalink: { type: "string", value: "STYLE", help: "The URLs of posts: a Jekyll style or template" },
    posts: { type: "string", value: "DIR", help: "Read a plain folder of Markdown instead of _posts" },
    drafts: { type: "boolean", help: "Include drafts" },
    future: { type: "boolean", help: "Include posts dated in the future" },
    limit: { type: "integer", value: "N", help: "Posts in each feed; 0 is all (default: feed.posts_limit, or 10)" },
    "no-feeds": { type: "boolean", help: "Write no feeds" },
    "no-pages": { type: "boolean", help: "Write no pages" },
    group: { type: "string", value: "BY", choices: GROUPS, help: "The headings on built-in pages (default: year)" },
    layout: { type: "string", value: "NAME", help: "Use this layout of the site's for tag and category pages" },
    "category-layout": { type: "string", value: "NAME", help: "Use this one for category pages" },
    stubs: { type: "boolean", help: "Write pages of front matter into the source, for Jekyll to render" },
    force: { type: "boolean", help: "Replace files that feed-tags did not write" },
    progress: common.progress,
    quiet: common.quiet,
    "dry-run": common["dry-run"],
    json: common.json,
  },
  async run({ flags, args }) {
    if (args.length > 1) throw new UsageError("give one source folder", "The built site goes after --out.");
    const { feedTags } = await import("./feed-tags.ts");
    // A run is over in a second or two: too soon for a small young heap, or for deep inlining, to pay.
    tuneEngine("--semi-space-growth-factor=16 --max-inlined-bytecode-size-cumulative=200");
    const result = await track("feed-tags", flags, (run) => feedTags(args[0] ?? ".", { ...flags, ...run }));
    return report(result, flags, summaryOf(result));
  },
});

export const program: Program = {
  name: "feed-tags",
  version,
  summary: description,
  main,
  examples: [
    ["jekyll build && feed-tags", "Add feeds and tag pages to _site"],
    ["feed-tags --layout tag", "Give the pages the site's own look"],
    ["feed-tags --stubs --out .", "Write all into the source, for a host that runs Jekyll itself"],
    ["feed-tags --posts content --url https://example.com -o public", "Serve a blog that is not Jekyll's"],
  ],
};
