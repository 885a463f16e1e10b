import { type Diagnostic, type Diagnostics, describe, diagnose, isExpected, UsageError } from "@tools/core/diagnostics";
import { type Identity, identify } from "./feeds/ids.ts";
import { inSteps } from "./in-steps.ts";
import { readConfig } from "./jekyll/config.ts";
import { createDefaults } from "./jekyll/defaults.ts";
import type { Document } from "./jekyll/documents.ts";
import { createPostReader, findPlainPosts, postFilesAmong } from "./jekyll/posts.ts";
import { Site } from "./jekyll/site.ts";
import { findSourceFiles } from "./jekyll/source-files.ts";
import { type FeedTagsOptions, type FeedTagsResult, GROUPS } from "./options.ts";
import { OutputFolder } from "./output/folder.ts";
import { type Blog, plan } from "./plan.ts";
import { gatherTaxonomies, termNames, termUrl } from "./terms.ts";

function checkOptions(
  { limit = 0, group = "none", noFeeds, noPages, out, posts }: FeedTagsOptions,
  source: string,
): void {
  if (!Number.isInteger(limit) || limit < 0) throw new UsageError(`limit must be a whole number from 0, not ${limit}`);
  if (!GROUPS.includes(group)) throw new UsageError(`group must be one of ${GROUPS.join(", ")}, not "${group}"`);
  if (noFeeds && noPages) throw new UsageError("--no-feeds and --no-pages together leave nothing to write");
  // An unset shell variable must not come to mean the working directory.
  if ([source, out, posts].includes(""))
    throw new UsageError("a path is empty", 'Write "." for the working directory.');
}

/** Returns nothing after any error: without one post, its terms would seem to have gone. */
async function readBlog(source: string, options: FeedTagsOptions, diagnostics: Diagnostics): Promise<Blog | undefined> {
  const { errors, warnings } = diagnostics;
  const config = readConfig(source, options, warnings);
  const files = await findSourceFiles(config, diagnostics);
  const postFiles =
    options.posts === undefined
      ? postFilesAmong(files, config)
      : await findPlainPosts(options.posts, config, diagnostics);
  if (postFiles.length === 0 && errors.length === 0) {
    const remedy = "Posts are named like _posts/2024-03-09-title.md; --posts reads a plain folder of Markdown.";
    errors.push({ file: options.posts ?? source, cause: "found no posts", remedy });
  }
  const defaults = await createDefaults(config);
  const readPost = createPostReader(config, defaults, diagnostics);
  const posts: Document[] = [];
  await inSteps(postFiles, options, (file) => {
    const post = readPost(file);
    if (post) posts.push(post);
  });
  if (errors.length > 0) return undefined;
  const site = new Site(config, defaults, files, posts, warnings);
  return { site, taxonomies: gatherTaxonomies(site.posts, config), identities: identify(site, warnings) };
}

function summarize({ site, taxonomies, identities }: Blog, result: FeedTagsResult): void {
  result.posts = site.posts.map((post) => {
    const { url, atomId: id } = identities.get(post) as Identity;
    const [tags, categories] = [termNames(post.tags), termNames(post.categories)];
    return { file: post.file, title: post.title, url, id, date: post.date.toRfc3339(), tags, categories };
  });
  for (const taxonomy of taxonomies) {
    result[taxonomy.plural] = taxonomy.terms.map((term) => {
      const url = site.config.addresses.absolute(termUrl(taxonomy, term));
      return { name: term.name, slug: term.slug, url, count: term.posts.length };
    });
  }
}

async function publish(blog: Blog, options: FeedTagsOptions, result: FeedTagsResult): Promise<void> {
  const planned = [...plan(blog, options, result.warnings)];
  const folders = planned.map(([folder, outputs]) => new OutputFolder(folder, outputs, options, result));
  for (const folder of folders) {
    folder.claim();
    await inSteps(folder.due, options, (output) => folder.write(output));
    folder.removeStale();
  }
}

/** A fault is met again in a post's excerpt, and on each page that shares a layout. */
function eachOnce(diagnostics: Diagnostic[]): Diagnostic[] {
  return [...new Map(diagnostics.map((diagnostic) => [describe(diagnostic), diagnostic])).values()];
}

/** Reads the Jekyll blog in `source`, and writes its feeds and the pages of its tags and categories. */
export async function feedTags(source: string, options: FeedTagsOptions = {}): Promise<FeedTagsResult> {
  checkOptions(options, source);
  const files = { written: [], unchanged: [], removed: [] };
  const result: FeedTagsResult = { posts: [], tags: [], categories: [], ...files, errors: [], warnings: [] };
  try {
    const blog = await readBlog(source, options, result);
    if (blog) {
      summarize(blog, result);
      await publish(blog, options, result);
    }
  } catch (error) {
    if (error instanceof UsageError || !isExpected(error)) throw error;
    result.errors.push(diagnose(error));
  }
  return { ...result, errors: eachOnce(result.errors), warnings: eachOnce(result.warnings) };
}
