import { existsSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { snapshot, tempFolder, writeFiles } from "@tools/core/testing/folder";
import { runTool } from "@tools/core/testing/run";
import { expect, test } from "vitest";
import { build, CONFIG, post } from "./support/blog.ts";

const urls = ({ posts }) => posts.map(({ url }) => url.replace("https://example.com", ""));

const SAVED = {
  "with a BOM": (text) => `\ufeff${text}`,
  "with CRLF": (text) => text.replaceAll("\n", "\r\n"),
  "in UTF-16": (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  "in big-endian UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "in windows-1252": (text) => Buffer.from(text.replaceAll("€", "\x80"), "latin1"),
  "with stray controls": (text) => text.replaceAll("é", "\x08é"),
};

test.each(Object.keys(SAVED))("files saved %s give the same result", async (way) => {
  const files = {
    "_config.yml": "url: https://example.com\ntitle: Café €\n",
    "_posts/2020-01-01-a.md": post("title: Déjà €\ntags: [été]", "Café.\n\n{% include a.html %} [x]({% link b.md %})"),
    "_includes/a.html": "Olé\n",
    "_layouts/tag.html": post("name: é", "{{ layout.name }} {{ page.tag }} {{ site.data.a.b }}"),
    "_data/a.yml": "b: é\n",
    "b.md": post("title: é"),
  };
  const clean = await build(files, { layout: "tag" });
  const saved = await build(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, SAVED[way](text)])), {
    layout: "tag",
  });
  const visible = (blog) => JSON.stringify(snapshot(join(blog.source, "_site"))).replaceAll("\\b", "");
  expect(clean.read("tags/été/index.html")).toBe("é été é\n");
  expect(visible(saved)).toBe(visible(clean));
});

test("another code page is read if the config names it, and gets a warning if not", async () => {
  const files = { "_posts/2020-01-01-a.md": Buffer.from(post("title: \xd6\xd0\xce\xc4"), "latin1") };
  const named = await build({ ...files, "_config.yml": `${CONFIG}encoding: GBK` });
  expect([named.posts[0].title, named.warnings]).toEqual(["中文", []]);
  expect((await build(files)).warnings).toMatchObject([{ line: 2, cause: expect.stringContaining("not UTF-8") }]);
});

test("a stray byte does not garble the rest of a UTF-8 file", async () => {
  const { posts, warnings } = await build({
    "_posts/2020-01-01-a.md": Buffer.from([...Buffer.from(post("title: 中文标题")), 0xe9]),
  });
  expect(posts[0].title).toBe("中文标题");
  expect(warnings).toMatchObject([{ line: 5, cause: expect.stringContaining("stray byte") }]);
});

const bomb = Array.from({ length: 9 }, (_, n) => `a${n + 1}: &a${n + 1} [${`*a${n},`.repeat(9)}]`).join("\n");

test.each([
  ["a colon in a plain value", "title: a\nsummary: b: c", 3, "broken YAML"],
  ["an open quote before other keys", 'layout: a\ntitle: "open\ndate: 2020-01-01\ntags: a', 3, "not closed"],
  ["an open quote before another quote", 'title: "open\nsummary: "b"', 2, "not closed"],
  ["an open bracket at the end", "title: a\ntags: [a, b", 3, "not closed"],
  ["an open bracket before another key", "title: a\ntags: [a, b\nauthor: c", 3, "not closed"],
  ["no space after a colon", "title:no space", 2, "not keys with values"],
  ["a date in words", "title: a\n\ndate: last week", 4, '"last week" is not a date'],
  ["a thirteenth month", "date: 2020-13-01", 2, "is not a date"],
  ["an empty date", "date:", 2, "is not a date"],
  ["aliases that multiply", `a0: &a0 text\n${bomb}`, 3, "aliases"],
  ["an alias inside itself", "a: &a [*a]", 2, "aliases"],
  ["5,000 nested lists", `a: ${"[".repeat(5000)}`, 2, "broken YAML"],
  ["an unknown placeholder", "permalink: /:nothing/", undefined, "unknown :nothing"],
])("%s is an error that leaves the output whole", async (_, frontMatter, line, cause) => {
  const { source, again } = await build({ "_posts/2020-01-01-a.md": post("tags: a") });
  const before = snapshot(join(source, "_site"));
  writeFiles(source, { "_posts/2020-01-01-a.md": post(frontMatter), "_posts/2020-01-02-b.md": post("tags: b") });
  const { errors } = await again();
  expect(errors).toMatchObject([
    { file: join(source, "_posts/2020-01-01-a.md"), cause: expect.stringContaining(cause) },
  ]);
  expect(errors[0].line).toBe(line);
  expect(snapshot(join(source, "_site"))).toEqual(before);
});

test("a broken config is named with its line", async () => {
  const { errors, source } = await build({ "_config.yml": `${CONFIG}a: b: c`, "_posts/2020-01-01-a.md": "" });
  expect(errors).toMatchObject([{ file: join(source, "_config.yml"), line: 4 }]);
  expect(existsSync(join(source, "_site"))).toBe(false);
});

test("what Jekyll silently misreads gets a warning", async () => {
  const { warnings, posts } = await build({
    "_config.yml": "url: https://example.com\ntimezone: Asia/Beijing",
    "_posts/2020-01-01-late.md": `\n${post("title: Unseen")}`,
    "_posts/2020-01-02-open.md": "---\ntitle: Unseen\n\nText",
    "_posts/2020-01-03-stale.md": post("updated: often"),
  });
  expect(posts.map(({ title }) => title)).toEqual(["Stale", "Open", "Late"]);
  expect(warnings.map(({ line, cause }) => [line, cause.slice(0, 20)])).toEqual([
    [2, '"Asia/Beijing" is no'],
    [1, "what looks like fron"],
    [1, "what looks like fron"],
    [2, '"often" is not a dat'],
  ]);
});

test("importers' front matter and pictures among the posts", async () => {
  const { posts } = await build({
    "_posts/2020-01-01-a.md": post("title: !binary |-\n  5Lit5paH\nimage: {{ site.url }}"),
    "_posts/2020-01-01-a.png": Buffer.from([0x89, 0x50, 0xff, 0xfe]),
  });
  expect(posts.map(({ title }) => title)).toEqual(["中文"]);
});

test("drafts and future posts need their flags", async () => {
  const blog = await build({ "_posts/2020-01-01-a.md": "", "_posts/2999-01-01-b.md": "", "_drafts/c.md": "" });
  utimesSync(join(blog.source, "_drafts/c.md"), 1e9, 1e9);
  expect(urls(blog)).toEqual(["/2020/01/01/a.html"]);
  expect(urls(await blog.again({ future: true, drafts: true }))).toEqual([
    "/2999/01/01/b.html",
    "/2020/01/01/a.html",
    "/2001/09/09/c.html",
  ]);
  expect(blog.items()).toHaveLength(3);
});

test("the machine's zone and SOURCE_DATE_EPOCH apply where the config is silent", async () => {
  const cwd = tempFolder({ "_posts/2020-01-01-a.md": post("date: 2020-01-01 20:00:00"), "_posts/2021-01-01-b.md": "" });
  const env = { TZ: "Asia/Tokyo", SOURCE_DATE_EPOCH: "1600000000" };
  const { stdout } = await runTool("feed-tags", ["--url", "https://example.com", "--json"], { cwd, env });
  expect(JSON.parse(stdout).posts).toMatchObject([
    { url: "https://example.com/2020/01/02/a.html", date: "2020-01-02T05:00:00+09:00" },
  ]);
});

test("options override the config, but not a post's own permalink", async () => {
  const settings =
    "baseurl: /old\ncollections: {posts: {permalink: /c/:title}}\ndefaults: [{values: {permalink: /d/:title}}]";
  const files = {
    "_config.yml": CONFIG + settings,
    "_posts/2020-01-01-a.md": "",
    "_posts/2020-01-02-b.md": post("permalink: /own"),
  };
  const { posts, read } = await build(files, {
    url: "https://new.test/",
    baseurl: "",
    permalink: "pretty",
    title: "New",
  });
  expect(posts.map(({ url, id }) => [url, id])).toEqual([
    ["https://new.test/own", "https://new.test/b"],
    ["https://new.test/2020/01/01/a/", "https://new.test/2020/01/01/a"],
  ]);
  expect(JSON.parse(read("feed.json")).title).toBe("New");
});

test.each([
  ["a gem's include", "", "{% include social.html %}"],
  ["a plugin's tag", "", "{% youtube abc %}"],
  ["a link to a Markdown file", "", "[peas](2020-01-01-peas.md)"],
  ["media_subpath", "media_subpath: /img", "![row](row.png)"],
])("without the built site, %s gets a warning that points to --site", async (_, frontMatter, body) => {
  const { warnings } = await build({
    "_config.yml": `${CONFIG}theme: minima`,
    "_posts/2020-01-02-a.md": post(frontMatter, body),
  });
  expect(warnings).toMatchObject([
    { file: expect.stringContaining("02-a.md"), remedy: expect.stringContaining("--site") },
  ]);
});

test("a date in 9999 is in the future", async () => {
  const blog = await build({ "_posts/2020-01-01-a.md": "", "_posts/2020-01-02-b.md": post("date: 9999-12-31") });
  expect([blog.errors, urls(blog)]).toEqual([[], ["/2020/01/01/a.html"]]);
});
