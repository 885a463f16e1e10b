import { join } from "node:path";
import type { Diagnostic } from "@tools/core/diagnostics";
import { formatCount } from "@tools/core/messages";
import type { PageFacts } from "./facts.ts";
import type { BuiltSiteOptions } from "./types.ts";

export function noPosts(folder: string, pageCount: number, options: BuiltSiteOptions): Diagnostic {
  const { postsAt = [], selectDate, selectContent } = options;
  if (pageCount === 0 && postsAt.length === 0) {
    const remedy = "Build the site first, and give --site the folder that it is built into.";
    return { file: folder, cause: "found no posts, and no HTML page", remedy };
  }
  if (pageCount === 0) {
    const remedy = "Give a path within the built site, as in --posts-at 'blog/**'.";
    return { file: folder, cause: `found no posts: --posts-at ${postsAt.join(" ")} matches no page`, remedy };
  }
  const pages = formatCount(pageCount, "page") + (postsAt.length > 0 ? " that --posts-at matches" : "");
  const article = selectContent === undefined ? "one article" : `an element that matches "${selectContent}"`;
  const source =
    selectDate === undefined ? "JSON-LD, Open Graph, microformats, microdata or a <time> element" : `"${selectDate}"`;
  return {
    file: folder,
    cause: `found no posts in the ${pages}: looked for a page with ${article} and a date in ${source}`,
    remedy:
      "Say where the posts are with --posts-at, and where their parts are with --select-date and --select-content.",
  };
}

/** One warning for all the pages that are left out for the same reason. */
function leftOut(folder: string, pages: { path: string }[], reason: string, remedy: string): Diagnostic[] {
  const [first] = pages;
  const others = pages.length > 1 ? `, like ${formatCount(pages.length - 1, "other page")}` : "";
  return first ? [{ file: join(folder, first.path), cause: `is left out${others}: ${reason}`, remedy }] : [];
}

export function undatedPages(folder: string, pages: PageFacts[]): Diagnostic[] {
  const unreadable = pages.flatMap(({ path, article }) => {
    const cause = `is left out: "${article?.unreadableDate}" is not a date`;
    return article?.unreadableDate ? [{ file: join(folder, path), cause, remedy: "Correct the post's date." }] : [];
  });
  const undated = pages.filter(({ article }) => !article?.unreadableDate);
  const remedy = "If it is a post, give it one, or say where it is with --select-date. If not, narrow --posts-at.";
  return [...unreadable, ...leftOut(folder, undated, "it has no date", remedy)];
}

export function unselectedPages(folder: string, pages: { path: string }[]): Diagnostic[] {
  const remedy = "Widen the selector, or leave the page out with --posts-at.";
  return leftOut(folder, pages, "nothing in it matches --select-content", remedy);
}

export function noSelectedTags(folder: string, selector: string): Diagnostic {
  const cause = `--select-tags "${selector}" matches no tag in any post`;
  return { file: folder, cause, remedy: "Compare it with the HTML of a post." };
}

export function builtForDevelopment(folder: string, origin: string): Diagnostic {
  const remedy = "Build it for its public address, or give that with --site-url.";
  return { file: folder, cause: `was built for ${origin}`, remedy };
}

export function notTheBuiltSite(folder: string, inner: string): Diagnostic {
  const cause = `is not the built site: all its posts are in ${inner}, which has a home page of its own`;
  return { file: folder, cause, remedy: `Give --site ${join(folder, inner)} instead.` };
}
