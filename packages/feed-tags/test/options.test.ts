import { join } from "node:path";
import { snapshot, tempFolder } from "@tools/core/testing/folder";
import { runTool } from "@tools/core/testing/run";
import { expect, test } from "vitest";
import { feedTags, UsageError } from "../src/index.ts";
import { build, CONFIG, post } from "./support/blog.ts";

const POSTS = { "_posts/2020-01-01-a.md": post("tags: web") };

test("both spellings of a flag or option give the same files", async () => {
  const cwd = tempFolder(POSTS);
  await runTool("feed-tags", ["--out-dir", "a", "--site-url", "https://a.test", "--base", "/blog"], { cwd });
  await runTool("feed-tags", ["--out", "b", "--url", "https://a.test", "--baseurl", "/blog"], { cwd });
  await feedTags(cwd, { outDir: join(cwd, "c"), siteUrl: "https://a.test", base: "/blog" });
  await feedTags(cwd, { out: join(cwd, "d"), url: "https://a.test", baseurl: "/blog" });
  const [first, ...others] = ["a", "b", "c", "d"].map((folder) => snapshot(join(cwd, folder)));
  expect(first["feed.json"]).toContain("https://a.test/blog/2020/01/01/a.html");
  expect(others).toEqual([first, first, first]);
});

test.each([
  ["", { siteUrl: "https://a.test/blog/" }],
  ["", { siteUrl: "https://a.test/blog", base: "/blog/" }],
  ["baseurl: /blog", { siteUrl: "https://a.test/blog" }],
])("a base in the site's URL counts once: %j %j", async (setting, options) => {
  const { posts, read } = await build({ ...POSTS, "_config.yml": CONFIG + setting }, options);
  expect(posts[0].url).toBe("https://a.test/blog/2020/01/01/a.html");
  expect(read("tags/web/index.html")).toContain('href="/blog/2020/01/01/a.html"');
});

test.each([
  [[]],
  [[["."]]],
  [[{}]],
  [[{ site: 1 }]],
  [[{ source: "blog", site: "_site" }]],
  [[{ site: "" }]],
  [[".", "public"]],
  [[".", { limit: "3" }]],
  [[".", { pageSize: 0 }]],
  [[".", { replace: [1] }]],
  [[".", { out: "a", outDir: "b" }]],
  [[".", { base: "https://a.test" }]],
])("feedTags(...%j) is a UsageError", async (args) => {
  await expect(feedTags(...args)).rejects.toThrow(UsageError);
});

test.each([
  [{ noFeeds: true, limit: 3 }, "--limit has no effect with --no-feeds"],
  [{ noPages: true, pageSize: 3 }, "--page-size has no effect with --no-pages"],
  [{ noPages: true, like: "absent.html" }, "--like has no effect with --no-pages"],
  [{ selectDate: "time" }, "--select-date has no effect without --site"],
  [{ layout: "tag", group: "month" }, "--group has no effect on pages that have a layout"],
  [{ title: "" }, "--title has no effect when it is empty"],
  [{ outDir: "feed.xml", dryRun: true }, "--out-dir names a folder, so a folder of this name is used"],
  [{ siteUrl: "https://a.test/feed.xml" }, expect.stringContaining("looks like a file")],
  [{ stubs: true, group: "month" }, "--group has no effect with --stubs"],
])("%j gets a warning", async (options, cause) => {
  expect(await build({ ...POSTS, "_layouts/tag.html": "" }, options)).toMatchObject({
    errors: [],
    warnings: [{ cause }],
  });
});

test("a built site given as the source is pointed to --site", async () => {
  const cwd = tempFolder({ "public/index.html": "" });
  for (const args of [["public"], ["public", "--site-url", "https://a.test"]])
    expect((await runTool("feed-tags", args, { cwd })).stderr).toContain("feed-tags --site public");
});

test.each([
  [["_posts"], "Give the folder that holds _posts"],
  [["-o", "_posts"], "another --out-dir"],
])("feed-tags %j says why it finds no posts", async (args, remedy) => {
  const cwd = tempFolder({ ...POSTS, "_config.yml": CONFIG });
  expect((await runTool("feed-tags", args, { cwd })).stderr).toContain(remedy);
});
