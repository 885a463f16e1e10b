import { checkOptions, integer, type OptionTypes, oneOf, RUN_OPTION_TYPES, types } from "@tools/core/arguments";
import { ignoredFlags } from "@tools/core/cli/ignored-flags";
import { type Diagnostic, UsageError } from "@tools/core/diagnostics";
import type { RunOptions } from "@tools/core/run-options";
import { type FeedTagsOptions, GROUPS } from "./options.ts";

const OTHER_NAMES = { out: "outDir", url: "siteUrl", baseurl: "base" } as const;

/** The options once they are checked, each under one name. */
export interface Options extends Omit<FeedTagsOptions, keyof typeof OTHER_NAMES | "replace"> {
  replace?: readonly string[];
}

export const OPTION_TYPES: OptionTypes<FeedTagsOptions> = {
  ...RUN_OPTION_TYPES,
  site: types.path,
  outDir: types.path,
  siteUrl: types.string,
  base: types.string,
  title: types.string,
  postsAt: types.paths,
  selectContent: types.string,
  selectDate: types.string,
  selectTags: types.string,
  posts: types.path,
  permalink: types.string,
  drafts: types.boolean,
  future: types.boolean,
  limit: integer(),
  noFeeds: types.boolean,
  noPages: types.boolean,
  like: types.path,
  group: oneOf(GROUPS),
  pageSize: integer(1),
  layout: types.string,
  categoryLayout: types.string,
  stubs: types.boolean,
  replace: types.paths,
  force: types.boolean,
  dryRun: types.boolean,
  out: types.path,
  url: types.string,
  baseurl: types.string,
};

export function checkFeedTagsOptions(
  source: string | undefined,
  given: FeedTagsOptions | undefined,
  warnings: Diagnostic[],
): Options {
  const checked = checkOptions(given, OPTION_TYPES, warnings);
  for (const other of Object.keys(OTHER_NAMES) as (keyof typeof OTHER_NAMES)[]) {
    const name = OTHER_NAMES[other];
    checked[name] ??= checked[other];
    if ((checked[other] ?? checked[name]) !== checked[name])
      throw new UsageError(`${name} and ${other} are one option, but have different values`, `Give only ${name}.`);
  }
  const options = checked as Options;
  const { noFeeds, noPages, site, outDir, posts, like, replace = [], base } = options;
  if (noFeeds && noPages) throw new UsageError("--no-feeds and --no-pages together leave nothing to write");
  // An unset shell variable must not come to mean the working directory.
  if ([source, site, outDir, posts, like, ...replace].includes(""))
    throw new UsageError("a path is empty", 'Write "." for the working directory.');
  if (base?.includes("://"))
    throw new UsageError(`"${base}" is not a base path`, "Write it as in /blog, or give --site-url.");
  if (outDir !== undefined && /\.(?:xml|json|html)$/i.test(outDir)) {
    const cause = "--out-dir names a folder, so a folder of this name is used";
    warnings.push({ file: outDir, cause, remedy: "Give the site's folder. Each feed has a fixed name in it." });
  }
  if (/\/[^/]+\/[^/]*\.(?:xml|json|html)$/i.test(options.siteUrl ?? "")) {
    const cause = `--site-url ${options.siteUrl} looks like a file, but is used as the site's folder`;
    warnings.push({ cause, remedy: "Give the address of the home page, such as https://example.com." });
  }
  if (options.title?.trim() === "") {
    warnings.push({ cause: "--title has no effect when it is empty", remedy: "Leave it out." });
    options.title = undefined;
  }
  return options;
}

type Need = "feeds" | "pages" | "site" | "sources" | "noSources" | "noStubs";

/** What each option needs in order to have an effect. The compiler rejects a table that misses one. */
const NEEDS: Record<Exclude<keyof Options, keyof RunOptions>, Need[]> = {
  site: [],
  outDir: [],
  siteUrl: [],
  base: [],
  title: [],
  postsAt: ["site", "noSources"],
  selectContent: ["site"],
  selectDate: ["site", "noSources"],
  selectTags: ["site", "noSources"],
  posts: [],
  permalink: ["sources"],
  drafts: ["sources"],
  future: ["sources"],
  limit: ["feeds"],
  noFeeds: [],
  noPages: [],
  like: ["pages"],
  group: ["pages", "noStubs"],
  pageSize: ["pages"],
  layout: ["pages", "sources"],
  categoryLayout: ["pages", "sources"],
  stubs: ["sources"],
  replace: [],
  force: [],
  dryRun: [],
};

/** A warning for each option that the others leave with nothing to do. */
export function ignoredOptions(options: Options, hasSources: boolean): Diagnostic[] {
  const unmet: Record<Need, string | false | undefined> = {
    feeds: options.noFeeds && "with --no-feeds",
    pages: options.noPages && "with --no-pages",
    site: options.site === undefined && "without --site",
    sources: !hasSources && "without Jekyll's sources",
    noSources: hasSources && "when the posts come from sources",
    noStubs: hasSources && options.stubs && "with --stubs",
  };
  return (Object.keys(NEEDS) as (keyof typeof NEEDS)[]).flatMap((name) => {
    const when = NEEDS[name].map((need) => unmet[need]).find(Boolean);
    return when ? ignoredFlags(options, [name], when) : [];
  });
}
