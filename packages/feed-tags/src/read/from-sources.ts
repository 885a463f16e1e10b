import { existsSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { type Diagnostic, type Diagnostics, diagnose, UsageError } from "@tools/core/diagnostics";
import { isFile } from "@tools/core/read";
import type { Blog, Post } from "../blog.ts";
import type { Options } from "../check-options.ts";
import { groupBy } from "../group-by.ts";
import { inSteps } from "../in-steps.ts";
import { readArchiveSettings } from "../jekyll/archives-plugin.ts";
import { absoluteSetting, authorsIn } from "../jekyll/authors.ts";
import { type Config, findConfig, readConfig } from "../jekyll/config.ts";
import { createDefaults, type Defaults } from "../jekyll/defaults.ts";
import type { Document } from "../jekyll/documents.ts";
import { readFeedSettings } from "../jekyll/feed-plugin.ts";
import { isDue, isPublished, oldestFirst, postFilesAmong, readPost } from "../jekyll/posts.ts";
import { Renderer } from "../jekyll/renderer.ts";
import { blogTitle, languageIn } from "../jekyll/settings.ts";
import { Site } from "../jekyll/site.ts";
import { findSourceFiles, type SourceFile } from "../jekyll/source-files.ts";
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

const MOST_NAMED = 3;

/** What to do when no post is found, for the slip that seems likeliest. */
function noPostsRemedy(root: string, { posts, outDir }: Options): string {
  if (posts !== undefined)
    return "--posts reads Markdown files that have a date. If the site is built, give --site instead.";
  if (basename(resolve(root)) === "_posts") return "Give the folder that holds _posts.";
  if (outDir !== undefined && basename(outDir) === "_posts")
    return "The output folder is not read: give another --out-dir.";
  if (findConfig(root) === undefined && isFile(join(root, "index.html")))
    return `If it is a built site, run feed-tags --site ${root}.`;
  return "Jekyll's are named like _posts/2024-03-09-title.md. For any other generator, give --site and the built site's folder.";
}

/** The posts in `_posts`, or in the folder of `--posts`, that the generator publishes. */
async function readPosts(
  root: string,
  files: SourceFile[],
  config: Config,
  defaults: Defaults,
  options: Options,
  diagnostics: Diagnostics,
): Promise<Document[]> {
  const { errors, warnings } = diagnostics;
  const published = (found: Document[]): Document[] => {
    if (found.length === 0 && errors.length === 0)
      errors.push({ file: options.posts ?? root, cause: "found no posts", remedy: noPostsRemedy(root, options) });
    return found.filter((post) => isPublished(post, config) && isDue(post.date, config));
  };
  if (options.posts === undefined) {
    const postFiles = postFilesAmong(files, config);
    const found = await readDocuments(
      postFiles,
      (file) => readPost(file, config, defaults, warnings),
      options,
      diagnostics,
    );
    return published(found);
  }
  const doubts: Diagnostic[] = [];
  const plainFiles = await findPlainPosts(options.posts, config, diagnostics);
  const found = await readDocuments(
    plainFiles,
    (file) => readPlainPost(file, config, defaults, doubts),
    options,
    diagnostics,
  );
  const posts = published(found).filter((post) => !isPlainDraft(post, config));
  warnings.push(...withoutRepeats(doubts), ...checkPlainUrls(posts, config));
  return posts;
}

/** A warning that many files have, such as one of shortcodes, is given for the first alone. */
function withoutRepeats(warnings: Diagnostic[]): Diagnostic[] {
  return [...groupBy(warnings.map((warning) => [warning.cause, warning]))].flatMap(([cause, all]) =>
    all.length <= MOST_NAMED ? all : { ...all[0], cause: `${cause} (also in ${all.length - 1} other files)` },
  );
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
function refuseOtherFolders(root: string, options: Options): void {
  if (options.posts !== undefined || options.siteUrl !== undefined || !statSync(root).isDirectory()) return;
  if (findConfig(root) !== undefined || existsSync(join(root, "_posts"))) return;
  throw new UsageError(
    `"${root}" holds no _config.yml and no _posts, so there are no posts to read`,
    noPostsRemedy(root, options),
  );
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
  const files = await findSourceFiles(config, diagnostics);
  const defaults = await createDefaults(config);
  const published = await readPosts(root, files, config, defaults, options, diagnostics);
  if (diagnostics.errors.length > 0) return undefined;
  const site = new Site(config, defaults, files, published, warnings);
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
