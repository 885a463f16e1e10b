import { statSync } from "node:fs";
import { type Diagnostics, ToolError } from "@tools/core/diagnostics";
import { findCspHashes } from "@tools/core/html/csp";
import { withSlashes } from "@tools/core/paths";
import type { Pool } from "@tools/core/pool";
import { readWhole } from "@tools/core/read";
import type { SiteAddress } from "@tools/core/site-url";
import { requireFiles } from "@tools/core/targets";
import { decodeText } from "@tools/core/text";
import { type FoundFile, walk } from "@tools/core/walk";
import { kindOf } from "../references/scan-result.ts";
import { crawl } from "./crawl.ts";
import type { Graph } from "./graph.ts";
import type { Site } from "./site.ts";

export interface SurveyOptions extends SiteAddress {
  /** Files that keep their names. The references in them are still rewritten. */
  exclude?: readonly string[];
}

export function requireFolder(folder: string): void {
  if (statSync(folder).isDirectory()) return;
  const remedy = "Give the site's folder, or end with a pattern such as '{dir}/{name}-{hash}{ext}'.";
  throw new ToolError({ file: folder, cause: "is not a folder", remedy });
}

/** Every file in the site; none if it has no page. */
export async function listSite(folder: string, tidy: boolean, log: Diagnostics): Promise<FoundFile[]> {
  const found = await walk([folder], { ownFiles: tidy ? "tidy" : "skip" });
  const pages = found.files.filter(({ below }) => kindOf(below) === "page");
  requireFiles({ ...found, files: pages }, `pages in ${folder}`);
  log.errors.push(...found.errors);
  log.warnings.push(...found.warnings);
  return pages.length > 0 ? found.files : [];
}

/** Finds out what refers to what. `assetMap` is a path in the site, whose name must stay. */
export async function survey(
  site: Site,
  { base, siteUrl, exclude = [], assetMap }: SurveyOptions & { assetMap?: string },
  pool: Pool,
  { errors }: Diagnostics,
): Promise<Graph> {
  const matches = exclude.length > 0 ? (await import("@tools/core/glob")).createMatcher(exclude) : undefined;
  const isExcluded = (path: string): boolean =>
    path === assetMap || (matches?.(path, withSlashes(site.locate(path))) ?? false);
  const headerFiles = [...site.files.values()].filter(({ below }) => /(?:^|\/)(?:_headers|\.htaccess)$/.test(below));
  const headerHashes = headerFiles.flatMap(({ path }) => findCspHashes(decodeText(readWhole(path))));
  const graph = await crawl(site, isExcluded, pool, { base, siteUrl, headerHashes });
  for (const { error } of graph.nodes) if (error) errors.push(error);
  return graph;
}
