import { join } from "node:path";
import { type Diagnostic, type Diagnostics, diagnose, UsageError } from "@tools/core/diagnostics";
import { createMatcher } from "@tools/core/glob";
import { comparePaths } from "@tools/core/paths";
import type { RunOptions } from "@tools/core/run-options";
import { SiteUrls } from "@tools/core/site-url";
import { GIT_AND_PACKAGES } from "@tools/core/targets";
import { walk } from "@tools/core/walk";
import { inSteps } from "../in-steps.ts";
import { chooseAddress, findBuiltAddress, moveUrl, rootOf } from "./address.ts";
import { choosePosts, type DatedPage, likelyPosts, type SiteLinks, withoutCopies } from "./choose-posts.ts";
import { isOwnPage, type PageFacts, readFacts, type Selectors } from "./facts.ts";
import { compileSelector } from "./html/select.ts";
import { absoluteUrl } from "./html/urls.ts";
import { pageKey } from "./links.ts";
import {
  builtForDevelopment,
  noPosts,
  noSelectedTags,
  notTheBuiltSite,
  undatedPages,
  unselectedPages,
} from "./messages.ts";
import { Page, readTree } from "./page.ts";
import { bodyOf } from "./page-body.ts";
import { describePosts, siteTitle } from "./posts.ts";
import { Tally } from "./tally.ts";
import type { BuiltSite, BuiltSiteOptions } from "./types.ts";

const PAGE_NAME = /\.x?html?$/i;
const LOOPBACK = /^https?:\/\/(?:localhost|127\.0\.0\.1|0\.0\.0\.0|\[::1\])(?::|$)/;
/** Lets a site with no known address be read far enough to say whether it has posts. RFC 2606 reserves the name. */
const NO_ORIGIN = "https://site.invalid";

interface ReadPages {
  home?: PageFacts;
  /** Those that are no list, with or without a date. */
  articles: PageFacts[];
  links: SiteLinks;
  errors: Diagnostic[];
}

/** The paths in the site. A file that links also lead to is named once. */
async function listFiles(folder: string, errors: Diagnostic[]): Promise<string[] | undefined> {
  const { files, errors: faults } = await walk([folder], { skipFolders: GIT_AND_PACKAGES });
  for (const fault of faults) errors.push(fault);
  const direct = new Set(files.filter(({ linked }) => !linked).map(({ real }) => real));
  const once = files.filter(({ linked, real }) => !linked || !direct.has(real));
  return faults.length > 0 ? undefined : once.map(({ below }) => below);
}

async function readPages(
  folder: string,
  paths: string[],
  urls: SiteUrls,
  selectors: Selectors,
  options: RunOptions,
): Promise<ReadPages> {
  const read: ReadPages = { articles: [], links: { listed: new Set(), inMenus: new Set() }, errors: [] };
  await inSteps(paths, options, (path) => {
    const file = join(folder, path);
    try {
      const page = new Page(readTree(file), path, urls);
      if (page.metadata.isRedirect || isOwnPage(page)) return;
      const { facts, listed, inMenus } = readFacts(page, selectors);
      for (const key of listed) read.links.listed.add(key);
      for (const key of inMenus) read.links.inMenus.add(key);
      if (page.key === "") read.home = facts;
      else if (facts.article) read.articles.push(facts);
    } catch (error) {
      read.errors.push(diagnose(error, file));
    }
  });
  return read;
}

/** The posts, newest first. With `--posts-at` they are all the dated articles, and nothing is guessed. */
function findPosts(
  folder: string,
  { articles, links }: ReadPages,
  options: BuiltSiteOptions,
  warnings: Diagnostic[],
): DatedPage[] {
  const dated = withoutCopies(articles.filter((page): page is DatedPage => page.date !== undefined));
  const chosen = options.postsAt?.length ? dated : choosePosts(dated, links);
  const isSelected = ({ article }: DatedPage): boolean =>
    options.selectContent === undefined || article.hasSelectedContent;
  const posts = chosen.filter(isSelected);
  if (posts.length === 0) return [];
  const undated = articles.filter(({ date }) => !date);
  for (const warning of undatedPages(folder, options.postsAt?.length ? undated : likelyPosts(undated, posts)))
    warnings.push(warning);
  warnings.push(
    ...unselectedPages(
      folder,
      chosen.filter((page) => !isSelected(page)),
    ),
  );
  const hasTags = posts.some(({ termGroups }) =>
    termGroups.some(({ kind, names }) => kind === "tag" && names.length > 0),
  );
  if (options.selectTags !== undefined && !hasTags) warnings.push(noSelectedTags(folder, options.selectTags));
  return posts.sort((a, b) => b.date.instant - a.date.instant || comparePaths(a.path, b.path));
}

/** The folder of all the posts, if it is a generator's output and the folder given is the project around it. */
function builtSiteWithin(files: string[], posts: DatedPage[]): string | undefined {
  const inner = /^(?:_site|public|dist|build|out|output|site)(?=\/)/.exec(posts[0]?.path ?? "")?.[0];
  if (inner === undefined || !files.includes(`${inner}/index.html`)) return undefined;
  const isProject = !files.includes("index.html") || files.includes("_config.yml") || files.includes("package.json");
  return isProject && posts.every(({ path }) => path.startsWith(`${inner}/`)) ? inner : undefined;
}

/** Reads a built site's posts. Returns nothing after an error: without one post, its terms would seem to have gone. */
export async function readBuiltSite(
  folder: string,
  options: BuiltSiteOptions,
  { errors, warnings }: Diagnostics,
): Promise<BuiltSite | undefined> {
  const selectors: Selectors = {
    content: compileSelector(options.selectContent, "--select-content"),
    date: compileSelector(options.selectDate, "--select-date"),
    tags: compileSelector(options.selectTags, "--select-tags"),
  };
  const files = await listFiles(folder, errors);
  if (!files) return undefined;
  const paths = files.filter((path) => PAGE_NAME.test(path) && !options.ownFiles?.has(path));

  // A site's links have the address that it was built for, which the flags may replace.
  const found = findBuiltAddress(folder, paths, files);
  const address = chooseAddress(found, options);
  const built = { origin: found.origin ?? address?.origin ?? NO_ORIGIN, base: found.base ?? address?.base ?? "" };
  const urls = new SiteUrls({ siteUrl: rootOf(built) });

  const matches = options.postsAt?.length ? createMatcher(options.postsAt) : (): boolean => true;
  const wanted = new Set(paths.filter((path) => matches(path, join(folder, path)) || matches(pageKey(path))));
  const read = await readPages(
    folder,
    paths.filter((path) => wanted.has(path) || pageKey(path) === ""),
    urls,
    selectors,
    options,
  );
  const pages = read.errors.length > 0 ? [] : findPosts(folder, read, options, warnings);
  if (pages.length === 0) {
    for (const error of read.errors.length > 0 ? read.errors : [noPosts(folder, wanted.size, options)])
      errors.push(error);
    return undefined;
  }
  const nested = builtSiteWithin(files, pages);
  if (nested !== undefined) {
    errors.push(notTheBuiltSite(folder, nested));
    return undefined;
  }
  if (!address)
    throw new UsageError("the site's URL is not known: no page gives it", "Give --site-url https://example.com.");
  if (options.url === undefined && LOOPBACK.test(address.origin))
    warnings.push(builtForDevelopment(folder, address.origin));

  const moved = (url: string): string => moveUrl(url, built, address);
  const posts = describePosts(pages, read.home, ({ path, key, article: { canonical } }) => {
    // The canonical link knows whether the host leaves out ".html" or the last slash.
    const url = canonical?.key === key ? canonical.url : urls.urlOf(path);
    return { file: join(folder, path), url: moved(url.replace(/\/index\.html?$/, "/")) };
  });
  for (const post of posts) {
    post.image &&= moved(post.image);
    for (const author of post.authors) author.url &&= moved(author.url);
  }
  const termLinks = pages.flatMap(({ article }) => article.termLinks);
  return {
    url: address.origin,
    baseurl: address.base,
    title: siteTitle(pages, read.home),
    description: read.home?.description,
    language: read.home?.language ?? Tally.of(pages.map(({ language }) => language)).commonest(),
    posts,
    termLinks: [...new Map(termLinks.map((link) => [`${link.kind} ${link.name}`, link])).values()],
    body({ file, path }) {
      const page = new Page(readTree(file), path, urls);
      return bodyOf(page, selectors.content, (url) => moved(absoluteUrl(url, page.base)));
    },
  };
}
