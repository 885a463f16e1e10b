import { rmSync } from "node:fs";
import { join } from "node:path";
import { writeBlog } from "./feed-tags/blog.ts";
import { scratchFolder } from "./folders.ts";
import { type Contender, ours, printRace, race } from "./measure.ts";

function blogOf(posts: number): string {
  const folder = scratchFolder();
  writeBlog(folder, posts);
  return folder;
}

/** A first build: with no output, and none of Jekyll's cache. */
function cold(name: string, blog: string, command: string[], runs?: number): Contender {
  const prepare = (): void => {
    for (const made of ["_site", ".jekyll-cache"]) rmSync(join(blog, made), { recursive: true, force: true });
  };
  return { name, command, cwd: blog, prepare, runs };
}

export function benchmark(): void {
  const blog = blogOf(2000);
  printRace(
    "2,000 posts, 200 tags",
    race([
      cold("`jekyll build` with jekyll-feed and jekyll-archives", blog, ["jekyll", "build", "--quiet"], 3),
      cold("`feed-tags --layout archive`", blog, ours("feed-tags", "--layout", "archive")),
      cold("`feed-tags`", blog, ours("feed-tags")),
      { name: "`feed-tags`, with nothing changed", command: ours("feed-tags"), cwd: blog },
    ]),
  );
  const small = cold("2,000 posts, 200 tags", blog, ours("feed-tags"));
  const large = cold("20,000 posts, 2,000 tags", blogOf(20_000), ours("feed-tags"));
  printRace("Ten times the blog", race([small, large], 3));
}
