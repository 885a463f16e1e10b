// The first stage: the options choose a reader, and each reader gives a Blog.
import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { type Diagnostics, ToolError } from "@tools/core/diagnostics";
import type { Blog } from "../blog.ts";
import { ignoredOptions, type Options } from "../check-options.ts";
import type { JekyllSources } from "./from-sources.ts";

export interface Reading {
  blog: Blog;
  /** Only layouts and stubs need these. */
  sources?: JekyllSources;
}

const SIGNS_OF_JEKYLL = ["_config.yml", "_config.yaml", "_posts"];

/** With `--site`, sources are read only if they are named: `feed-tags . --site _site`. */
function readsSources(source: string | undefined, { site, posts }: Options, { warnings }: Diagnostics): boolean {
  if (site === undefined || posts !== undefined) return true;
  if (source === undefined) return false;
  if (!existsSync(source) || SIGNS_OF_JEKYLL.some((name) => existsSync(join(source, name)))) return true;
  const cause = "the folder holds no Jekyll sources, so only the built site was read";
  warnings.push({ file: source, cause, remedy: "Leave it out: --site needs no sources." });
  return false;
}

/** Returns nothing after any error: without one post, its terms would seem to have gone. */
export async function readBlog(
  source: string | undefined,
  options: Options,
  diagnostics: Diagnostics,
): Promise<Reading | undefined> {
  const { site } = options;
  if (site !== undefined && !statSync(site).isDirectory())
    throw new ToolError({ file: site, cause: "not a folder", remedy: "Give --site the folder of the built site." });
  const hasSources = readsSources(source, options, diagnostics);
  diagnostics.warnings.push(...ignoredOptions(options, hasSources));
  if (hasSources || site === undefined) {
    const { readFromSources } = await import("./from-sources.ts");
    return readFromSources(source ?? ".", options, diagnostics);
  }
  const { readFromBuiltSite } = await import("./from-built-site.ts");
  const blog = await readFromBuiltSite(site, options, diagnostics);
  return blog && { blog };
}
