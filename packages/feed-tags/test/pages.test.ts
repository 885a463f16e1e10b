import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { launchChromium, serveFolder } from "@tools/core/testing/browser";
import { snapshot } from "@tools/core/testing/folder";
import { testWith } from "@tools/core/testing/judges";
import { expect, onTestFinished, test } from "vitest";
import { build, CONFIG, post } from "./support/blog.ts";
import { output, testWithJekyll } from "./support/judges.ts";

const HOSTILE = `</title><script>alert(1)</script> & "x"`;
const POSTS = {
  "_posts/2019-12-31-a.md": post(`title: '${HOSTILE}'\ntags: [web, C++, 中文, 🎉, '${HOSTILE}']\ncategory: R&D`),
  "_posts/2020-01-02-b c.md": post(`tags: [web, C, ${"long".repeat(30)}]`),
  "_posts/2020-02-03-你好.md": post("tags: web"),
  "index.html": post(""),
};

test.each([
  [undefined, ["2020", "2019"]],
  ["month", ["February 2020", "January 2020", "December 2019"]],
  ["none", []],
])("--group %s", async (group, headings) => {
  const page = (await build(POSTS, { group })).read("tags/web/index.html");
  expect([...page.matchAll(/<h2>(.*?)<\/h2>/g)].map(([, heading]) => heading)).toEqual(headings);
  expect(page.match(/<li>/g)).toHaveLength(3);
});

test("without feeds, pages link to none", async () => {
  expect((await build(POSTS, { noFeeds: true })).read("tags/web/index.html")).not.toMatch(/feed\.(xml|json)/);
});

testWith("chromium", "jekyll")("in a browser no link is dead, names stay text, and focus inverts", async () => {
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  for (const [base, colorScheme] of [
    ["", "light"],
    ["/blog", "dark"],
  ]) {
    const { source, again } = await build({ ...POSTS, "_config.yml": `${CONFIG}baseurl: "${base}"` }, { dryRun: true });
    await output(["jekyll", "build"], { cwd: source });
    await again({});
    const site = await serveFolder(join(source, "_site"), base);
    onTestFinished(site.close);
    const page = await browser.newPage({ colorScheme, viewport: { width: 320, height: 600 } });
    const links = new Set([`${site.url}/tags/`]);
    for (const link of links) {
      expect((await fetch(link)).status, link).toBe(200);
      if (!/\/(tags|categories)\/(.*\/)?$/.test(link)) continue;
      await page.goto(link);
      for (const href of await page.$$eval("a, link[rel=alternate]", (all) => all.map((one) => one.href)))
        links.add(href);
      expect(await page.evaluate(() => [document.scripts.length, document.documentElement.scrollWidth]), link).toEqual([
        0, 320,
      ]);
    }
    // Eight terms with three files each, two indexes, two feeds, three posts and the home page.
    expect(links.size).toBe(32);

    await page.goto(`${site.url}/tags/`);
    expect(await page.locator(".badges a").allInnerTexts()).toEqual(
      expect.arrayContaining([`${HOSTILE}\n1`, "web\n3"]),
    );
    const colours = (selector) =>
      page.$eval(selector, (one) => ["color", "backgroundColor"].map((key) => getComputedStyle(one)[key]));
    const [[ink], [, paper]] = [await colours(".badges a"), await colours("body")];
    await page.focus(".badges a");
    expect(await colours(".badges a")).toEqual([paper, ink]);
    expect(Number(/\d+/.exec(paper)) > 128).toBe(colorScheme === "light");
  }
});

const LAYOUTS = {
  "_layouts/base.html":
    "---\ncolour: red\nshape: round\n---\n{% include head.html %}[{{ content }}]{{ layout.colour }} {{ layout.shape }}",
  "_layouts/tag.html":
    "---\nlayout: base\ncolour: blue\n---\n{{ page.tag }}{{ page.category }}:{{ page.posts | map: 'slug' | join }}",
  "_layouts/sub/category.html": "{{ page.category }} {{ page.url }} {{ site.categories[page.category][0].excerpt }}",
  "_includes/head.html": "{{ page.title }} of {{ site.title }}, {{ site.time | date: '%F' }} {{ site.tags.USA.size }}",
  "_posts/2020-01-01-a.md": post("tags: usa\ncategory: News", "*One*"),
  "_posts/2020-01-02-b.md": post("tags: USA"),
};

test("--layout renders the site's layout, parents and includes", async () => {
  const { read, again, warnings } = await build(LAYOUTS, { layout: "tag" });
  expect(warnings).toEqual([]);
  expect(read("tags/usa/index.html")).toBe("Tag: USA of Notes, 2020-01-02 2[USA:b a]blue round");
  expect(read("categories/news/index.html")).toContain("[News:a]");
  await again({ categoryLayout: "sub/category" });
  expect(read("categories/news/index.html")).toBe("News /categories/news/ <p><em>One</em></p>\n");
  expect(read("tags/usa/index.html")).toContain("<!doctype html>");
});

test.each(["absent", "child", "../_config"])(
  "the missing layout behind %s points to --stubs, and nothing is written",
  async (layout) => {
    const files = {
      ...LAYOUTS,
      "_config.yml": `${CONFIG}theme: minima`,
      "_layouts/child.html": post("layout: default"),
    };
    const { errors, source } = await build(files, { layout });
    expect(errors).toMatchObject([{ remedy: expect.stringMatching(/minima.*--stubs/) }]);
    expect(existsSync(join(source, "_site"))).toBe(false);
  },
);

test("a layout that passes its bounds is one error, and its pages stay as they were", async () => {
  const { source, again } = await build({ ...POSTS, "_layouts/a.html": "\n{% for i in (1..99999999) %}{% endfor %}" });
  const before = snapshot(source);
  expect((await again({ layout: "a" })).errors).toMatchObject([{ file: join(source, "_layouts/a.html"), line: 2 }]);
  expect(snapshot(source)).toEqual(before);
});

test("layouts in a circle end, and plugins' tags leave a usable head", async () => {
  const files = {
    ...POSTS,
    "_layouts/a.html": post("layout: b", "{% seo %}"),
    "_layouts/b.html": post("layout: a", "{{ content }}{% feed_meta %}"),
  };
  const { read, warnings } = await build(files, { layout: "a" });
  expect(read("tags/web/index.html")).toMatch(
    /^<title>Tag: web \| Notes<\/title>\n<link .*href="https:\/\/example.com\/feed.xml"/,
  );
  expect(warnings).toMatchObject([{ line: 4, cause: expect.stringContaining("seo") }]);
});

testWithJekyll("stubs build under jekyll --safe, and list the right posts", async () => {
  const list = (posts) => `{{ page.title }}={% for post in ${posts} %}{{ post.slug }};{% endfor %}`;
  const { source, tags, warnings } = await build(
    {
      "_layouts/tag.html": list("site.tags[page.tag]"),
      "_layouts/category.html": list("site.categories[page.category]"),
      "_posts/2020-01-01-a.md": post(`tags: [404, "yes", "a: #b", '"q"', C++, 中文, 🎉, "{{ x }}"]\ncategory: 2020`),
      "_posts/2020-01-02-b.md": post("tags: 中文 comma, last"),
    },
    { stubs: true },
  );
  expect(warnings).toEqual([]);
  expect(readFileSync(join(source, "tags/yes/index.html"), "utf8")).toBe(
    '---\nlayout: "tag"\ntag: "yes"\ntitle: "Tag: yes"\npermalink: "/tags/yes/"\n---\n',
  );
  await output(["jekyll", "build", "--safe"], { cwd: source });
  const built = (path) => readFileSync(join(source, "_site", path, "index.html"), "utf8");
  const posts = { 中文: "b;a;", comma: "b;", last: "b;" };
  expect(tags).toHaveLength(10);
  for (const { name, slug } of tags) expect(built(`tags/${slug}`)).toBe(`Tag: ${name}=${posts[name] ?? "a;"}`);
  expect([built("tags/c"), built("categories/2020")]).toEqual(["Tag: C++=a;", "Category: 2020=a;"]);
});

test("stubs name the spellings that Jekyll keeps apart, and go with their term", async () => {
  const { source, again, warnings } = await build(LAYOUTS, { dryRun: true, stubs: true, layout: "tag" });
  expect(warnings).toMatchObject([{ cause: expect.stringContaining('"USA" and "usa"') }]);
  const options = { stubs: true, layout: "tag", out: source };
  await again(options);
  const first = snapshot(source);
  expect(first["tags/usa/index.html"]).toContain('spellings: ["USA", "usa"]');
  expect(Object.keys(first)).toEqual(expect.arrayContaining(["feed.xml", "tags/index.html", "tags/usa/feed.json"]));
  expect((await again(options)).written).toEqual([]);
  rmSync(join(source, "_posts/2020-01-01-a.md"));
  await again(options);
  expect(existsSync(join(source, "categories"))).toBe(false);
});
