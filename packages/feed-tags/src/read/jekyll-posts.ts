// Turns Jekyll's documents into posts. Their bodies come from the sources, or with `--site` from the built pages.
import { posix } from "node:path";
import type { Diagnostic } from "@tools/core/diagnostics";
import { formatCount } from "@tools/core/messages";
import type { Post, PostContent } from "../blog.ts";
import type { Options } from "../check-options.ts";
import { feedContent } from "../feeds/content.ts";
import { absoluteSetting, authorsIn } from "../jekyll/authors.ts";
import { type Config, unreadableDate } from "../jekyll/config.ts";
import type { Document } from "../jekyll/documents.ts";
import { excerptSource } from "../jekyll/excerpt.ts";
import { lineOfKey } from "../jekyll/front-matter.ts";
import type { Renderer } from "../jekyll/renderer.ts";
import { languageIn, plainTitle } from "../jekyll/settings.ts";
import type { Site } from "../jekyll/site.ts";
import { asData, asList, isSet, optionalText, toText } from "../jekyll/values.ts";
import type { Moment } from "../time/moment.ts";
import { toMoment } from "../time/parse-time.ts";
import { hasPage } from "./page-files.ts";

const FROM_BUILT_PAGES = "Give --site with the built site, to take each post from its page.";
const LINK_TO_MARKDOWN = /<a [^<>]*href="(?![a-z][a-z\d+.-]*:|\/\/)[^"#?]*\.(?:md|markdown)(?:#[^"]*)?"/i;

/** These keys are not Jekyll's own, so a value that is no date does not stop it, or us. */
function updatedAt(post: Document, { zone }: Config, warnings: Diagnostic[]): Moment {
  const key = ["last_modified_at", "updated"].find((name) => isSet(post.data[name]) && post.data[name] !== "");
  const updated = key === undefined ? post.date : toMoment(post.data[key], zone);
  if (updated || key === undefined) return updated ?? post.date;
  warnings.push(unreadableDate(post.data[key], { file: post.file, line: lineOfKey(post.head, key) }).diagnostic);
  return post.date;
}

/** Chirpy's keys for the folder of a post's pictures. */
function mediaFolderKey({ data }: Document): string | undefined {
  return ["media_subpath", "img_path"].find((key) => isSet(data[key]));
}

/** Chirpy puts the config's `cdn` and the post's `media_subpath` before a picture's path. */
function imageOf(document: Document, site: Site): string | undefined {
  const [image] = asList(document.data.image);
  const path = optionalText(asData(image).path ?? image);
  const key = mediaFolderKey(document);
  if (path === undefined || key === undefined || /:|^\/\//.test(path)) return absoluteSetting(path, site);
  const { cdn, img_cdn: olderCdn } = site.config.values;
  const below = posix.join("/", toText(document.data[key]), path);
  return absoluteSetting(toText(cdn ?? olderCdn).replace(/\/$/, "") + below, site);
}

/** What a theme or plugin would change in a body that was rendered from its source. */
function doubtsAbout(post: Document, html: string): string[] {
  const key = mediaFolderKey(post);
  return [
    ...(key ? [`${key} is a rule of the theme, so pictures in feeds may have wrong URLs`] : []),
    ...(LINK_TO_MARKDOWN.test(html) ? ["a link to a Markdown file stays as it is in feeds, and may lead nowhere"] : []),
  ];
}

/** jekyll-polyglot and its like put a translation below its language: /fr/2024/03/09/beans.html. */
function builtUrl({ data, url }: Document, { built, values }: Config): string {
  const language = optionalText(data.lang);
  const isTranslation = language !== undefined && language !== (values.default_lang ?? asList(values.languages)[0]);
  const translated = `/${encodeURIComponent(language ?? "")}${url}`;
  return isTranslation && isSet(values.languages) && hasPage(built, translated) ? translated : url;
}

function checkBuiltPages({ posts, config }: Site): Diagnostic[] {
  const missing = posts.filter((post) => !hasPage(config.built, builtUrl(post, config)));
  return missing.slice(0, 1).map(({ file, url }) => ({
    file,
    cause: `${config.built} has no page for ${formatCount(missing.length, "post")}, such as ${url}, so the source gives the body`,
    remedy: "Build the site again, with the same config and flags.",
  }));
}

export async function createPostMaker(
  site: Site,
  renderer: Renderer,
  options: Options,
  warnings: Diagnostic[],
): Promise<(document: Document) => Post> {
  const { config } = site;
  const { addresses, values } = config;
  const pages = options.site === undefined ? undefined : await import("../built-site/page-body.ts");
  // The posts of --posts have had their URLs checked.
  if (pages && options.posts === undefined) warnings.push(...checkBuiltPages(site));
  // Each cause is said for the first post alone, since one remedy serves them all.
  const said = new Set<string>();
  const warnOnce = (file: string, cause: string, remedy: string): void => {
    if (!said.has(cause)) warnings.push({ file, cause, remedy });
    said.add(cause);
  };

  const fromSource = (document: Document): string => {
    const html = renderer.content(document);
    if (!pages) for (const cause of doubtsAbout(document, html)) warnOnce(document.file, cause, FROM_BUILT_PAGES);
    return html;
  };

  const readContent = (document: Document, path: string, url: string): PostContent => {
    const { data } = document;
    const page = pages?.readPageBody(config.built, path, url, options);
    const html = page ?? fromSource(document);
    // An excerpt with Liquid tags may need the plugins that only the built page has seen.
    const needsPlugins =
      page !== undefined && !isSet(data.excerpt) && /\{%|\{\{</.test(excerptSource(document, config));
    const summary = optionalText(data.description) ?? (needsPlugins ? undefined : renderer.excerpt(document));
    const authors = authorsIn(data, site);
    return {
      html,
      summary: summary && feedContent(summary, url).text,
      // As in jekyll-feed, a post can turn this on but not off.
      summaryOnly: [data, values].some(({ feed }) => isSet(asData(feed).excerpt_only)),
      updated: updatedAt(document, config, warnings),
      authors: authors.length > 0 ? authors : authorsIn(values, site),
      image: imageOf(document, site),
    };
  };

  return (document) => {
    const { file, data, date, tags, categories } = document;
    const path = pages ? builtUrl(document, config) : document.url;
    const url = addresses.absolute(path);
    return {
      file,
      url,
      href: addresses.link(path),
      atomId: addresses.atomId(document.id),
      jsonId: url,
      title: options.posts !== undefined && config.file === undefined ? document.title : plainTitle(document.title),
      writtenTitle: document.title,
      date,
      tags,
      categories,
      language: languageIn(data),
      inFeeds: data.feed !== false && (data.draft !== true || isSet(values.show_drafts)),
      readContent: () => readContent(document, path, url),
    };
  };
}
