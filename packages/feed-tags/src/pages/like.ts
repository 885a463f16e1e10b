import { isAbsolute, join, relative } from "node:path";
import { type Diagnostic, ToolError } from "@tools/core/diagnostics";
import { withSlashes } from "@tools/core/paths";
import { SiteUrls } from "@tools/core/site-url";
import { GENERATOR, isOwnPage } from "../built-site/facts.ts";
import { serialize } from "../built-site/html/serialize.ts";
import { type Rewrite, rewriteCssUrls, rewriteUrls } from "../built-site/html/urls.ts";
import { metaContent, readMetadata } from "../built-site/metadata.ts";
import { findPageFile, Page, readTree } from "../built-site/page.ts";
import { findParts } from "../built-site/parts.ts";
import { titleOf } from "../built-site/title.ts";
import { attributes, escapeText } from "../markup.ts";
import { PageContent, removeWhere } from "./like-content.ts";
import { describesPage, headOf, titleAffixes } from "./like-head.ts";
import { belongsToApp, hydrates, stopIslands } from "./like-scripts.ts";

/** What one of our pages puts into the site's page. */
export interface LikeContent {
  /** Plain text. */
  title: string;
  /** Absolute. */
  url: string;
  /** What goes under the heading. Its links must not be relative. */
  html: string;
  feeds: { type: string; title: string; href: string }[];
}

export interface LikePage {
  render(content: LikeContent): string;
}

/** Only layout: fonts and colours are the site's. Themes use class names such as "posts" and "pager" too, hence the resets. */
const STYLE = `
.feed-tags { width: 100%; min-width: 0; }
.feed-tags ul.posts, .feed-tags ul.badges { margin: 1em 0; padding: 0; width: auto; list-style: none; }
.feed-tags ul.posts li, .feed-tags ul.badges li { margin: 0; padding: .25em 0; list-style: none; }
.feed-tags ul.posts li::before, .feed-tags ul.badges li::before { content: none; }
.feed-tags ul.posts li, .feed-tags .pager { display: flex; flex-wrap: wrap; gap: 0 1.5em; justify-content: space-between; align-items: baseline; }
.feed-tags ul.badges { display: flex; flex-wrap: wrap; gap: 0 1.5em; }
.feed-tags a { overflow-wrap: anywhere; }
.feed-tags time, .feed-tags .count { font-size: .875em; opacity: .8; white-space: nowrap; }
`;

/** Marks where each page's own parts go. A parsed page never holds a NUL. */
const slot = (name: "head" | "title" | "content"): string => `\0${name}\0`;

function refuse(file: string, cause: string): ToolError {
  return new ToolError({
    file,
    cause,
    remedy: "Give --like a plain page of the built site, such as about/index.html.",
  });
}

/** Takes "about/index.html", "about/", "/about" and, as a shell completes it, "_site/about/index.html". */
function locate(folder: string, given: string): string {
  const below = withSlashes(relative(folder, given));
  const path =
    findPageFile(folder, withSlashes(given)) ?? (isAbsolute(below) ? undefined : findPageFile(folder, below));
  if (path === undefined) throw refuse(join(folder, given), "the built site has no such page");
  return path;
}

/** Whether its picture for social sites is its own, as opposed to the site's, which the home page has too. */
function hasOwnImage(page: Page, folder: string): boolean {
  const image = metaContent(page.metadata, "og:image", "twitter:image");
  const home = image === undefined ? undefined : findPageFile(folder, "");
  return (
    image !== undefined &&
    (home === undefined ||
      image !== metaContent(readMetadata(readTree(join(folder, home))), "og:image", "twitter:image"))
  );
}

/** Our pages lie in other folders, so "../style.css" becomes "/style.css". */
function anchorUrls(page: Page): void {
  const { origin } = new URL(page.base);
  const fromRoot =
    (base: string): Rewrite =>
    (url) => {
      const resolved = /^\s*(?:$|[#/]|[a-z][a-z\d+.-]*:)/i.test(url) ? null : URL.parse(url, base);
      return !resolved ? url : resolved.origin === origin ? resolved.href.slice(origin.length) : resolved.href;
    };
  for (const element of page.elements) {
    if (element.name === "base" && element.attributes.has("href"))
      element.attributes.set("href", page.base.replace(origin, ""));
    else rewriteUrls(element, fromRoot(page.base));
    if (element.name === "style") element.children = [rewriteCssUrls(element.children.join(""), fromRoot(page.base))];
  }
}

function renderHead({ title, url, feeds }: LikeContent, [before, after]: [string, string]): string {
  const data = { "@context": "https://schema.org", "@type": "CollectionPage", name: title, url };
  const social = { "og:type": "website", "og:title": title, "og:url": url };
  return [
    '<meta charset="utf-8">',
    `<title>${escapeText(before + title + after)}</title>`,
    `<meta name="generator" content="${GENERATOR}">`,
    `<link${attributes({ rel: "canonical", href: url })}>`,
    ...Object.entries(social).map(([property, content]) => `<meta${attributes({ property, content })}>`),
    ...feeds.map((feed) => `<link${attributes({ rel: "alternate", ...feed })}>`),
    `<script type="application/ld+json">${JSON.stringify(data).replaceAll("<", "\\u003c")}</script>`,
    `<style>${STYLE}</style>`,
  ].join("\n");
}

/** Makes a template of the built page at `given` in `folder`. `site.url` is that of the site's root, with its base. */
export function readLikePage(
  folder: string,
  given: string,
  site: { url: string; title: string },
  warnings: Diagnostic[],
): LikePage {
  const path = locate(folder, given);
  const file = join(folder, path);
  const page = new Page(readTree(file), path, new SiteUrls({ siteUrl: site.url }));
  if (isOwnPage(page)) throw refuse(file, "is a page that feed-tags wrote");
  if (page.metadata.isRedirect) throw refuse(file, "only redirects to another page");
  const parts = findParts(page);
  const content = new PageContent(parts);
  if (!content.isFound) throw refuse(file, "has no main content to put a list in place of");

  const affixes = titleAffixes(page, titleOf(page, parts.outline.title).title, site.title);
  const isApp = hydrates(page, content.body);
  if (isApp) {
    const cause = "has scripts that would draw the page again over the list, so its copies go without them";
    warnings.push({ file, cause, remedy: "Check that its menus work without scripts, or leave out --like." });
  }
  stopIslands(page, content.body);
  content.replace(slot("title"), slot("content"));
  const isImageOwn = hasOwnImage(page, folder);
  const { root, doctype } = page.tree;
  removeWhere(root, (element) => describesPage(element, isImageOwn) || (isApp && belongsToApp(element)));
  anchorUrls(page);
  headOf(page).children.unshift(slot("head"));

  // Every second piece is the name of a slot.
  const pieces = (doctype + serialize(root.children)).split("\0");
  return {
    render(own) {
      const slots: Record<string, string> = {
        head: renderHead(own, affixes),
        title: escapeText(own.title),
        content: `<div class="feed-tags">\n${own.html}\n</div>`,
      };
      return `${pieces
        .map((piece, index) => (index % 2 === 0 ? piece : slots[piece]))
        .join("")
        .trim()}\n`;
    },
  };
}
