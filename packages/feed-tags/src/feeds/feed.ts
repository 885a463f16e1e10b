import type { Identity } from "./ids.ts";

/** What both formats say. Every URL is absolute. */
export interface Feed {
  title: string;
  description: string | undefined;
  /** The page that lists the same posts. */
  homeUrl: string;
  atomUrl: string;
  /** jekyll-feed's spelling of `atomUrl`. */
  atomId: string;
  jsonUrl: string;
  authors: Author[];
  language: string | undefined;
  icon: string | undefined;
  favicon: string | undefined;
  updated: string;
}

export interface Author {
  name: string;
  email?: string;
  url?: string;
  avatar?: string;
}

export interface Entry {
  identity: Identity;
  title: string;
  /** Plain text, perhaps empty. */
  summary: string;
  /** With no character that XML forbids. */
  html: string;
  text: string;
  published: string;
  updated: string;
  /** Tags, then categories. */
  terms: string[];
  authors: Author[];
  image: string | undefined;
  language: string | undefined;
}

/** A feed is its start, its entries and its end, so that an entry is written once for all the feeds that hold it. */
export interface Format {
  start(feed: Feed): string;
  entry(entry: Entry): string;
  between: string;
  end: string;
}
