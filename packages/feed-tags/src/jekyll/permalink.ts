import { posix } from "node:path";
import { ToolError } from "@tools/core/diagnostics";
import { escapePath } from "../addresses.ts";
import type { Moment } from "../time/moment.ts";
import type { Config } from "./config.ts";
import { hyphenate, slugify } from "./slugify.ts";
import { downcase, isSet, toText } from "./values.ts";

const STYLES = new Map([
  ["date", "/:categories/:year/:month/:day/:title:output_ext"],
  ["pretty", "/:categories/:year/:month/:day/:title/"],
  ["ordinal", "/:categories/:year/:y_day/:title:output_ext"],
  ["weekdate", "/:categories/:year/W:week/:short_day/:title:output_ext"],
  ["none", "/:categories/:title:output_ext"],
]);

const DATE_PLACEHOLDERS = new Map(
  Object.entries({
    ...{ year: "%Y", short_year: "%y", month: "%m", i_month: "%-m", short_month: "%b", long_month: "%B" },
    ...{ day: "%d", i_day: "%-d", y_day: "%j", w_year: "%G", week: "%V", w_day: "%u", short_day: "%a", long_day: "%A" },
    ...{ hour: "%H", minute: "%M", second: "%S" },
  }),
);

/** What a document's URL is made of. */
interface UrlParts {
  file: string;
  collection: string;
  /** Below `collections_dir`. */
  path: string;
  slug: string;
  categories: string[];
  date: Moment;
  outputExt: string;
  permalink: unknown;
}

function placeholder(
  name: string,
  { collection, path, slug, categories, date, outputExt }: UrlParts,
): string | undefined {
  const joined = (spell: (category: string) => string): string =>
    [...new Set(categories.map((category) => spell(category)))].join("/");
  const stem = (): string => path.slice(0, path.length - posix.extname(path).length);
  const format = DATE_PLACEHOLDERS.get(name);
  if (format !== undefined) return date.format(format);
  if (name === "title") return hyphenate(slug, "pretty");
  if (name === "slug") return slugify(slug);
  if (name === "name") return slugify(posix.basename(stem()));
  if (name === "path") return stem().replace(`_${collection}`, "").replace(/\.+$/, "");
  if (name === "categories") return joined(downcase);
  if (name === "slugified_categories") return joined(slugify);
  if (name === "collection") return collection;
  return name === "output_ext" ? outputExt : undefined;
}

/** Jekyll's guard against a URL that climbs out of the site. */
function sanitize(url: string): string {
  return `/${url}`.replaceAll("..", "/").replaceAll("./", "").replace(/\/+/g, "/");
}

/** How the site's style ends the URL of a page, or of a document that is no post. */
function suffixOf({ values }: Config): string {
  const style = toText(values.permalink);
  if (style === "pretty" || style.endsWith("/")) return "/";
  return ["date", "ordinal", "none"].includes(style) || style.endsWith(":output_ext") ? ":output_ext" : "";
}

function templateOf(collection: string, config: Config): string {
  const own = config.collections.get(collection)?.permalink;
  if (isSet(own) && (collection !== "posts" || config.permalink === undefined)) return toText(own);
  const style = toText(config.values.permalink);
  return collection === "posts" ? (STYLES.get(style) ?? style) : `/:collection/:path${suffixOf(config)}`;
}

export function documentUrl(parts: UrlParts, config: Config): string {
  const template = isSet(parts.permalink) ? toText(parts.permalink) : templateOf(parts.collection, config);
  const url = template.replace(/:([a-z_]*[a-z])/g, (_, name: string) => {
    const value = placeholder(name, parts);
    if (value !== undefined) return escapePath(value);
    const remedy = "Use Jekyll's placeholders, such as :year, :categories and :title.";
    throw new ToolError({ file: parts.file, cause: `the permalink "${template}" has the unknown :${name}`, remedy });
  });
  return sanitize(url);
}

export function pageUrl(path: string, outputExt: string, permalink: unknown, config: Config): string {
  const { dir, name } = posix.parse(path);
  let template = "/:path/:basename:output_ext";
  if (/^\.(?:x?html|htm)$/.test(outputExt))
    template = name === "index" ? "/:path/" : `/:path/:basename${suffixOf(config)}`;
  const values: Record<string, string> = { path: dir, basename: name, output_ext: outputExt };
  const chosen = isSet(permalink) ? toText(permalink) : template;
  return sanitize(chosen.replace(/:(path|basename|output_ext)/g, (_, key: string) => escapePath(values[key] ?? "")));
}
