import { join } from "node:path";
import { type Diagnostic, type Diagnostics, diagnose, isExpected, UsageError } from "@tools/core/diagnostics";
import { createMatcher } from "@tools/core/glob";
import { formatCount } from "@tools/core/messages";
import { comparePaths } from "@tools/core/paths";
import { SiteUrls } from "@tools/core/site-url";
import { GIT_AND_PACKAGES } from "@tools/core/targets";
import { walk } from "@tools/core/walk";
import { inSteps } from "../in-steps.ts";
import { type Address, AddressFinder, chooseAddress } from "./address.ts";
import { choosePosts, type DatedPage, withoutCopies } from "./choose-posts.ts";
import { isOwnPage, type ReadPage, readFacts, type Selectors } from "./facts.ts";
import { compileSelector } from "./html/select.ts";
import { absoluteUrl } from "./html/urls.ts";
import { pageKey } from "./links.ts";
import { Page, readTree } from "./page.ts";
import { bodyOf } from "./page-body.ts";
import { describePosts, siteTitle } from "./posts.ts";
import { Tally } from "./tally.ts";
import type { BuiltSite, BuiltSiteOptions } from "./types.ts";

const PAGE_NAME = /\.x?html?$/i;
/** How many pages are asked for the site's address, before all are read. */
const SAMPLE = 12;
/** Lets a site with no known address be read far enough to say whether it has posts. RFC 2606 reserves the name. */
const NO_ORIGIN = "https://site.invalid";

function findBuiltAddress(folder: string, pages: string[], files: string[]): Partial<Address> {
  const finder = new AddressFinder(new Set(files.map(pageKey)));
  const step = Math.ceil(pages.length / SAMPLE);
  for (const path of pages.filter((page, index) => index % step === 0 || page === "index.html")) {
    try {
      finder.add(path, readTree(join(folder, path)));
    } catch (error) {
      // It is reported when its turn comes.
      if (!isExpected(error)) throw error;
    }
  }
  return finder.find();
}

function noPosts(
  folder: string,
  pageCount: number,
  { postsAt, selectDate, selectContent }: BuiltSiteOptions,
): Diagnostic {
  if (pageCount === 0 && !postsAt?.length)
    return {
      file: folder,
      cause: "found no posts, and no HTML page",
      remedy: "Build the site first, and give --site the folder that it is built into.",
    };
  const where = postsAt?.length ? ` that --posts-at ${postsAt.join(" ")} matches` : "";
  const article = selectContent === undefined ? "one article" : `an element that matches "${selectContent}"`;
  const date =
    selectDate === undefined
      ? "a date in JSON-LD, Open Graph, microformats, microdata or a <time> element"
      : `a date in "${selectDate}"`;
  return {
    file: folder,
    cause: `found no posts in the ${formatCount(pageCount, "page")}${where}: looked for a page with ${article} and ${date}`,
    remedy:
      "Say where the posts are with --posts-at 'blog/**', and where their parts are with --select-date and --select-content.",
  };
}

/** One warning for all the pages that have the same fault. */
function warnOfPages(folder: string, pages: ReadPage[], fault: string, remedy: string): Diagnostic[] {
  const [first] = pages;
  const others = pages.length > 1 ? `, like ${formatCount(pages.length - 1, "other page")}` : "";
  return first ? [{ file: join(folder, first.path), cause: `is left out${others}: ${fault}`, remedy }] : [];
}

/** Reads a built site's posts. Returns nothing after an error: without one post, its terms would seem to have gone. */
export async function readBuiltSite(
  folder: string,
  options: BuiltSiteOptions,
  diagnostics: Diagnostics,
): Promise<BuiltSite | undefined> {
  const { errors, warnings } = diagnostics;
  const selectors: Selectors = {
    content: compileSelector(options.selectContent, "--select-content"),
    date: compileSelector(options.selectDate, "--select-date"),
    tags: compileSelector(options.selectTags, "--select-tags"),
  };
  const found = await walk([folder], { skipFolders: GIT_AND_PACKAGES });
  errors.push(...found.errors);
  if (found.errors.length > 0) return undefined;
  const files = found.files.map(({ below }) => below);
  const paths = files.filter((path) => PAGE_NAME.test(path) && !options.ownFiles?.has(path));

  const built = findBuiltAddress(folder, paths, files);
  const address = chooseAddress(built, options);
  const builtRoot = `${built.origin ?? address?.origin ?? NO_ORIGIN}${built.base ?? address?.base ?? ""}/`;
  const urls = new SiteUrls({ siteUrl: builtRoot });
  const open = (path: string): Page => new Page(readTree(join(folder, path)), path, urls);

  const matches = options.postsAt?.length ? createMatcher(options.postsAt) : undefined;
  const isWanted = (path: string): boolean => !matches || matches(path) || matches(pageKey(path));
  const links = { listed: new Set<string>(), inMenus: new Set<string>() };
  const articles: ReadPage[] = [];
  let home: ReadPage | undefined;
  await inSteps(
    paths.filter((path) => isWanted(path) || pageKey(path) === ""),
    options,
    (path) => {
      try {
        const page = open(path);
        if (page.metadata.isRedirect || isOwnPage(page)) return;
        const { listed, inMenus, ...facts } = readFacts(page, selectors);
        for (const key of listed) links.listed.add(key);
        for (const key of inMenus) links.inMenus.add(key);
        if (page.key === "") home = facts;
        else if (facts.article && (facts.date || matches)) articles.push(facts);
      } catch (error) {
        errors.push(diagnose(error, join(folder, path)));
      }
    },
  );
  if (errors.length > 0) return undefined;

  const dated = withoutCopies(articles.filter((page): page is DatedPage => page.date !== undefined));
  const guessed = matches ? dated : choosePosts(dated, links);
  const pages = guessed.filter(({ article }) => !selectors.content || article.hasSelectedContent);
  if (pages.length === 0) {
    errors.push(noPosts(folder, paths.filter(isWanted).length, options));
    return undefined;
  }
  if (!address)
    throw new UsageError(
      "the site's URL is not known: its pages have no canonical link",
      "Give --site-url https://example.com.",
    );
  warnings.push(
    ...warnOfPages(
      folder,
      articles.filter(({ date }) => !date),
      "it has no date",
      "Say where it is with --select-date, or narrow --posts-at.",
    ),
    ...warnOfPages(
      folder,
      guessed.filter(({ article }) => selectors.content && !article.hasSelectedContent),
      "nothing in it matches --select-content",
      "Widen the selector, or leave the page out with --posts-at.",
    ),
  );
  if (
    selectors.tags &&
    !pages.some(({ termGroups }) => termGroups.some(({ kind, names }) => kind === "tag" && names.length > 0))
  ) {
    const cause = `--select-tags "${options.selectTags}" matches no tag in any post`;
    warnings.push({ file: folder, cause, remedy: "Compare it with the HTML of a post." });
  }
  if (
    options.url === undefined &&
    /^https?:\/\/(?:localhost|127\.0\.0\.1|0\.0\.0\.0|\[::1\])(?::|$)/.test(address.origin)
  )
    warnings.push({
      file: folder,
      cause: `was built for ${address.origin}`,
      remedy: "Build it for its public address, or give that with --site-url.",
    });

  const root = `${address.origin}${address.base}/`;
  /** A site that was built for another address has that one in its links. */
  const moved = (url: string): string =>
    url.startsWith(builtRoot) && !url.startsWith(root.length > builtRoot.length ? root : "\0")
      ? root + url.slice(builtRoot.length)
      : url;
  const urlOf = ({ path, key, article: { canonical } }: DatedPage): string => {
    const own = canonical?.key === key ? URL.parse(canonical.url.replace(/[?#].*/, ""))?.href : undefined;
    return moved((own ?? urls.urlOf(path)).replace(/\/index\.html?$/, "/"));
  };
  pages.sort((a, b) => b.date.instant - a.date.instant || comparePaths(a.path, b.path));
  const posts = describePosts(pages, home, (page) => ({ file: join(folder, page.path), url: urlOf(page) }));
  for (const post of posts) post.image &&= moved(post.image);
  return {
    url: address.origin,
    baseurl: address.base,
    title: siteTitle(pages, home),
    description: home?.description,
    language: home?.language ?? Tally.of(pages.map(({ language }) => language)).commonest(),
    posts,
    body({ path }) {
      const page = open(path);
      return bodyOf(page, selectors.content, (url) => moved(absoluteUrl(url, page.base)));
    },
  };
}
