import type { RunOptions } from "@tools/core/run-options";
import type { Moment } from "../time/moment.ts";
import type { TermKind } from "./links.ts";

export interface BuiltSiteOptions extends RunOptions {
  /** Override what the pages say. */
  url?: string;
  baseurl?: string;
  /** Globs of the posts' paths in the site. */
  postsAt?: readonly string[];
  /** CSS selectors. */
  selectContent?: string;
  selectDate?: string;
  selectTags?: string;
  /** The paths in the site that feed-tags wrote. They are not read. */
  ownFiles?: ReadonlySet<string>;
}

export interface BuiltAuthor {
  name: string;
  url?: string;
}

/** All text is plain, and every URL absolute. */
export interface BuiltPost {
  /** As the user would spell it. */
  file: string;
  /** In the site: "posts/beans/index.html". */
  path: string;
  url: string;
  title: string;
  /** In the offset that the page gives, or else in UTC. */
  date: Moment;
  updated?: Moment;
  tags: string[];
  categories: string[];
  authors: BuiltAuthor[];
  /** Left out where the page only repeats the site's. */
  summary?: string;
  image?: string;
  language?: string;
}

/** Where a theme's links to a tag or a category lead. The page may not exist. */
export interface TermLink {
  kind: TermKind;
  name: string;
  /** In the site, decoded, and with no "/" or ".html" at its end: "tags/cafe". */
  path: string;
}

export interface BuiltSite {
  /** The origin: "https://example.com". */
  url: string;
  /** "" or a path such as "/blog". */
  baseurl: string;
  title?: string;
  description?: string;
  language?: string;
  /** Newest first. */
  posts: BuiltPost[];
  /** One for each spelling of a term. */
  termLinks: TermLink[];
  /** The post's HTML. The page is read again, so that no body waits in memory. */
  body(post: BuiltPost): string;
}
