import { checkArgument, types } from "@tools/core/arguments";
import { type Diagnostic, describe, diagnose, isExpected, UsageError } from "@tools/core/diagnostics";
import { type Archives, gatherArchives } from "./archives/archives.ts";
import { termNames } from "./archives/terms.ts";
import type { Blog } from "./blog.ts";
import { checkFeedTagsOptions, type Options } from "./check-options.ts";
import { inSteps } from "./in-steps.ts";
import type { FeedTagsOptions, FeedTagsResult } from "./options.ts";
import { OutputFolder } from "./output/folder.ts";
import { plan } from "./plan.ts";
import { readBlog } from "./read/read-blog.ts";

function summarize({ posts, addresses }: Blog, { taxonomies }: Archives, result: FeedTagsResult): void {
  result.posts = posts.map((post) => {
    const { file, writtenTitle: title = post.title, url, atomId: id } = post;
    const [tags, categories] = [termNames(post.tags), termNames(post.categories)];
    return { file, title, url, id, date: post.date.toRfc3339(), tags, categories };
  });
  for (const { plural, terms } of taxonomies)
    result[plural] = terms.map(({ name, slug, url, posts }) => ({
      name,
      slug,
      url: addresses.absolute(url),
      count: posts.length,
    }));
}

async function runStages(source: string | undefined, options: Options, result: FeedTagsResult): Promise<void> {
  const reading = await readBlog(source, options, result);
  if (!reading) return;
  const archives = gatherArchives(reading.blog);
  summarize(reading.blog, archives, result);
  const plans = await plan(reading, archives, options, result.warnings);
  for (const folder of plans.map((one) => new OutputFolder(one, options, result))) {
    folder.claim();
    await inSteps(folder.due, options, (output) => folder.write(output));
    folder.removeStale();
  }
}

/** A fault is met again in a post's excerpt, and on each page that shares a layout. */
function eachOnce(diagnostics: Diagnostic[]): Diagnostic[] {
  return [...new Map(diagnostics.map((diagnostic) => [describe(diagnostic), diagnostic])).values()];
}

/** Reads the posts of the built site in `options.site`, and writes its feeds and the pages of its tags and categories. */
export function feedTags(options: FeedTagsOptions & { site: string }): Promise<FeedTagsResult>;
/** Reads the Jekyll blog in `source`, and writes its feeds and the pages of its tags and categories. */
export function feedTags(source: string | undefined, options?: FeedTagsOptions): Promise<FeedTagsResult>;
export async function feedTags(first?: string | FeedTagsOptions, second?: FeedTagsOptions): Promise<FeedTagsResult> {
  if (typeof first === "object" && first !== null && "source" in first)
    throw new UsageError("source is the first argument, and not an option", 'Write feedTags("blog", options).');
  const hasOnlyOptions = second === undefined && typeof first === "object" && first?.site !== undefined;
  const given = hasOnlyOptions ? first : second;
  const isSiteAlone = (hasOnlyOptions || first === undefined) && given?.site !== undefined;
  const source = isSiteAlone ? undefined : checkArgument("source", first as string, types.path);
  const files = { written: [], unchanged: [], removed: [] };
  const result: FeedTagsResult = { posts: [], tags: [], categories: [], ...files, errors: [], warnings: [] };
  const options = checkFeedTagsOptions(source, given, result.warnings);
  try {
    await runStages(source, options, result);
  } catch (error) {
    if (error instanceof UsageError || !isExpected(error)) throw error;
    result.errors.push(diagnose(error));
  }
  return { ...result, errors: eachOnce(result.errors), warnings: eachOnce(result.warnings) };
}
