import { decodeHTMLStrict } from "entities/decode";
import { ATOM_NAME } from "../blog.ts";
import { pathInside } from "../output/paths.ts";
import type { Config } from "./config.ts";
import { asData, type Data, optionalText } from "./values.ts";

const INLINE_TAG =
  /<\/?(?:a|abbr|b|bd[io]|big|(br)|cite|code|del|dfn|em|font|i|img|ins|kbd|mark|q|s|samp|small|span|strike|strong|su[bp]|time|tt|u|var|wbr)(?:\s[^<>]*)?\/?>/g;

/**
 * Themes print a title as HTML, so "Salt &amp; <em>oil</em>" reads "Salt & oil".
 * Only the tags of inline elements go: in "Vec<T>" and "The <form> tag" the brackets are meant to be seen.
 */
export function plainTitle(title: string): string {
  const text = decodeHTMLStrict(title.replace(INLINE_TAG, (_, br) => (br ? " " : "")));
  return text.replace(/[ \t-\r]+/g, " ").trim();
}

/** With no title set, the host's name serves. */
export function blogTitle({ values, addresses }: Config): string {
  return plainTitle(optionalText(values.title) ?? optionalText(values.name) ?? new URL(addresses.absolute("/")).host);
}

/** A language tag of RFC 5646, from the config or front matter. Themes often write en_GB. */
export function languageIn({ lang, language, locale }: Data): string | undefined {
  const tags = [lang, language, locale].map((value) => optionalText(value)?.replaceAll("_", "-") ?? "");
  return tags.find((tag) => /^[a-z]{2,3}(?:-[a-z\d]{1,8})*$/i.test(tag));
}

/** The file that Jekyll writes for a feed whose `path` is set to `setting`. */
export function feedPath(setting: string, key: string, config: Config): string {
  return pathInside(setting.replace(/\/$/, "/index.xml"), key, config.placeOf("feed"));
}

/** Where the blog's own Atom feed goes, below the site. */
export function atomPath(config: Config): string {
  const feed = asData(config.values.feed);
  const path = optionalText(asData(asData(feed.collections).posts).path) ?? optionalText(feed.path) ?? ATOM_NAME;
  return feedPath(path, "feed.path", config);
}
