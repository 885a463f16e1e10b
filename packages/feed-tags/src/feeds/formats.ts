import { ATOM } from "./atom.ts";
import { JSON_FEED } from "./json-feed.ts";
import { RSS } from "./rss.ts";

export const FORMATS = { atom: ATOM, json: JSON_FEED, rss: RSS };
export type FormatName = keyof typeof FORMATS;
