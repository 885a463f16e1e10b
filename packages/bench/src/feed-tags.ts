import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { writeBlog } from "./feed-tags/blog.ts";
import { scratchFolder } from "./folders.ts";
import { type Contender, execute, ours, printRace, race } from "./measure.ts";

const JEKYLL = ["jekyll", "build", "--quiet"];

function blogOf(posts: number): string {
  const folder = scratchFolder();
  writeBlog(folder, posts);
  return folder;
}

function remove(folder: string, names: string[]): void {
  for (const name of names) rmSync(join(folder, name), { recursive: true, force: true });
}

/** A first build: with no output, and none of Jekyll's cache. */
function cold(name: string, blog: string, command: string[], runs?: number): Contender {
  return { name, command, cwd: blog, prepare: () => remove(blog, ["_site", ".jekyll-cache"]), runs };
}

/** A first run on Jekyll's pages, without what its plugins wrote, so that every feed and archive is ours to write. */
function onBuiltSite(name: string, site: string, command: string[]): Contender {
  const prepare = (): void => remove(site, ["tags", "categories", "feed.xml", "feed.json", ".feed-tags.json"]);
  return { name, command, prepare, runs: 3 };
}

export function benchmark(): void {
  const blog = blogOf(2000);
  const site = scratchFolder();
  execute(JEKYLL, blog);
  cpSync(join(blog, "_site"), site, { recursive: true });
  printRace(
    "2,000 posts, 200 tags",
    race([
      cold("`jekyll build` with jekyll-feed and jekyll-archives", blog, JEKYLL, 3),
      onBuiltSite("`feed-tags --site _site`", site, ours("feed-tags", "--site", site)),
      onBuiltSite("`feed-tags . --site _site`", site, ours("feed-tags", blog, "--site", site)),
      cold("`feed-tags`, with the site's layout", blog, ours("feed-tags")),
      { name: "`feed-tags`, with nothing changed", command: ours("feed-tags"), cwd: blog },
    ]),
  );
  const small = cold("2,000 posts, 200 tags", blog, ours("feed-tags"));
  const large = cold("20,000 posts, 2,000 tags", blogOf(20_000), ours("feed-tags"));
  printRace("Ten times the blog", race([small, large], 3));
}
