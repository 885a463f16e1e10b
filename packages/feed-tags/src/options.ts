import type { Diagnostics } from "@tools/core/diagnostics";
import type { RunOptions } from "@tools/core/run-options";

export const GROUPS = ["none", "year", "month"] as const;
type Group = (typeof GROUPS)[number];

/** Each overrides `_config.yml`. All work is done on the calling thread, whatever `jobs` allows. */
export interface FeedTagsOptions extends RunOptions {
  /** The built site. Defaults to `destination`, or else to `_site` in the source. */
  out?: string;
  url?: string;
  baseurl?: string;
  title?: string;
  /** A style such as "pretty", or a template. A post's own `permalink` still wins. */
  permalink?: string;
  /** A plain folder of Markdown to read instead of `_posts`. */
  posts?: string;
  drafts?: boolean;
  future?: boolean;
  /** The most posts in a feed; 0 means all. Defaults to `feed.posts_limit`, or else to 10. */
  limit?: number;
  noFeeds?: boolean;
  noPages?: boolean;
  /** The headings between the posts on a built-in page. Defaults to "year". */
  group?: Group;
  /** A layout of the site's, for the pages of tags and categories. */
  layout?: string;
  /** Another one for categories. */
  categoryLayout?: string;
  /** Writes pages of front matter into the source, for Jekyll to render. */
  stubs?: boolean;
  /** Replaces files that feed-tags did not write. */
  force?: boolean;
  dryRun?: boolean;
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

/** Paths are spelled from the working directory, as the source and `out` were. */
export interface FeedTagsResult extends Diagnostics {
  /** Newest first. */
  posts: PostSummary[];
  tags: TermSummary[];
  categories: TermSummary[];
  written: string[];
  unchanged: string[];
  removed: string[];
}
