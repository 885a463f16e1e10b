import type { Author, Post } from "../blog.ts";
import type { Moment } from "../time/moment.ts";

/** What every format says of a feed. Every URL is absolute. */
export interface Feed {
  id: string;
  url: string;
  /** The page that lists the same posts. */
  homeUrl: string;
  title: string;
  description: string | undefined;
  authors: Author[];
  language: string | undefined;
  icon: string | undefined;
  favicon: string | undefined;
  /** XSLT that shows an Atom feed in a browser. */
  stylesheet: string | undefined;
  updated: Moment;
}

export interface Entry {
  id: string;
  url: string;
  title: string;
  /** Plain text, perhaps empty. */
  summary: string;
  /** With no character that XML forbids. Absent where feeds get only the summary. */
  content: { html: string; text: string } | undefined;
  published: Moment;
  updated: Moment;
  /** Tags, then categories. */
  terms: string[];
  authors: Author[];
  image: string | undefined;
  language: string | undefined;
}

/** A feed is its start, its entries and its end, so that an entry is written once for all the feeds that hold it. */
export interface Format {
  /** A post's id, where the feed was not taken over. */
  idOf(post: Post): string;
  start(feed: Feed): string;
  entry(entry: Entry): string;
  between: string;
  end: string;
}
