import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { build, CONFIG, post } from "./support/blog.ts";

/** A post for each value of `tags`, titled by its position. */
function tagged(...values) {
  return Object.fromEntries(
    values.map((tags, index) => [`_posts/2020-01-${index + 10}-${index}.md`, post(`tags: ${tags}`)]),
  );
}
const slugs = ({ tags }) => Object.fromEntries(tags.map(({ name, slug }) => [name, slug]));
const titles = (blog, folder) => blog.items(folder).map(({ title }) => title);

test("a slug is Jekyll's", async () => {
  const blog = await build(tagged("[Node.js, Q&A, snake_case, Ünï Code, .NET, '#hash', a/b, 中文, 日本語]"));
  expect(blog.tags.map(({ slug }) => slug)).toEqual(
    "a-b hash net node-js q-a snake-case ünï-code 中文 日本語".split(" "),
  );
  expect(blog.tags.at(-2).url).toBe("https://example.com/tags/%E4%B8%AD%E6%96%87/");
});

test("spellings that differ in case or separators share a page", async () => {
  const blog = await build(tagged("[USA, open source]", "[usa, open-source]", "[usa, USA]", "usa"));
  expect(blog.tags).toMatchObject([
    { name: "open source", slug: "open-source", count: 2 },
    { name: "usa", slug: "usa", count: 4 },
  ]);
  expect(titles(blog, "tags/usa")).toEqual(["3", "2", "1", "0"]);
  expect(blog.read("tags/open-source/index.html").match(/<time/g)).toHaveLength(2);
});

test("C, C++ and C# get a page each", async () => {
  const blog = await build(tagged("C", "C++", "C#"));
  expect(slugs(blog)).toEqual({ C: "c", "C++": "c-plus-plus", "C#": "c-sharp" });
  expect(["c", "c-plus-plus", "c-sharp"].map((slug) => titles(blog, `tags/${slug}`))).toEqual([["0"], ["1"], ["2"]]);
  expect(blog.read("tags/c/index.html")).toContain('See also <a href="/tags/c-plus-plus/">C++</a>');
});

test("Jekyll's slug for C++ and C# resolves without a tag C", async () => {
  const blog = await build(tagged("C++", "C#"));
  expect(titles(blog, "tags/c")).toEqual(["1", "0"]);
  expect(blog.read("tags/index.html")).not.toContain('"/tags/c/"');
});

test("emoji and punctuation get distinct slugs", async () => {
  const blog = await build(tagged('[🎉, ❤️, ☀️, 🇩🇪, 🇫🇷, 👍, 👍🏽, "???", "..", 🎂 cake, 🎉 party, party]'));
  expect(slugs(blog)).toEqual({
    ...{ "🎉": "u1f389", "❤️": "u2764", "☀️": "u2600", "🇩🇪": "u1f1e9-u1f1ea", "🇫🇷": "u1f1eb-u1f1f7", "👍": "u1f44d" },
    ...{ "👍🏽": "u1f44d-u1f3fd", "???": "u3f-u3f-u3f", "..": "u2e-u2e" },
    ...{ "🎂 cake": "cake", "🎉 party": "u1f389-party", party: "party" },
  });
});

test("names too long for a folder are cut, and stay apart", async () => {
  const blog = await build(tagged(`[${"长".repeat(200)}a, ${"长".repeat(200)}b]`));
  expect(blog.errors).toEqual([]);
  expect(readdirSync(join(blog.source, "_site/tags"))).toHaveLength(3);
});

test("numbers are text, and a comma is no part of a name", async () => {
  const blog = await build(tagged("[404, 1.0, true]", "404", "a, b , c"));
  expect(blog.items().map(({ tags }) => tags)).toEqual([["a", "b", "c"], ["404"], ["404", "1.0", "true"]]);
});

test("the config names the folders and the titles", async () => {
  const settings = "tag_dir: /by/topic/\ncategory_dir: in\ntag_title_prefix: ''\ncategory_title_prefix: 'In '";
  const { read } = await build({
    "_config.yml": CONFIG + settings,
    "_posts/2020-01-01-a.md": post("tag: t\ncategory: c"),
  });
  expect(read("by/topic/t/index.html")).toContain("<title>t | Notes</title>");
  expect(read("in/c/index.html")).toContain("<title>In c | Notes</title>");
});
