import type { Archive } from "../archives/archives.ts";
import { isTerm } from "../archives/archives.ts";
import { type ArchivePage, titleOf } from "../archives/pagination.ts";
import type { Options } from "../check-options.ts";
import type { Data } from "../jekyll/values.ts";
import type { Moment } from "../time/moment.ts";
import { parseTime } from "../time/parse-time.ts";
import type { Zone } from "../time/zone.ts";

/** The first day of a year, month or day. */
function startOf({ slug }: Archive, zone: Zone): Moment | undefined {
  return parseTime(`${slug}-01-01`.slice(0, "2024-03-09".length), zone);
}

/**
 * How a layout or a stub learns which archive it shows, in each of the ways that themes use: `page.tag` for a
 * hand-written page, `page.taxonomy` in Minimal Mistakes, and `page.type` and `page.date` under jekyll-archives.
 */
export function archiveVariables(page: ArchivePage, key: unknown, zone: Zone): Data {
  const { archive } = page;
  const { type } = archive;
  // Layouts for jekyll-archives take page.title for the term itself, as in site.tags[page.title].
  const title = archive.layout === undefined ? titleOf(page) : archive.titlePrefix + archive.name;
  return isTerm(archive) ? { type, [type]: key, taxonomy: key, title } : { type, date: startOf(archive, zone) };
}

/** The layout that a flag names for an archive. */
export function layoutFlag({ type }: Archive, { layout, categoryLayout }: Options): string | undefined {
  if (type === "category") return categoryLayout ?? layout;
  return type === "tag" ? layout : undefined;
}
