import { statSync } from "node:fs";
import { posix } from "node:path";
import { Moment } from "../time/moment.ts";
import { parseTime } from "../time/parse-time.ts";
import { type Config, unreadableDate } from "./config.ts";
import { type FrontMatter, lineOfKey } from "./front-matter.ts";
import { documentUrl } from "./permalink.ts";
import { titleize } from "./slugify.ts";
import { asList, type Data, deepMerge, isSet, splitWords, toText } from "./values.ts";

/** A post, or a member of another collection. Its `data` includes the defaults. */
export interface Document extends FrontMatter {
  collection: string;
  /** Below `collections_dir`: Jekyll's `page.path`. */
  path: string;
  isMarkdown: boolean;
  title: string;
  slug: string;
  date: Moment;
  /** Below `baseurl`, escaped. */
  url: string;
  id: string;
  /** As YAML typed them, since Jekyll keeps 404 and "404" apart. */
  tags: unknown[];
  categories: string[];
}

/** What the place of a file says about it. */
interface Placement {
  collection: string;
  path: string;
  /** The folders above `_posts`. */
  categories: string[];
  defaults: Data;
  /** For a file with no date in its name or front matter. Without it, the time of the last change is used. */
  fallbackDate?: Moment;
}

export const DATED_NAME = /^(\d{2,4}-\d\d?-\d\d?)-(.*)\.[^.]+$/s;

export function isMarkdown(path: string, { values }: Config): boolean {
  const endings = toText(values.markdown_ext).toLowerCase().split(",");
  return endings.includes(posix.extname(path).slice(1).toLowerCase());
}

/** The ending of the file that Jekyll writes. */
export function outputExtOf(path: string, permalink: unknown, config: Config): string {
  const named = isSet(permalink) && !toText(permalink).endsWith("/") ? posix.extname(toText(permalink)) : "";
  return named || (isMarkdown(path, config) ? ".html" : posix.extname(path).replace(/^\.s[ac]ss$/, ".css"));
}

function listOf(value: unknown): unknown[] {
  return typeof value === "string" ? splitWords(value) : asList(value);
}

/** The singular key wins, and only the plural one is split into words. */
function singularOrPlural(one: unknown, many: unknown): unknown[] {
  return (isSet(one) ? [one] : listOf(many)).flat(Number.POSITIVE_INFINITY).filter((item) => item !== null);
}

function dateOf(source: FrontMatter, data: Data, inName: string | undefined, config: Config): Moment | undefined {
  const written = "date" in data ? toText(data.date) : inName;
  if (written === undefined) return undefined;
  const date = parseTime(written, config.zone);
  if (date) return date;
  if (!("date" in data)) throw unreadableDate(written, { file: source.file });
  const line = lineOfKey(source.head, "date");
  throw unreadableDate(written, line === undefined ? config.placeOf("date") : { file: source.file, line });
}

export function makeDocument(source: FrontMatter, placement: Placement, config: Config): Document {
  const { collection, path, defaults, fallbackDate } = placement;
  const data = deepMerge(defaults, source.data);
  const [, dateInName, named = posix.parse(path).name] = DATED_NAME.exec(posix.basename(path)) ?? [];
  const ownSlug = named.replace(/\.+$/, "");
  const slug = isSet(data.slug) ? toText(data.slug) : ownSlug;
  const date =
    dateOf(source, data, dateInName, config) ??
    fallbackDate ??
    new Moment(Math.floor(statSync(source.file).mtimeMs / 1000) * 1000, config.zone);

  const listed = [...placement.categories, ...listOf(defaults.categories), ...listOf(source.data.categories)];
  const categories = [...new Set([...listed, ...singularOrPlural(data.category, listed)].map(toText))];
  const permalink = config.permalink !== undefined && collection === "posts" ? source.data.permalink : data.permalink;
  const outputExt = outputExtOf(path, permalink, config);
  const url = documentUrl(
    { file: source.file, collection, path, slug, categories, date, outputExt, permalink },
    config,
  );
  return {
    file: source.file,
    head: source.head,
    body: source.body,
    bodyLine: source.bodyLine,
    data,
    collection,
    path,
    isMarkdown: isMarkdown(path, config),
    title: isSet(data.title) ? toText(data.title) : titleize(ownSlug),
    slug,
    date,
    url,
    id: `${posix.dirname(url).replace(/\/$/, "")}/${slug.replace(/^\/+/, "")}`,
    tags: singularOrPlural(data.tag, data.tags),
    categories,
  };
}
