import type { Author } from "../blog.ts";
import type { Site } from "./site.ts";
import { asData, asList, type Data, isData, optionalText } from "./values.ts";

/** An author is a name, a key of `_data/authors`, or a mapping. */
function authorOf(written: unknown, site: Site): Author[] {
  const key = optionalText(written);
  const known = key === undefined ? undefined : asData(site.data.authors)[key];
  const details = isData(known) ? known : asData(written);
  const name = optionalText(details.name) ?? optionalText(known) ?? key;
  if (name === undefined) return [];
  const urlOf = (value: unknown): string | undefined => absoluteSetting(value, site);
  return [
    { name, email: optionalText(details.email), url: urlOf(details.uri ?? details.url), avatar: urlOf(details.avatar) },
  ];
}

/** A setting that holds a URL or a path in the site, as an absolute URL. */
export function absoluteSetting(value: unknown, { config: { addresses } }: Site): string | undefined {
  const url = optionalText(value)?.trim();
  if (url === undefined) return undefined;
  return URL.parse(url.startsWith("//") ? url : addresses.absolute(url), addresses.absolute("/"))?.href;
}

/** From front matter or the config. */
export function authorsIn({ author, authors }: Data, site: Site): Author[] {
  const named = asList(author).flatMap((one) => authorOf(one, site));
  return named.length > 0 ? named : asList(authors).flatMap((one) => authorOf(one, site));
}
