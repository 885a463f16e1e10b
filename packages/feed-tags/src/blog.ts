// What reading gives to the later stages, whether the posts came from Jekyll, a folder of Markdown or a built site.
import type { Addresses } from "./addresses.ts";
import type { Moment } from "./time/moment.ts";

export const JSON_NAME = "feed.json";
export const ATOM_NAME = "feed.xml";

export interface Author {
  name: string;
  email?: string;
  url?: string;
  avatar?: string;
}

export interface Post {
  file: string;
  /** Absolute. */
  url: string;
  /** The URL for a link on one of the site's own pages, such as /blog/2024/beans.html. */
  href: string;
  atomId: string;
  jsonId: string;
  /** Plain text. */
  title: string;
  /** The title as front matter has it, with any entities and tags. The result reports this one. */
  writtenTitle?: string;
  date: Moment;
  /** As the source typed them, since Jekyll keeps the tags 404 and "404" apart. */
  tags: unknown[];
  categories: unknown[];
  language: string | undefined;
  inFeeds: boolean;
  /** Slow, so it is called only for the posts that a feed holds. */
  readContent(): PostContent;
}

export interface PostContent {
  html: string;
  /** Plain text. Without one, the start of the body serves. */
  summary: string | undefined;
  /** Feeds get the summary and not the body. */
  summaryOnly: boolean;
  updated: Moment;
  authors: Author[];
  image: string | undefined;
}

/** An Atom feed that the config asks for by name, such as feed/News.xml. */
export interface ExtraFeed {
  path: string;
  title: string;
  posts: Post[];
}

export interface FeedSettings {
  /** Where the blog's own Atom feed goes, below the output. */
  atomPath: string;
  /** The most posts in a feed; 0 means all. */
  limit: number | undefined;
  /** The URL of an XSLT stylesheet for Atom feeds. */
  stylesheet: string | undefined;
  extra: ExtraFeed[];
}

export type TermType = "tag" | "category";
export type DateType = "year" | "month" | "day";

/** How the pages of one type of archive are made. */
export interface ArchiveSettings {
  /** Such as "/tags/:name/" or "/:year/:month/". */
  permalink: string;
  titlePrefix: string;
  /** The Jekyll layout that the config names. */
  layout?: string;
  /** The slugs that the built site has pages at or links to, by a term's name: Hugo has "node.js" for Node.js. */
  builtSlugs?: [name: string, slug: string][];
}

/** Tags and categories always get archives; dates only where the config asks. */
export type ArchiveTypes = Record<TermType, ArchiveSettings> & Partial<Record<DateType, ArchiveSettings>>;

export const DEFAULT_ARCHIVES: ArchiveTypes = {
  tag: { permalink: "/tags/:name/", titlePrefix: "Tag: " },
  category: { permalink: "/categories/:name/", titlePrefix: "Category: " },
};

export interface Blog {
  /** The folder to write in. */
  out: string;
  /** The folder that the generator builds into. It is `out`, unless an option moved that. */
  built: string;
  addresses: Addresses;
  title: string;
  description: string | undefined;
  language: string | undefined;
  authors: Author[];
  icon: string | undefined;
  favicon: string | undefined;
  /** Newest first. */
  posts: Post[];
  feeds: FeedSettings;
  archives: ArchiveTypes;
  /** One of Jekyll's `slugify` modes. */
  slugMode: string;
}
