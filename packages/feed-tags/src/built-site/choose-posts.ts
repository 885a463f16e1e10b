import type { Moment } from "../time/moment.ts";
import type { ArticleFacts, ReadPage } from "./facts.ts";
import { Tally } from "./tally.ts";

export interface DatedPage extends ReadPage {
  article: ArticleFacts;
  date: Moment;
}

/** The pages that the site's lists link to, and those that its menus do. */
export interface SiteLinks {
  listed: ReadonlySet<string>;
  inMenus: ReadonlySet<string>;
}

/** Pages that many themes give a date. A language's folder may come first. */
const STANDING_PAGE =
  /^(?:[a-z]{2}(?:-[a-z]+)?\/)?(?:pages?\/)?(?:about(?:-?me|-?us)?|contact|privacy(?:-policy)?|terms|imprint|impressum|legal|search|links|friends|now|uses|colophon|cv|resume|offline)$/i;
const DOCUMENTATION = /^(?:[a-z]{2}(?:-[a-z]+)?\/)?(?:docs?|documentation|reference|manual|api)(?:\/|$)/i;

function hasTerms({ termGroups, article }: DatedPage): boolean {
  return termGroups.some(({ names }) => names.length > 0) || article.stated.tags.length > 0;
}

/** Keeps the pages that pass a test, unless none does: then the site does not make that distinction. */
function prefer(
  pages: DatedPage[],
  test: (page: DatedPage) => boolean,
  isSpared: (page: DatedPage) => boolean,
): DatedPage[] {
  return pages.some(test) ? pages.filter((page) => test(page) || isSpared(page)) : pages;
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
  const folders = new Set(dated.map(({ key }) => key.replace(/\/?[^/]*$/, "")));
  const topLevel = dated.filter(({ key }) => !key.includes("/")).length;
  const isListed = ({ key }: DatedPage): boolean => listed.has(key);
  const posts = dated.filter((page) => {
    const { key, date, article } = page;
    if (STANDING_PAGE.test(key) && (inMenus.has(key) || !isListed(page) || topLevel < dated.length / 2)) return false;
    // "blog/index.html" above "blog/first/index.html" has the date of the post that it shows.
    if (folders.has(key) && !(article.type === "post" && article.showsDate)) return false;
    if (DOCUMENTATION.test(key) && !(article.type === "post" && article.showsDate)) return false;
    const isBuildTime = instants.count(String(date.instant)) > 1 && date.format("%M%S") !== "0000";
    if (isBuildTime && !article.showsDate && !hasTerms(page)) return false;
    if (hasTerms(page) || isListed(page)) return true;
    if (article.dateSource === "text") return false;
    return !inMenus.has(key) || (article.showsDate && key.includes("/"));
  });
  const indexed = prefer(posts, ({ article }) => article.isIndexed, isListed);
  return prefer(
    indexed,
    ({ article }) => article.type === "post",
    ({ article }) => article.type === undefined,
  );
}
