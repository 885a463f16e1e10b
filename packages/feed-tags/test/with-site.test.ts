// How `--site` and `--like` meet the rest of a run. Finding posts in pages has tests of its own.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { snapshot, tempFolder } from "@tools/core/testing/folder";
import { runTool } from "@tools/core/testing/run";
import { expect, test } from "vitest";
import { feedTags } from "../src/index.ts";
import { build, CONFIG, post } from "./support/blog.ts";
import { output, testWithJekyll } from "./support/judges.ts";

const page = (path, main) =>
  `<!doctype html><html lang="en"><head><title>Plot</title><link rel="canonical" href="https://example.com/blog/${path}"></head>
  <body><nav class="menu"><a href="/blog/">Home</a></nav><main>${main}</main></body></html>`;
const article = (name, day, tag) =>
  page(
    `posts/${name}/`,
    `<article><h1>${name}</h1><time datetime="2024-03-0${day}">March</time><a rel="tag" href="/blog/tags/${tag}/">${tag}</a>
    <p>About <a href="../peas/">${name}</a>, at some length.</p><p>More.</p></article>`,
  );
const SITE = {
  "index.html": page("", "<h1>Plot</h1>"),
  "about/index.html": page("about/", "<h1>About</h1><p>Who we are.</p>"),
  "posts/peas/index.html": article("peas", 1, "soil"),
  "posts/kale/index.html": article("kale", 2, "soil"),
};
const readIn = (folder, path) => readFileSync(join(folder, path), "utf8");

test("a built site below a base gets feeds and pages, and a second run changes nothing", async () => {
  const site = tempFolder(SITE);
  const options = { site, like: "/about/", pageSize: 1 };
  expect(await feedTags(options)).toMatchObject({
    errors: [],
    warnings: [],
    tags: [{ url: "https://example.com/blog/tags/soil/" }],
  });
  const url = "https://example.com/blog/posts/kale/";
  expect(JSON.parse(readIn(site, "feed.json")).items[0]).toMatchObject({
    id: url,
    url,
    summary: "About kale, at some length.",
  });
  expect(readIn(site, "tags/soil/page/2/index.html")).toMatch(/class="menu".*href="\/blog\/posts\/peas\/"/s);
  const first = snapshot(site);
  expect(await feedTags(undefined, options)).toMatchObject({ written: [], removed: [], warnings: [] });
  expect(snapshot(site)).toEqual(first);
});

test("a run after htminl finds the same posts", async () => {
  const site = tempFolder(SITE);
  const { posts } = await feedTags({ site, like: "about/index.html" });
  expect((await runTool("htminl", [site])).status).toBe(0);
  expect(await feedTags({ site, like: "about/index.html" })).toMatchObject({ posts, warnings: [], errors: [] });
});

test("--out-dir leaves the built site as it is", async () => {
  const [site, outDir] = [tempFolder(SITE), tempFolder()];
  await feedTags({ site, outDir, like: "about/index.html" });
  expect(snapshot(site)).toEqual(SITE);
  expect(readIn(outDir, "tags/soil/index.html")).toContain('class="menu"');
});

test("--site alone reads no sources, and says which flags need them", async () => {
  const cwd = tempFolder({
    "_config.yml": "broken: [",
    ...Object.fromEntries(Object.entries(SITE).map(([path, text]) => [`public/${path}`, text])),
  });
  const { status, stderr } = await runTool(
    "feed-tags",
    ["--site", "public", "--stubs", "--like", "public/about/index.html"],
    { cwd },
  );
  expect([status, stderr.trim().split("\n")]).toEqual([0, [expect.stringContaining("--stubs has no effect")]]);
});

test("a source that is not Jekyll's leaves the built site to be read", async () => {
  const { posts, warnings } = await feedTags(tempFolder({ "hugo.toml": "" }), { site: tempFolder(SITE) });
  expect(posts).toHaveLength(2);
  expect(warnings).toMatchObject([{ cause: expect.stringContaining("no Jekyll sources") }]);
});

testWithJekyll("with sources, ids and tags are Jekyll's and bodies are the built pages'", async () => {
  const body = "First.\n\n{% include icon-github.html username='plot' %}\n\n{% shout %}";
  const { source, again, items, posts } = await build({
    "_config.yml": `${CONFIG}theme: minima\nbaseurl: /blog`,
    "_plugins/shout.rb": 'Liquid::Template.register_tag("shout", Class.new(Liquid::Tag) { def render(_) = "LOUD" })',
    "_posts/2024-03-09-beans.md": post("layout: post\ntitle: Beans\ntags: soil", body),
  });
  await output(["jekyll", "build"], { cwd: source });
  expect(await again({ site: join(source, "_site"), replace: "feed.xml" })).toMatchObject({ posts, warnings: [] });
  expect(items()).toMatchObject([{ summary: "First.", tags: ["soil"], content_text: "First.\n\nplot\n\nLOUD" }]);
});

test("with sources, a theme's media folder and a plugin's links come from the built page", async () => {
  const html = '<p><img src="/img/beans/row.png"> <a href="/2024/03/01/peas.html">peas</a></p>';
  const { source, again, items } = await build({
    "_posts/2024-03-09-beans.md": post(
      "media_subpath: /img/beans\nimage: cover.png",
      "![](row.png) [peas](2024-03-01-peas.md)",
    ),
    "_posts/2024-03-01-peas.md": post(""),
    "_site/2024/03/09/beans.html": page("", `<article><h1>Beans</h1>${html}</article>`),
  });
  const { warnings } = await again({ site: join(source, "_site") });
  expect(items()[0]).toMatchObject({
    image: "https://example.com/img/beans/cover.png",
    content_html: html.replaceAll('="/', '="https://example.com/'),
  });
  expect(warnings).toMatchObject([
    { file: expect.stringContaining("peas.md"), cause: expect.stringContaining("no page") },
  ]);
});

test("translations that share a URL point to --site, which finds each one's page", async () => {
  const { source, again, items, warnings } = await build({
    "_config.yml": `${CONFIG}languages: [en, fr]\ndefault_lang: en`,
    "_posts/en/2024-03-09-beans.md": post("lang: en"),
    "_posts/fr/2024-03-09-beans.md": post("lang: fr"),
    "_site/2024/03/09/beans.html": page("", "<p>Beans.</p>"),
    "_site/fr/2024/03/09/beans.html": page("", "<p>Haricots.</p>"),
  });
  expect(warnings).toMatchObject([{ remedy: expect.stringContaining("--site") }]);
  expect((await again({ site: join(source, "_site") })).warnings).toEqual([]);
  expect(items().map(({ url, content_text }) => [url, content_text])).toEqual([
    ["https://example.com/fr/2024/03/09/beans.html", "Haricots."],
    ["https://example.com/2024/03/09/beans.html", "Beans."],
  ]);
});

test("pages that show no tags get a warning, unless only feeds are wanted", async () => {
  const site = tempFolder({
    "posts/peas/index.html": SITE["posts/peas/index.html"].replace(/<a rel="tag".*?<\/a>/, ""),
  });
  expect((await feedTags({ site })).warnings).toMatchObject([{ remedy: expect.stringContaining("--select-tags") }]);
  expect((await feedTags({ site, noPages: true })).warnings).toEqual([]);
});

test("a term's feeds go beside the site's own page for it, whatever its slug", async () => {
  const files = {
    "posts/peas/index.html": article("peas", 1, "Node.js").replace("/Node.js/", "/node.js/"),
    "tags/node.js/index.html": page("tags/node.js/", ""),
  };
  const site = tempFolder(files);
  expect((await feedTags({ site })).tags).toMatchObject([{ url: "https://example.com/blog/tags/node.js/" }]);
  await feedTags({ site, replace: "tags/node.js/" });
  expect(await feedTags({ site })).toMatchObject({ written: [], removed: [], warnings: [] });
  expect(readdirSync(join(site, "tags")).sort()).toEqual(["index.html", "node.js"]);
});

test("a term's page goes where the theme links to it, unless another term is there", async () => {
  const linked = (name, day, tag, slug) => article(name, day, tag).replace(`/tags/${tag}/`, `/tags/${slug}/`);
  const site = tempFolder({
    "posts/peas/index.html": linked("peas", 1, "café", "cafe"),
    "posts/kale/index.html": linked("kale", 2, "C++", "c"),
    "posts/leek/index.html": linked("leek", 3, "C", "c"),
  });
  expect((await feedTags({ site })).tags.map(({ slug }) => slug)).toEqual(["c", "c-plus-plus", "cafe"]);
  expect(await feedTags({ site })).toMatchObject({ written: [], removed: [] });
});
