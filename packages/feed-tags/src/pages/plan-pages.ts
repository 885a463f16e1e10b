import { join } from "node:path";
import type { Diagnostic } from "@tools/core/diagnostics";
import { isFile } from "@tools/core/read";
import type { Archive, Archives } from "../archives/archives.ts";
import { type ArchivePage, paginate } from "../archives/pagination.ts";
import type { Blog } from "../blog.ts";
import type { Options } from "../check-options.ts";
import type { Output } from "../output/folder.ts";
import { pathInOutput } from "../output/replacements.ts";
import type { Reading } from "../read/read-blog.ts";
import { builtInPage } from "./built-in.ts";
import { Lists, type PageContent } from "./lists.ts";

/** A way to make the pages of archives. */
interface PageMaker {
  canPaginate(archive: Archive): boolean;
  render(page: ArchivePage): string;
}

/** Returns a function that puts a page around a list: the page of `--like`, or else the built-in one. */
async function chooseLook(
  blog: Blog,
  { taxonomies }: Archives,
  { like }: Options,
  warnings: Diagnostic[],
): Promise<(content: PageContent) => string> {
  if (like === undefined) return (content) => builtInPage(content, blog, taxonomies);
  const { readLikePage } = await import("./like.ts");
  const folder = isFile(join(blog.out, pathInOutput(like, blog.out, "--like"))) ? blog.out : blog.built;
  const site = { url: blog.addresses.absolute("/"), title: blog.title };
  const page = readLikePage(folder, pathInOutput(like, folder, "--like"), site, warnings);
  return (content) => page.render(content);
}

async function chooseMaker(
  { sources }: Reading,
  archives: Archive[],
  plain: PageMaker["render"],
  options: Options,
  warnings: Diagnostic[],
): Promise<PageMaker> {
  if (!sources) return { canPaginate: () => true, render: plain };
  if (options.stubs) return new (await import("./stubs.ts")).Stubs(sources, options, warnings);
  const layouts = new (await import("./layout-pages.ts")).LayoutPages(sources, archives, options, warnings);
  layouts.check(archives);
  return {
    canPaginate: (archive) => layouts.canPaginate(archive),
    render: (page) => layouts.render(page) ?? plain(page),
  };
}

/** The indexes of terms, and the pages of the archives, which are stubs under `--stubs`. */
export async function planPages(
  reading: Reading,
  archives: Archives,
  options: Options,
  warnings: Diagnostic[],
): Promise<{ indexes: Output[]; pages: Output[] }> {
  const taxonomies = archives.taxonomies.filter(({ terms }) => terms.length > 0);
  const lists = new Lists(reading.blog, options);
  const look = await chooseLook(reading.blog, archives, options, warnings);
  const maker = await chooseMaker(reading, archives.all, (page) => look(lists.ofArchive(page)), options, warnings);
  const pagesOf = (archive: Archive): ArchivePage[] =>
    paginate(archive, options.pageSize && maker.canPaginate(archive) ? options.pageSize : undefined);
  return {
    indexes: taxonomies.map((one) => ({ path: one.index.path, kind: "page", render: () => look(lists.ofIndex(one)) })),
    pages: archives.all.flatMap(pagesOf).map((page) => {
      return { path: page.path, kind: "page", firstPage: page.archive.path, render: () => maker.render(page) };
    }),
  };
}

/** The pages that earlier runs wrote for archives that still exist, for a run that leaves pages alone. */
export function keptPages({ taxonomies, all }: Archives, recorded: Set<string>): Output[] {
  const indexes = taxonomies.filter(({ terms }) => terms.length > 0).map(({ index }) => index.path);
  const firstPages = new Set([...indexes, ...all.map(({ path }) => path)]);
  const folders = new Set(all.map(({ folder }) => folder));
  return [...recorded]
    .filter((path) => firstPages.has(path) || folders.has(path.replace(/\/page\/\d+\/index\.html$/, "")))
    .map((path) => ({ path, kind: "page" }));
}
