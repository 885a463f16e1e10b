// The config keys of jekyll-feed and jekyll-archives, with the plugins as judges.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { snapshot } from "@tools/core/testing/folder";
import { testWith } from "@tools/core/testing/judges";
import { decodeHTML } from "entities";
import { expect, test } from "vitest";
import { build, CONFIG, post } from "./support/blog.ts";
import {
  askRuby,
  FEEDPARSER,
  JEKYLL_ARCHIVES,
  JEKYLL_FEED,
  output,
  readAtom,
  testWithJekyll,
} from "./support/judges.ts";

/** Builds the blog with Jekyll into `_jekyll`, and with feed-tags into `_site`. */
async function buildBoth(files, options) {
  const blog = await build(files, options);
  await output(["jekyll", "build", "--destination", "_jekyll"], { cwd: blog.source });
  return { ...blog, theirs: snapshot(join(blog.source, "_jekyll")), ours: snapshot(join(blog.source, "_site")) };
}

const POSTS = {
  "_posts/2023-12-31-old.md": post("title: Old\ncategories: news\ntags: [soil_care, open-source]", "Teaser.\n\nRest."),
  "_posts/2024-03-09-beans.md": post(
    'title: "Beans&#58; salt &amp; <em>oil</em>"\ncategories: News\ntags: [soil_care, Café]',
  ),
  "_posts/2024-03-10-kale.md": post("title: Kale\ntags: [rain, Q&A]\nfeed: {excerpt_only: true}", "Teaser.\n\nRest."),
  "_posts/2024-04-01-draft.md": post("title: Draft\ntags: rain\ndraft: true"),
};
const NOTES = {
  "_notes/one.md": post("title: One\ndate: 2024-03-01\ncategories: [Tips]"),
  "_notes/two.md": post("title: Two\ndate: 2024-03-02"),
};

for (const [name, feed, paths] of [
  [
    "lists",
    "{categories: [News], tags: true, collections: [notes]}",
    ["feed.xml", "feed/News.xml", "feed/by_tag/rain.xml", "feed/by_tag/soil_care.xml", "feed/notes.xml"],
  ],
  [
    "mappings",
    `{excerpt_only: true, posts_limit: 2, tags: {path: t/by-, only: [rain, soil_care], except: [rain]},
      collections: {notes: {path: /n.atom, categories: [Tips]}, posts: {path: a/b.xml, categories: [news]}}}`,
    ["a/b.xml", "feed/news.xml", "feed/notes/Tips.xml", "n.atom", "t/by-soil_care.xml"],
  ],
]) {
  testWith(
    "jekyll",
    JEKYLL_FEED,
    FEEDPARSER,
  )(`feeds set by ${name} have jekyll-feed's paths and entries`, async () => {
    const settings = `baseurl: /blog\nplugins: [jekyll-feed]\ncollections: {notes: {output: true}}\nfeed: ${feed}`;
    const files = { ...POSTS, ...NOTES, "_config.yml": CONFIG + settings, "feed.xslt.xml": "" };
    const { source, warnings, ours, theirs } = await buildBoth(files, { noPages: true });
    expect(warnings).toEqual([]);
    const feedsIn = (site) =>
      Object.keys(site).filter((path) => site[path].includes("<feed ") && !/^(tags|categories)\//.test(path));
    expect([feedsIn(theirs).sort(), feedsIn(ours).sort()]).toEqual([paths, paths]);
    const readable = ({ value, type }) => (type === "text/html" ? decodeHTML(value) : value);
    const seen = async (folder, path) => {
      const { feed, entries } = await readAtom(join(source, folder, path));
      const [stylesheet] = /<\?xml-stylesheet.*?\?>/.exec(readFileSync(join(source, folder, path), "utf8"));
      const facts = (one) => [
        one.id,
        one.link,
        readable(one.title_detail),
        one.published,
        one.summary,
        "content" in one,
      ];
      return [feed.id, feed.title, stylesheet, entries.map(facts)];
    };
    for (const path of paths) expect(await seen("_site", path), path).toEqual(await seen("_jekyll", path));
  });
}

test("under excerpt_only no feed has the body, and `feed: false` keeps a post on pages alone", async () => {
  const files = { ...POSTS, "_posts/2024-05-01-quiet.md": post("tags: rain\nfeed: false") };
  const { source, items, read } = await build({ ...files, "_config.yml": `${CONFIG}feed: {excerpt_only: true}` });
  expect(JSON.stringify(snapshot(join(source, "_site")))).not.toContain("Rest.");
  expect(items("tags/rain")).toMatchObject([{ title: "Kale", content_text: "Teaser." }]);
  expect(read("tags/rain/index.html")).toContain("quiet.html");
});

test.each([
  ["Beans&#58; salt &amp; <em>oil</em>", "Beans: salt & oil"],
  ["One<br>two", "One two"],
  ["Vec<T> and the <form> tag, a < b, &lt;em&gt;, R&D", "Vec<T> and the <form> tag, a < b, <em>, R&D"],
])("the title %s reads %s", async (written, title) => {
  const { items, read } = await build({ "_posts/2020-01-01-a.md": post(`title: "${written}"\ntags: a`) });
  expect(items()[0].title).toBe(title);
  expect(decodeHTML(/a\.html">([^<]*)</.exec(read("tags/a/index.html"))[1])).toBe(title);
});

const SHOW =
  "{{ page.type }}|{{ page.title }}|{{ page.date | date: '%F' }}|{{ page.url }}|{{ page.colour }}|{{ site.archives.size }}|{{ page.posts | map: 'url' | join }}";

for (const settings of [
  "{enabled: all}",
  `{enabled: [tags, categories, month], layout: other, layouts: {tag: archive},
    permalinks: {tag: "/blog/:type/:name/", category: "/in/:name.html", month: "/on/:year-:month/"}}`,
]) {
  testWith("jekyll", JEKYLL_ARCHIVES)(`archives are jekyll-archives' under ${settings.slice(0, 30)}`, async () => {
    const defaults =
      "defaults: [{scope: {type: tag}, values: {colour: red}}, {scope: {type: pages}, values: {colour: blue}}]";
    const { ours, theirs, warnings } = await buildBoth({
      ...POSTS,
      "_posts/2023-12-31-old.md": post("categories: News\ntags: [soil_care, open-source]"),
      "_config.yml": `${CONFIG}plugins: [jekyll-archives]\n${defaults}\njekyll-archives: ${settings}`,
      "_layouts/archive.html": SHOW,
      "_layouts/other.html": `other ${SHOW}`,
    });
    const archivesIn = (site) => Object.entries(site).filter(([, text]) => /^(?:other )?\w+\|/.test(text));
    expect(archivesIn(theirs).length).toBeGreaterThan(8);
    expect(Object.fromEntries(archivesIn(ours))).toEqual(Object.fromEntries(archivesIn(theirs)));
    expect(warnings).toEqual([]);
  });
}

testWithJekyll("under each slug_mode, a term's page is where Jekyll's slugify points", async () => {
  const names = ["Café Noir", "C++", "node.js", "a_b", "Q&A"];
  const modes = ["raw", "pretty", "ascii", "latin", "none"];
  const expected = await askRuby(
    "x[1].map { |name| Jekyll::Utils.slugify(name, mode: x[0]) }",
    modes.map((mode) => [mode, names]),
  );
  for (const [index, mode] of modes.entries()) {
    const { tags, errors } = await build({
      "_config.yml": `${CONFIG}jekyll-archives: {enabled: [tags], slug_mode: ${mode}}`,
      "_posts/2020-01-01-a.md": post(`tags: ${JSON.stringify([...names, "../../up"])}`),
    });
    expect(errors).toEqual([]);
    expect(
      names.map((name) => tags.find((tag) => tag.name === name).slug),
      mode,
    ).toEqual(expected[index]);
    expect(tags.find(({ name }) => name === "../../up").slug).not.toContain("/");
  }
});

test("our own keys and flags win over the plugin's", async () => {
  const files = {
    "_config.yml": `${CONFIG}tag_dir: topics\ntag_title_prefix: "On "\njekyll-archives: {enabled: all, layout: theirs}`,
    "_layouts/ours.html": "ours {{ page.title }}",
    "_layouts/theirs.html": "theirs {{ page.type }}",
    "_posts/2020-01-01-a.md": post("tags: soil\ncategory: News"),
  };
  const { read } = await build(files, { layout: "ours" });
  const pages = ["topics/soil", "category/news", "2020"].map((folder) => read(`${folder}/index.html`));
  expect(pages).toEqual(["ours On soil", "ours News", "theirs year"]);
});

test("a layout of the plugin's that lives in a gem gives the built-in page, with one warning", async () => {
  const { read, warnings } = await build({
    ...POSTS,
    "_config.yml": `${CONFIG}theme: a\njekyll-archives: {enabled: [tags]}`,
  });
  expect(read("tag/rain/index.html")).toContain("<h1>rain</h1>");
  expect(warnings).toMatchObject([{ remedy: expect.stringContaining("--like") }]);
});

test.each([
  ["feed: {disable_in_development: true}", "feed.disable_in_development"],
  ["feed: {post_limit: 3}", "feed.post_limit"],
  ["feed: {posts_limit: many}", "feed.posts_limit"],
  ["feed: {tags: {skip: [a]}}", "feed.tags.skip"],
  ["feed: {collections: [absent]}", "absent"],
  ["feed: {collections: {posts: {title: a}}}", "feed.collections.posts.title"],
  ["jekyll-archives: {enabled: [tag]}", "enabled.tag"],
  ["jekyll-archives: {enabled: tags}", "enabled names no archive"],
  ["jekyll-archives: {enabled: [], permalinks: {author: /a/}}", "permalinks.author"],
  ["jekyll-archives: {enabled: [], slug_mode: odd}", "slug_mode"],
])("%s gets a warning", async (setting, named) => {
  const { warnings } = await build({ ...POSTS, "_config.yml": CONFIG + setting });
  expect(warnings).toMatchObject([{ line: 4, cause: expect.stringContaining(named) }]);
});

test.each([
  "feed: {categories: [../../up]}",
  "feed: {tags: {path: ../}}",
  "jekyll-archives: {enabled: all, permalinks: {tag: /../:name/}}",
  "jekyll-archives: {enabled: all, permalinks: {tag: /tags/}}",
])("%s is refused", async (setting) => {
  expect(await build({ ...POSTS, "_config.yml": CONFIG + setting })).toMatchObject({
    errors: [{ line: 4 }],
    written: [],
  });
});

testWithJekyll("collections follow sort_by and order", async () => {
  const documents = { a: "rank: 10", b: "rank: 9", c: "", d: "rank: 9.5" };
  const files = ["ranked", "listed"].flatMap((label) =>
    Object.entries(documents).map(([name, keys]) => [`_${label}/${name}.md`, post(`title: ${name}\n${keys}`)]),
  );
  const body = "{{ site.ranked | map: 'title' | join }}; {{ site.listed | map: 'title' | join }}";
  const { items, theirs } = await buildBoth({
    ...Object.fromEntries(files),
    "_config.yml": `${CONFIG}collections: {ranked: {sort_by: rank}, listed: {order: [d.md, gone.md, b.md]}}`,
    "_posts/2020-01-01-a.html": post("", body),
  });
  expect([items()[0].content_html, theirs["2020/01/01/a.html"].trim()]).toEqual([
    "b d a c; d b a c",
    "b d a c; d b a c",
  ]);
});
