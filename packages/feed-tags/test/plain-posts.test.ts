import { readFileSync } from "node:fs";
import { join } from "node:path";
import { tempFolder } from "@tools/core/testing/folder";
import { expect, test } from "vitest";
import { feedTags } from "../src/index.ts";
import { build, post } from "./support/blog.ts";

const urls = ({ posts }) => posts.map(({ url }) => url.replace("https://example.com", ""));

/** Runs `--posts content` in a project that is not Jekyll's. */
async function fromContent(files, options = { permalink: "/:path/" }) {
  const source = tempFolder(files);
  const outDir = join(source, "public");
  const result = await feedTags(source, { posts: "content", siteUrl: "https://example.com", outDir, ...options });
  return { ...result, source, items: () => JSON.parse(readFileSync(join(outDir, "feed.json"), "utf8")).items };
}

const pointsToSite = (name, cause) => ({
  file: expect.stringContaining(name),
  cause: expect.stringContaining(cause),
  remedy: expect.stringContaining("--site"),
});

test("a post is dated by its name or front matter, and a bundle is named after its folder", async () => {
  const files = {
    "_posts/2020-01-01-unread.md": "",
    "notes/2020-01-02-named.md": "",
    "notes/deep/dated.md": post("date: 2020-01-03"),
    "notes/bundle/index.md": post("date: 2020-01-04"),
    "notes/_index.md": post("date: 2020-01-05"),
    "notes/README.md": "",
  };
  const blog = await build(files, { posts: "notes", permalink: "/:title/" });
  expect(urls(blog)).toEqual(["/bundle/", "/dated/", "/named/"]);
  expect(blog.warnings).toMatchObject([{ file: join(blog.source, "notes/README.md") }]);
});

const JSON_KEYS = '"title": "Beans", "date": "2024-03-01T10:00:00+01:00", "tags": ["soil care"]';

test.each([
  ["Hugo's TOML", '+++\ntitle = "Beans"\ndate = 2024-03-01T10:00:00+01:00\ntags = ["soil care"]\n+++\n'],
  [
    "Hugo's keys in capitals",
    "+++\r\nTitle = 'Beans'\r\nDate = '2024-03-01T09:00:00Z'\r\nTags = ['soil care']\r\n+++\r\n",
  ],
  ["Zola's taxonomies", '+++\ntitle = "Beans"\ndate = 2024-03-01T09:00:00Z\n[taxonomies]\ntags = ["soil care"]\n+++\n'],
  ["Hugo's JSON", `{\n  ${JSON_KEYS}\n}\n\n`],
  ["Eleventy's JSON", `---json\n{\n  ${JSON_KEYS}\n}\n---\n`],
  ["Astro's pubDate", "---\ntitle: Beans\npubDate: 'Mar 01 2024 09:00 UTC'\ntags: [soil care]\n---\n"],
])("%s is read", async (_, head) => {
  const { items, warnings } = await fromContent({ "content/beans.md": `${head}Text.\n` });
  expect(warnings).toEqual([]);
  const [{ date_published: date, ...item }] = items();
  expect(Date.parse(date)).toBe(Date.UTC(2024, 2, 1, 9));
  expect(item).toMatchObject({ title: "Beans", tags: ["soil care"], content_html: "<p>Text.</p>" });
});

test("what Hugo does not publish is in no feed and on no page", async () => {
  const files = {
    "content/beans.md": post("date: 2024-03-01\nurl: /own/"),
    "content/2024-03-02-toml.md": '+++\ndraft = true\ntags = ["secret"]\n+++\n{{< figure >}}',
    "content/yaml.md": post("date: 2024-03-03\ndraft: true\ntags: [secret]"),
    "content/later.md": post("date: 2024-03-04\npublishDate: 2999-01-01\ntags: [secret]"),
    "content/expired.md": post("date: 2024-03-05\nexpiryDate: 2024-04-01\ntags: [secret]"),
  };
  const blog = await fromContent(files);
  expect([urls(blog), blog.tags, blog.warnings]).toEqual([["/own/"], [], []]);
  expect((await fromContent(files, { drafts: true })).posts).toHaveLength(3);
});

test("braces in code stay, and shortcodes stay with a warning", async () => {
  const { items, warnings } = await fromContent({
    "content/code.md": post("date: 2024-03-02", "`{{ .Title }}`\n\n```\n{% block a %}\n```"),
    "content/short.md": post("date: 2024-03-01", '{{< figure src="/a.png" >}}\n\n`{{ .Title }}`'),
  });
  expect(items()[0].content_text).toBe("{{ .Title }}\n\n{% block a %}");
  expect(items()[1].content_text).toMatch(/figure.*\{\{ \.Title \}\}/s);
  expect(warnings).toMatchObject([pointsToSite("short.md", "shortcodes")]);
});

test.each([
  ["MDX", "peas.mdx", post("pubDate: 2024-03-02")],
  ["front matter cannot be read", "2024-03-02-peas.md", "---js\nconst draft = true;\n---\n"],
  ["Liquid", "peas.md", post("date: 2024-03-02", "By {{ metadata.author }}")],
  ["split at spaces", "peas.md", post("date: 2024-03-02\ntags: second tag")],
])("a warning says: %s", async (cause, name, text) => {
  const { warnings } = await fromContent({ "content/beans.md": post("date: 2024-03-01"), [`content/${name}`]: text });
  expect(warnings).toMatchObject([pointsToSite(name, cause)]);
});

test("URLs that are a guess get a warning, and a built site settles them", async () => {
  const files = { "content/posts/beans/index.md": post("date: 2024-03-01") };
  const built = { ...files, "public/index.html": "", "public/posts/beans/index.html": "" };
  expect((await fromContent(files, {})).warnings).toMatchObject([pointsToSite("index.md", "not known")]);
  expect((await fromContent(built, { permalink: "/:title/" })).warnings).toMatchObject([
    pointsToSite("index.md", "no page"),
  ]);
  expect((await fromContent(built)).warnings).toEqual([]);
});

test.each([
  ["found no posts", "Text.", undefined],
  ["broken TOML", '+++\ntitle = "a"\ndate = soon\n+++\n', 3],
  ["does not end", "+++\ndraft = true\n", 1],
])("the run fails with: %s", async (cause, text, line) => {
  const { errors, written } = await fromContent({ "content/beans.md": text });
  expect(errors).toMatchObject([{ cause: expect.stringContaining(cause) }]);
  expect([errors[0].line, written]).toEqual([line, []]);
});

test("a warning that many posts have is given once", async () => {
  const files = [1, 2, 3, 4].map((day) => [`content/${day}.md`, post(`date: 2024-03-0${day}`, "{{< toc >}}")]);
  expect((await fromContent(Object.fromEntries(files))).warnings).toMatchObject([
    pointsToSite("1.md", "3 other files"),
  ]);
});
