import type { Moment } from "../time/moment.ts";
import type { ArticleFacts, PageFacts } from "./facts.ts";
import { Tally } from "./tally.ts";

export interface DatedPage extends PageFacts {
  article: ArticleFacts;
  date: Moment;
}

/** The pages that the site's lists link to, and those that its menus do. */
export interface SiteLinks {
  listed: Set<string>;
  inMenus: Set<string>;
}

/** Pages that many themes give a date. A language's folder may come first. */
const STANDING_PAGE =
  /^(?:[a-z]{2}(?:-[a-z]+)?\/)?(?:pages?\/)?(?:about(?:-?me|-?us)?|contact|privacy(?:-policy)?|terms|imprint|impressum|legal|search|links|friends|now|uses|colophon|cv|resume|offline)$/i;
const DOCUMENTATION = /^(?:[a-z]{2}(?:-[a-z]+)?\/)?(?:docs?|documentation|reference|manual|api)(?:\/|$)/i;

const folderOf = (key: string): string => key.slice(0, Math.max(0, key.lastIndexOf("/")));

function hasTerms({ termGroups, article }: DatedPage): boolean {
  return termGroups.some(({ names }) => names.length > 0) || article.stated.tags.length > 0;
}

/**
 * A manual's pages may have dates too. They lie in its folder, or its menu links to them and they do not show the date.
 * Its blog may lie in the same folder.
 */
function isDocumentation({ key, article, termGroups }: DatedPage, isInMenu: boolean): boolean {
  const isInBlog = /(?:^|\/)(?:blog|posts?|news|\d{4})\//i.test(key);
  if (DOCUMENTATION.test(key)) return !(article.showsDate && (isInBlog || article.type === "post"));
  return isInMenu && !article.showsDate && !isInBlog && !termGroups.some(({ kind }) => kind === "tag");
}

/** A page whose canonical link names another dated page is a copy of it. */
export function withoutCopies(pages: DatedPage[]): DatedPage[] {
  const originals = new Map(
    pages.filter(({ key, article }) => (article.canonical?.key ?? key) === key).map((page) => [page.key, page]),
  );
  return pages.filter((page) => {
    const original = originals.get(page.article.canonical?.key ?? page.key);
    return original === undefined || original === page || original.title !== page.title;
  });
}

/**
 * Of the pages that have an article and a date, those that are posts. Themes date other pages too: Astro's starter and
 * Hexo date "About", and jekyll-seo-tag gives each page of a collection the time of the build.
 */
export function choosePosts(dated: DatedPage[], { listed, inMenus }: SiteLinks): DatedPage[] {
  const instants = Tally.of(dated.map(({ date }) => String(date.instant)));
  const folders = new Set(dated.map(({ key }) => folderOf(key)));
  const mostAreInFolders = dated.filter(({ key }) => key.includes("/")).length > dated.length / 2;
  const types = Tally.of(dated.map(({ article }) => article.type));
  // Some sites give every page the same type, or keep search engines away from every page.
  const typeTellsPosts = types.count("post") * 2 >= types.count("other");
  const someAreIndexed = dated.some(({ article }) => article.isIndexed);

  return dated.filter((page) => {
    const { key, date, article } = page;
    const isListed = listed.has(key);
    if (STANDING_PAGE.test(key) && (inMenus.has(key) || !isListed || mostAreInFolders)) return false;
    if (isDocumentation(page, inMenus.has(key)) || (article.type === "other" && typeTellsPosts)) return false;
    if (!article.isIndexed && someAreIndexed && !isListed) return false;
    // "blog/index.html", above "blog/first/index.html", has the date of the post that it shows.
    if (folders.has(key) && !(article.type === "post" && article.showsDate)) return false;
    if (hasTerms(page)) return true;
    const isBuildTime = instants.count(String(date.instant)) > 1 && date.format("%M%S") !== "0000";
    if (isBuildTime && !article.showsDate) return false;
    if (isListed) return true;
    // It has no term, and no list links to it.
    if (article.dateSource === "text") return false;
    return key.includes("/") || (!mostAreInFolders && !inMenus.has(key));
  });
}

/** Of the pages with no date, those that seem meant as posts: their date is mistyped, or most of their folder is posts. */
export function likelyPosts(undated: PageFacts[], posts: DatedPage[]): PageFacts[] {
  const [postsIn, undatedIn] = [posts, undated].map((pages) => Tally.of(pages.map(({ key }) => folderOf(key)))) as [
    Tally,
    Tally,
  ];
  return undated.filter(({ key, article }) => {
    const folder = folderOf(key);
    const isAmongPosts = folder !== "" && postsIn.count(folder) > undatedIn.count(folder) && !STANDING_PAGE.test(key);
    return isAmongPosts || article?.unreadableDate !== undefined;
  });
}
