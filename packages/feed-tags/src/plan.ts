// The third stage: every file that the blog has a place for is listed, by the folder that it goes in. Nothing is rendered yet.

import { join } from "node:path";
import { type Diagnostic, ToolError } from "@tools/core/diagnostics";
import { realLocation } from "@tools/core/paths";
import { isFile } from "@tools/core/read";
import type { Archives } from "./archives/archives.ts";
import type { Blog } from "./blog.ts";
import type { Options } from "./check-options.ts";
import { createFeedWriter, DEFAULT_LIMIT, listFeeds } from "./feeds/feeds.ts";
import { takeOverFeeds } from "./feeds/take-over.ts";
import type { FolderPlan, Output } from "./output/folder.ts";
import { type OutputRecord, readRecord } from "./output/record.ts";
import { findReplacements, type Replacements } from "./output/replacements.ts";
import { yieldToSourcePages } from "./output/source-pages.ts";
import { keptPages, planPages } from "./pages/plan-pages.ts";
import type { Reading } from "./read/read-blog.ts";

function isJekyllSource(folder: string, { sources }: Reading): boolean {
  return sources !== undefined && realLocation(folder) === realLocation(sources.site.config.source);
}

async function planFeeds(
  reading: Reading,
  archives: Archives,
  record: OutputRecord,
  replacements: Replacements,
  options: Options,
  warnings: Diagnostic[],
): Promise<Pick<FolderPlan, "outputs" | "takenFeeds">> {
  const { blog } = reading;
  const plans = listFeeds(blog, archives);
  if (options.noFeeds) {
    const paths = new Set([...plans.map(({ path }) => path), ...record.feeds.keys()]);
    return { outputs: [...paths].map((path) => ({ path, kind: "feed" })), takenFeeds: record.feeds };
  }
  const limit = options.limit ?? blog.feeds.limit ?? DEFAULT_LIMIT;
  const intoSource = isJekyllSource(blog.out, reading);
  const { feeds, taken } = await takeOverFeeds(plans, { blog, record, replacements, limit, intoSource, warnings });
  const write = createFeedWriter(blog, limit);
  return {
    outputs: feeds.map((feed) => ({ path: feed.path, kind: "feed", render: () => write(feed) })),
    takenFeeds: taken,
  };
}

/** Settings can give two outputs one path. That is an error for the blog's own feed; otherwise the first has it. */
function withoutCollisions(outputs: Output[], { blog, sources }: Reading, warnings: Diagnostic[]): Output[] {
  const byPath = new Map<string, Output>();
  for (const output of outputs) {
    if (!byPath.has(output.path)) byPath.set(output.path, output);
    else if (output.path === blog.feeds.atomPath) {
      const cause = "feed.path is the path of another feed or page";
      throw new ToolError({ ...sources?.site.config.placeOf("feed"), cause, remedy: "Choose another." });
    } else {
      const cause = `two ${output.kind}s have this path, and only the first was written`;
      warnings.push({
        file: join(blog.out, output.path),
        cause,
        remedy: "Give each kind a path of its own in _config.yml.",
      });
    }
  }
  return [...byPath.values()];
}

function unusedReplacements(plans: FolderPlan[], { built }: Blog, { patterns }: Replacements): Diagnostic[] {
  return patterns.flatMap(({ given, matches }) => {
    const files = plans.flatMap(({ folder, outputs }) =>
      outputs
        .filter(({ path, render }) => render && matches(path))
        .flatMap(({ path }) => [join(folder, path), join(built, path)]),
    );
    if (files.some(isFile)) return [];
    const [why, remedy] =
      files.length > 0
        ? [
            "there is no such file to take over",
            "Build the site first. For all in a folder, give a glob such as 'tags/**'.",
          ]
        : [
            "it names no file that this run writes, and no feed of the blog's posts",
            "Give a path in the output, such as feed.xml, or a glob such as 'feed/**'.",
          ];
    return { cause: `--replace ${given} has no effect: ${why}`, remedy };
  });
}

export async function plan(
  reading: Reading,
  archives: Archives,
  options: Options,
  warnings: Diagnostic[],
): Promise<FolderPlan[]> {
  const { blog, sources } = reading;
  const recordIn = (folder: string): OutputRecord => readRecord(folder, options.force === true);
  const record = recordIn(blog.out);
  const replacements = await findReplacements(blog.out, options);
  const feeds = await planFeeds(reading, archives, record, replacements, options, warnings);
  const { indexes, pages } = options.noPages
    ? { indexes: keptPages(archives, record.files), pages: [] }
    : await planPages(reading, archives, options, warnings);

  const source = sources?.site.config.source;
  const inOut = { folder: blog.out, ...feeds, replacements };
  let plans: FolderPlan[] = [{ ...inOut, outputs: [...feeds.outputs, ...indexes, ...pages] }];
  if (options.stubs && source !== undefined && !isJekyllSource(blog.out, reading)) {
    const sourceRecord = recordIn(source);
    const stubs = options.noPages ? keptPages(archives, sourceRecord.files) : pages;
    // What Jekyll builds from a stub is not ours to write, but must not be removed as stale either.
    const builtStubs = pages.map(({ path, kind }) => ({ path, kind }));
    plans = [
      { ...inOut, outputs: [...feeds.outputs, ...indexes, ...builtStubs] },
      { folder: source, outputs: stubs, takenFeeds: sourceRecord.feeds, replacements },
    ];
  }
  for (const one of plans) {
    one.outputs = withoutCollisions(one.outputs, reading, warnings);
    if (sources && isJekyllSource(one.folder, reading))
      one.outputs = yieldToSourcePages(one.outputs, sources.site, recordIn(one.folder).files, warnings);
  }
  warnings.push(...unusedReplacements(plans, blog, replacements));
  return plans;
}
