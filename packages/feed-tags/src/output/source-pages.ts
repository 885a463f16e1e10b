import { join } from "node:path";
import type { Diagnostic } from "@tools/core/diagnostics";
import type { Site } from "../jekyll/site.ts";
import { filesFor } from "../read/page-files.ts";
import type { Output } from "./folder.ts";

/**
 * Leaves out what would go into Jekyll's source at a URL that another file there has, such as tags/index.html beside a
 * topics.md with `permalink: /tags/`. Jekyll would build both to one place, and either might win.
 */
export function yieldToSourcePages(outputs: Output[], site: Site, ours: Set<string>, warnings: Diagnostic[]): Output[] {
  const { config } = site;
  const built = [...config.collections].filter(([label, { output }]) => label !== "posts" && output === true);
  const pages = [...site.pages(), ...site.posts, ...built.flatMap(([label]) => site.collection(label))];
  const others = pages.filter(({ path }) => !ours.has(path));
  const byOutput = new Map(others.flatMap((page) => filesFor(page.url).map((path) => [path, page] as const)));
  return outputs.filter(({ path, kind, firstPage = path, render }) => {
    const page = byOutput.get(firstPage);
    // A file at the very path is one that --replace can take over.
    if (!page || page.path === firstPage) return true;
    if (kind === "feed" && render) {
      const cause = `it has the URL of ${join(config.out, path)}, which was therefore not written`;
      warnings.push({
        file: page.file,
        cause,
        remedy: `Build the site, remove this file, and give --replace ${path} to keep its ids.`,
      });
    }
    return false;
  });
}
