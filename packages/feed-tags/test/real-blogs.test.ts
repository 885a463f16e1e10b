import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { testWith } from "@tools/core/testing/judges";
import { JEKYLL_FEED, output } from "./support/judges.ts";
import { copyBlog, expectLikePages, expectPostsFound } from "./support/real-blogs.ts";

const MINIMA = ["minima", spawnSync("gem", ["list", "--installed", "--exact", "minima"]).status === 0];

testWith(
  "jekyll",
  JEKYLL_FEED,
  MINIMA,
  "chromium",
)("Jekyll with minima, below a base path", async () => {
  const source = copyBlog("jekyll", ({ date, slug }) => `_posts/${date.slice(0, 10)}-${slug}.md`, ".");
  await output(["jekyll", "build", "--quiet"], { cwd: source });
  const site = join(source, "_site");
  await expectPostsFound(site, ({ date, slug }) => ({
    url: `https://example.com/notes/${date.slice(0, 10).replaceAll("-", "/")}/${slug}.html`,
    // minima shows none, so its tag pages need the sources too.
    tags: [],
  }));
  await expectLikePages(site, [source], "/notes");
});

async function buildWithHugo(args, env) {
  const source = copyBlog("hugo", ({ slug }) => `content/posts/${slug}.md`, "static");
  await output(["hugo", "--quiet", "--cacheDir", join(source, "cache"), ...args], { cwd: source, env });
  const site = join(source, "public");
  await expectPostsFound(site, ({ slug }) => ({ url: `https://example.com/posts/${slug}/` }));
  return site;
}

testWith("hugo", "chromium")("Hugo with the markup of a new theme, minified", async () => {
  await expectLikePages(await buildWithHugo(["--minify"]), []);
});

testWith("hugo")("Hugo with its own Open Graph and microdata", async () => {
  await buildWithHugo([], { HUGOxPARAMSxSOCIAL_TAGS: "true" });
});
