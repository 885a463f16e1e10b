import { readdirSync } from "node:fs";
import { join, posix } from "node:path";
import type { Diagnostics } from "@tools/core/diagnostics";
import { entryAt, isFile } from "@tools/core/read";
import { projectFolderWarnings } from "@tools/core/targets";
import { Addresses } from "../addresses.ts";
import { ATOM_NAME, type Blog, DEFAULT_ARCHIVES, type Post } from "../blog.ts";
import { readBuiltSite } from "../built-site/site.ts";
import type { BuiltSite } from "../built-site/types.ts";
import type { Options } from "../check-options.ts";
import { isBelow } from "../output/paths.ts";
import { readRecord } from "../output/record.ts";
import { findIcons } from "./icons.ts";
import { makeIdsUnique } from "./ids.ts";

/** The site's own pages in tags/ or categories/, then the links to there, which win. */
function builtSlugs(folder: string, below: string, { termLinks }: BuiltSite): [name: string, slug: string][] {
  const names = entryAt(join(folder, below))?.isDirectory() ? readdirSync(join(folder, below)).sort() : [];
  const pages = names.filter((name) => isFile(join(folder, below, name, "index.html")));
  const links = termLinks.filter(({ path }) => posix.dirname(path) === below);
  return [
    ...pages.map((name): [string, string] => [name, name]),
    ...links.map(({ name, path }): [string, string] => [name, posix.basename(path)]),
  ].filter(([, slug]) => isBelow(slug));
}

/** Reads a blog from its built pages alone. A post's id is its URL, as in the feeds of Hugo, Eleventy and Astro. */
export async function readFromBuiltSite(
  folder: string,
  options: Options,
  diagnostics: Diagnostics,
): Promise<Blog | undefined> {
  diagnostics.warnings.push(...projectFolderWarnings([folder]));
  const ownFiles = readRecord(folder, options.force === true).files;
  const given = { ...options, url: options.siteUrl, baseurl: options.base, ownFiles };
  const site = await readBuiltSite(folder, given, diagnostics);
  if (!site) return undefined;
  if (!options.noPages && site.posts.every(({ tags, categories }) => tags.length + categories.length === 0)) {
    diagnostics.warnings.push({
      file: folder,
      cause: "no post's page shows a tag or a category, so there are only the blog's feeds to write",
      remedy: `Point to the tags with --select-tags, or give Jekyll's sources too (feed-tags . --site ${folder}). For feeds alone, give --no-pages.`,
    });
  }
  const addresses = new Addresses(site.url, site.baseurl);
  const posts = site.posts.map((post): Post => {
    const { file, url, title, date, tags, categories, language, summary, authors, image, updated = date } = post;
    const href = url.startsWith(`${site.url}/`) ? url.slice(site.url.length) : url;
    return {
      ...{ file, url, href, atomId: url, jsonId: url, title, date, tags, categories, language, inFeeds: true },
      readContent: () => ({ html: site.body(post), summary, summaryOnly: false, updated, authors, image }),
    };
  });
  return {
    out: options.outDir ?? folder,
    built: folder,
    addresses,
    title: options.title ?? site.title ?? new URL(site.url).host,
    description: site.description,
    language: site.language,
    authors: [],
    ...findIcons([folder], addresses),
    posts: makeIdsUnique(posts, diagnostics.warnings),
    feeds: { atomPath: ATOM_NAME, limit: undefined, stylesheet: undefined, extra: [] },
    archives: {
      tag: { ...DEFAULT_ARCHIVES.tag, builtSlugs: builtSlugs(folder, "tags", site) },
      category: { ...DEFAULT_ARCHIVES.category, builtSlugs: builtSlugs(folder, "categories", site) },
    },
    slugMode: "default",
  };
}
