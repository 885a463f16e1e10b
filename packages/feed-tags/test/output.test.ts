import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { snapshot, tempFolder, writeFiles } from "@tools/core/testing/folder";
import { runTool } from "@tools/core/testing/run";
import { expect, test } from "vitest";
import { build, CONFIG, post } from "./support/blog.ts";

const A = "_posts/2020-01-01-a.md";
const POSTS = { [A]: post("tags: [kept, gone]") };

test("a second run writes nothing, and restores what other tools changed", async () => {
  const { source, again, written } = await build(POSTS);
  const first = snapshot(source);
  expect(written).toHaveLength(9);
  expect(await again()).toMatchObject({ written: [], unchanged: written, warnings: [] });
  writeFiles(source, { "_site/tags/kept/index.html": "minified", "_site/tags/kept/index.html.br": "copy" });
  expect((await again()).warnings).toEqual([]);
  expect(snapshot(source)).toEqual(first);
});

test("a vanished term's files go, with their copies, and nobody else's", async () => {
  const { source, again } = await build({ ...POSTS, "_posts/2020-01-02-b.md": post("tags: shared") });
  writeFiles(source, {
    [A]: post("tags: kept"),
    "_posts/2020-01-02-b.md": "",
    "_site/tags/gone/feed.xml.gz": "",
    "_site/tags/shared/mine.png": "",
  });
  const before = snapshot(source);
  expect((await again({ dryRun: true })).removed).toHaveLength(6);
  expect(snapshot(source)).toEqual(before);
  expect((await again()).removed).toHaveLength(6);
  expect(readdirSync(join(source, "_site/tags")).sort()).toEqual(["index.html", "kept", "shared"]);
  expect(readdirSync(join(source, "_site/tags/shared"))).toEqual(["mine.png"]);
});

test("a file that it did not write stays until --force", async () => {
  const { source, read, again, warnings } = await build({
    ...POSTS,
    "_site/feed.xml": "theirs",
    "_site/tags/gone/index.html": "theirs",
  });
  expect(warnings.map(({ file }) => file)).toEqual(
    ["feed.xml", "tags/gone/index.html"].map((path) => join(source, "_site", path)),
  );
  expect(warnings[0].remedy).toContain("--replace feed.xml");
  writeFiles(source, { [A]: post("tags: kept") });
  await again();
  expect([read("feed.xml"), read("tags/gone/index.html")]).toEqual(["theirs", "theirs"]);
  await again({ force: true });
  expect([read("feed.xml").slice(0, 5), read("tags/gone/index.html")]).toEqual(["<?xml", "theirs"]);
  expect((await again()).warnings).toEqual([]);
});

test("--no-feeds and --no-pages leave the other kind alone", async () => {
  const { source, again, written } = await build(POSTS, { noPages: true });
  expect(written.filter((path) => path.endsWith(".html"))).toEqual([]);
  expect(await again({ noFeeds: true })).toMatchObject({ removed: [], unchanged: [] });
  expect(await again({})).toMatchObject({ unchanged: written, warnings: [] });
  expect(existsSync(join(source, "_site/tags/index.html"))).toBe(true);
});

test("a record of version 1 opens", async () => {
  const record = '{\n  "version": 1,\n  "files": [\n    "feed.xml",\n    "tags/old/index.html"\n  ]\n}\n';
  const blog = await build({
    ...POSTS,
    "_site/.feed-tags.json": record,
    "_site/feed.xml": "",
    "_site/tags/old/index.html": "",
  });
  expect(blog).toMatchObject({ warnings: [], removed: [join(blog.source, "_site/tags/old/index.html")] });
});

test.each(["{", "null", '{"version":1,"files":["../_config.yml"]}', '{"version":2,"files":[]}'])(
  "the record %s stops the run",
  async (record) => {
    const { source, errors } = await build({ ...POSTS, "_site/.feed-tags.json": record });
    expect(errors).toMatchObject([{ file: join(source, "_site/.feed-tags.json") }]);
    expect(Object.keys(snapshot(source)).sort()).toEqual(["_config.yml", A, "_site/.feed-tags.json"]);
  },
);

test.each([
  "tag_dir: ../up",
  "category_dir: a/../../up",
  "tag_dir: ''",
  "feed: {path: ../up.xml}",
  "feed: {path: feed.json}",
  "source: ..",
])("%s is refused", async (setting) => {
  const { source, errors } = await build({ ...POSTS, "_config.yml": CONFIG + setting });
  expect(errors).toMatchObject([{ file: join(source, "_config.yml"), line: 4 }]);
  expect(Object.keys(snapshot(source)).sort()).toEqual(["_config.yml", A]);
});

test("no tag or permalink leads outside", async () => {
  const { source, written, posts } = await build({
    [A]: post("tags: ['../../x', '/etc', 'a\\b']\npermalink: /../../y"),
  });
  const folders = new Set(written.map((path) => path.slice(source.length).split("/").slice(1, -1).join("/")));
  expect([...folders]).toEqual(["_site", "_site/tags/a-b", "_site/tags/etc", "_site/tags/x", "_site/tags"]);
  expect(posts[0].url).toBe("https://example.com/y");
});

test("nothing is written or removed through a link that leads outside", async () => {
  const outside = tempFolder({ "old/index.html": "theirs" });
  const record = '{"version":1,"files":["tags/old/index.html"]}';
  const { errors, items } = await build(
    { ...POSTS, "_site/tags": { link: outside }, "_site/.feed-tags.json": record },
    { force: true },
  );
  expect(errors[0].cause).toContain("leads outside");
  expect(snapshot(outside)).toEqual({ "old/index.html": "theirs" });
  expect(items()).toHaveLength(1);
});

test.each([
  [[], 2, /--site-url https:\/\/example.com.*_config.yml/],
  [["--url", "example.com"], 2, /not the URL of a site/],
  [["--url", "https://a.test", "--limt", "1"], 2, /--limit/],
  [["--url", "https://a.test", "--no-feeds", "--no-pages"], 2, /nothing to write/],
  [["--url", "https://a.test", "absent"], 1, /absent: no such file or folder/],
  [["--url", "https://a.test", "_posts"], 1, /found no posts/],
  [["--url", "https://a.test", "-o", "public"], 0, /^$/],
  [["--url", "https://a.test", "-p"], 0, /1 post, 2 tags, 0 categories; 9 files written/],
])("feed-tags %j exits with %i", async (args, status, message) => {
  const ended = await runTool("feed-tags", args, { cwd: tempFolder(POSTS) });
  expect(ended).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(message) });
});
