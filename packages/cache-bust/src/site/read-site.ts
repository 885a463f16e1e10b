import { statSync } from "node:fs";
import { join, posix } from "node:path";
import { type Diagnostic, type Diagnostics, ToolError } from "@tools/core/diagnostics";
import { findCspHashes } from "@tools/core/html/csp";
import type { Pool } from "@tools/core/pool";
import { entryAt, readWhole } from "@tools/core/read";
import { findHashLists } from "@tools/core/service-worker-hashes";
import type { SiteAddress } from "@tools/core/site-url";
import { GIT_AND_PACKAGES, projectFolderWarnings, requireFiles } from "@tools/core/targets";
import { decodeText } from "@tools/core/text";
import { type FoundFile, walk } from "@tools/core/walk";
import { kindOf } from "../references/kinds.ts";
import { crawl } from "./crawl.ts";
import { isHostConfig } from "./fixed-names.ts";
import type { Graph } from "./graph.ts";
import type { Site } from "./site.ts";

export function requireFolder(folder: string): void {
  if (folder === "")
    throw new ToolError({ cause: "the path is empty", remedy: 'Write "." for the working directory.' });
  if (statSync(folder).isDirectory()) return;
  const remedy = "Give the site's folder, or end with a pattern such as '{dir}/{name}-{hash}{ext}'.";
  throw new ToolError({ file: folder, cause: "is not a folder", remedy });
}

/** Every file in the site; none if it has no page. `tidy` clears what killed runs left. */
export async function listSite(folder: string, tidy: boolean, log: Diagnostics): Promise<FoundFile[]> {
  const found = await walk([folder], { ownFiles: tidy ? "tidy" : "skip", skipFolders: GIT_AND_PACKAGES });
  const pages = found.files.filter(({ below }) => kindOf(below) === "page");
  requireFiles({ ...found, files: pages }, `pages in ${folder}`);
  log.errors.push(...found.errors);
  log.warnings.push(...projectFolderWarnings(found.folders), ...found.warnings);
  return pages.length > 0 ? found.files : [];
}

/** `--rename` on a part of a site would remove files that pages outside that part use. */
export function partOfSiteWarnings(folder: string): Diagnostic[] {
  const parent = join(folder, "..");
  if (!entryAt(join(parent, "index.html")) || projectFolderWarnings([parent]).length > 0) return [];
  const cause = "the folder above it has pages too, and --rename does not see which files they use";
  return [{ file: folder, cause, remedy: "Give the top of the site; or --base, if this is a site of its own." }];
}

/** Tests paths in the site against globs, as `--exclude` does in every tool. */
export async function createPathTest(
  folder: string,
  globs: readonly string[] = [],
): Promise<(path: string) => boolean> {
  if (globs.length === 0) return () => false;
  const matches = (await import("@tools/core/glob")).createMatcher(globs);
  return (path) => matches(path, join(folder, path));
}

/** The text of each file in which a host or Apache is told what headers to send. */
export function readHeaderFiles(site: Site): { file: string; text: string }[] {
  const files = [...site.files.values()].filter(({ below }) => isHostConfig(below));
  return files.map(({ path }) => ({ file: path, text: decodeText(readWhole(path)) }));
}

/** Marks the files whose hashes a service worker knows, with one warning for each list. */
export function markCheckedByWorker(site: Site, graph: Graph, log: Diagnostics): void {
  for (const { file, remedy, covers } of findHashLists(site.folder)) {
    const listed = graph.nodes.filter(({ source }) => covers(source.path));
    for (const node of listed) node.checkedByWorker = true;
    const cause = "the files that it lists were left as they are, since the service worker checks their hashes";
    if (listed.length > 0) log.warnings.push({ file, cause, remedy });
  }
}

/** Finds out what refers to what. */
export async function readSite(
  site: Site,
  { base, siteUrl }: SiteAddress,
  pool: Pool,
  log: Diagnostics,
): Promise<Graph> {
  const headerHashes = readHeaderFiles(site).flatMap(({ text }) => findCspHashes(text));
  const assetNames = [...new Set(site.assets.map((path) => posix.basename(path)))].join("/");
  const graph = await crawl(site, pool, { base, siteUrl, headerHashes, assetNames });
  // A file that a script only may load can as well be a leftover, so its faults are not told.
  for (const { error } of graph.referenced) if (error) log.errors.push(error);
  return graph;
}
