import type { Diagnostics } from "@tools/core/diagnostics";
import type { RunOptions } from "@tools/core/run-options";

export const GROUPS = ["none", "year", "month"] as const;
type Group = (typeof GROUPS)[number];

/** Each overrides `_config.yml` and what pages say. All work is done on the calling thread, whatever `jobs` allows. */
export interface FeedTagsOptions extends RunOptions {
  /** A built site to read the posts from. With sources, it gives only their bodies. */
  site?: string;
  /** Where to write. Defaults to `site`, or else to Jekyll's `destination`, or else to `_site` in the source. */
  outDir?: string;
  /** The site's address, such as "https://example.com". */
  siteUrl?: string;
  /** The path that the site is served from, such as "/blog". */
  base?: string;
  title?: string;
  /** Globs for the pages in `site` that are posts. */
  postsAt?: readonly string[];
  /** CSS selectors for the parts of a post's page in `site`. */
  selectContent?: string;
  selectDate?: string;
  selectTags?: string;
  /** A plain folder of Markdown to read instead of `_posts`. */
  posts?: string;
  /** A style such as "pretty", or a template. A post's own `permalink` still wins. */
  permalink?: string;
  drafts?: boolean;
  future?: boolean;
  /** The most posts in a feed; 0 means all. Defaults to `feed.posts_limit`, or else to 10. */
  limit?: number;
  noFeeds?: boolean;
  noPages?: boolean;
  /** A built page, as a path in the output, whose look the pages take. */
  like?: string;
  /** The headings between the posts on a page that has no layout. Defaults to "year". */
  group?: Group;
  /** The most posts on a page. Defaults to all. */
  pageSize?: number;
  /** A layout of the site's, for the pages of tags and categories. */
  layout?: string;
  /** Another one for categories. */
  categoryLayout?: string;
  /** Writes pages into the source, for Jekyll to render. */
  stubs?: boolean;
  /** Files to take over, as paths or globs in the output. A feed keeps its entry ids. */
  replace?: string | readonly string[];
  /** Takes over every file that is in the way. */
  force?: boolean;
  dryRun?: boolean;
  /** Another name for `outDir`. */
  out?: string;
  /** Another name for `siteUrl`. */
  url?: string;
  /** Another name for `base`. */
  baseurl?: string;
}

export interface PostSummary {
  file: string;
  title: string;
  /** Absolute. */
  url: string;
  /** The id of its Atom entry. */
  id: string;
  /** RFC 3339, in the blog's time zone. */
  date: string;
  tags: string[];
  categories: string[];
}

export interface TermSummary {
  name: string;
  slug: string;
  /** The absolute URL of its page. */
  url: string;
  count: number;
}

/** Paths are spelled from the working directory, as the folders given were. */
export interface FeedTagsResult extends Diagnostics {
  /** Newest first. */
  posts: PostSummary[];
  tags: TermSummary[];
  categories: TermSummary[];
  written: string[];
  unchanged: string[];
  removed: string[];
}
