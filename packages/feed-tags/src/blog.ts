import type { Config } from "./jekyll/config.ts";
import { asData, type Data, optionalText } from "./jekyll/values.ts";
import { pathInside } from "./output/paths.ts";

export const JSON_NAME = "feed.json";
export const ATOM_NAME = "feed.xml";

/** With no title set, the host's name serves. */
export function blogTitle({ values, addresses }: Config): string {
  return optionalText(values.title) ?? optionalText(values.name) ?? new URL(addresses.absolute("/")).host;
}

/** A language tag of RFC 5646, from the config or front matter. Themes often write en_GB. */
export function languageIn({ lang, language, locale }: Data): string | undefined {
  const tags = [lang, language, locale].map((value) => optionalText(value)?.replaceAll("_", "-") ?? "");
  return tags.find((tag) => /^[a-z]{2,3}(?:-[a-z\d]{1,8})*$/i.test(tag));
}

/** Where the blog's own Atom feed goes, below the site. */
export function atomPath(config: Config): string {
  const feed = asData(config.values.feed);
  const path = optionalText(asData(asData(feed.collections).posts).path) ?? optionalText(feed.path) ?? ATOM_NAME;
  return pathInside(path.replace(/\/$/, "/index.xml"), "feed.path", config.placeOf("feed"));
}
