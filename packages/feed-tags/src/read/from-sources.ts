import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { type Diagnostics, diagnose, UsageError } from "@tools/core/diagnostics";
import type { Blog, Post } from "../blog.ts";
import type { Options } from "../check-options.ts";
import { inSteps } from "../in-steps.ts";
import { readArchiveSettings } from "../jekyll/archives-plugin.ts";
import { absoluteSetting, authorsIn } from "../jekyll/authors.ts";
import { type Config, findConfig, readConfig } from "../jekyll/config.ts";
import { createDefaults } from "../jekyll/defaults.ts";
import type { Document } from "../jekyll/documents.ts";
import { readFeedSettings } from "../jekyll/feed-plugin.ts";
import { isDue, isPublished, oldestFirst, postFilesAmong, readPost } from "../jekyll/posts.ts";
import { Renderer } from "../jekyll/renderer.ts";
import { blogTitle, languageIn } from "../jekyll/settings.ts";
import { Site } from "../jekyll/site.ts";
import { findSourceFiles } from "../jekyll/source-files.ts";
import { asData, optionalText } from "../jekyll/values.ts";
import { findIcons } from "./icons.ts";
import { makeIdsUnique } from "./ids.ts";
import { createPostMaker } from "./jekyll-posts.ts";
import { checkPlainUrls, findPlainPosts, isPlainDraft, readPlainPost } from "./plain-posts.ts";

export interface JekyllSources {
  site: Site;
  renderer: Renderer;
}

async function readDocuments<File extends { file: string }>(
  files: File[],
  read: (file: File) => Document | undefined,
  options: Options,
  { errors }: Diagnostics,
): Promise<Document[]> {
  const documents: Document[] = [];
  await inSteps(files, options, (file) => {
    try {
      const document = read(file);
      if (document) documents.push(document);
    } catch (error) {
      errors.push(diagnose(error, file.file));
    }
  });
  return documents;
}

const OTHER_GENERATORS = "For any other generator, give --site and the folder of the built site.";

async function readSite(
  root: string,
  config: Config,
  options: Options,
  diagnostics: Diagnostics,
): Promise<Site | undefined> {
  const { errors, warnings } = diagnostics;
  const files = await findSourceFiles(config, diagnostics);
  const defaults = await createDefaults(config);
  const folder = options.posts;
  const found =
    folder === undefined
      ? await readDocuments(
          postFilesAmong(files, config),
          (file) => readPost(file, config, defaults, warnings),
          options,
          diagnostics,
        )
      : await readDocuments(
          await findPlainPosts(folder, config, diagnostics),
          (file) => readPlainPost(file, config, defaults, warnings),
          options,
          diagnostics,
        );
  if (found.length === 0 && errors.length === 0) {
    const sought =
      folder === undefined
        ? "Jekyll's are named like _posts/2024-03-09-title.md."
        : "--posts reads Markdown files that have a date.";
    errors.push({ file: folder ?? root, cause: "found no posts", remedy: `${sought} ${OTHER_GENERATORS}` });
  }
  if (errors.length > 0) return undefined;
  const posts = found.filter(
    (post) =>
      isPublished(post, config) && isDue(post.date, config) && (folder === undefined || !isPlainDraft(post, config)),
  );
  if (folder !== undefined) warnings.push(...checkPlainUrls(posts, config));
  return new Site(config, defaults, files, posts, warnings);
}

function describeBlog(site: Site): Omit<Blog, "posts" | "feeds" | "archives" | "slugMode"> {
  const { source, out, built, addresses, values } = site.config;
  const icons = findIcons([source, out], addresses);
  return {
    out,
    built,
    addresses,
    title: blogTitle(site.config),
    description: optionalText(values.description)?.trim(),
    language: languageIn(values),
    authors: authorsIn(values, site),
    icon: absoluteSetting(asData(values.feed).icon, site) ?? icons.icon,
    favicon: absoluteSetting(asData(values.feed).favicon, site) ?? icons.favicon,
  };
}

/** Otherwise the first complaint about `feed-tags public` would be the lack of a URL, which is not the mistake. */
function refuseOtherFolders(root: string, { posts, siteUrl }: Options): void {
  if (posts !== undefined || siteUrl !== undefined || !statSync(root).isDirectory()) return;
  if (findConfig(root) !== undefined || existsSync(join(root, "_posts"))) return;
  throw new UsageError(`"${root}" holds no _config.yml and no _posts, so it is not a Jekyll source`, OTHER_GENERATORS);
}

/** Reads a blog from Jekyll's sources, or from the folder of `--posts`. */
export async function readFromSources(
  root: string,
  options: Options,
  diagnostics: Diagnostics,
): Promise<{ blog: Blog; sources: JekyllSources } | undefined> {
  const { warnings } = diagnostics;
  refuseOtherFolders(root, options);
  const config = readConfig(root, options, warnings);
  const site = await readSite(root, config, options, diagnostics);
  if (!site) return undefined;
  const renderer = new Renderer(site, warnings);
  const makePost = await createPostMaker(site, renderer, options, warnings);
  const makePosts = (documents: Document[]): Post[] => makeIdsUnique(documents.map(makePost), warnings);
  const posts = makePosts(site.posts);
  const postsOf = (label: string): Post[] => {
    if (label === "posts") return posts;
    const documents = site.collection(label).filter(({ date }) => isDue(date, config));
    return makePosts(documents.sort((a, b) => oldestFirst(b, a)));
  };
  const feeds = readFeedSettings(config, postsOf, warnings);
  return {
    blog: { ...describeBlog(site), posts, feeds, ...readArchiveSettings(config, warnings) },
    sources: { site, renderer },
  };
}
