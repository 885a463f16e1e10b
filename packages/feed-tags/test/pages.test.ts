import { existsSync } from "node:fs";
import { join } from "node:path";
import { launchChromium, serveFolder } from "@tools/core/testing/browser";
import { snapshot } from "@tools/core/testing/folder";
import { testWith } from "@tools/core/testing/judges";
import { expect, onTestFinished, test } from "vitest";
import { build, CONFIG, post } from "./support/blog.ts";
import { output } from "./support/judges.ts";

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

const FIVE = Object.fromEntries([1, 2, 3, 4, 5].map((day) => [`_posts/2020-01-0${day}-p${day}.md`, post("tags: web")]));
const listed = (html) => [...html.matchAll(/\/p(\d)\.html/g)].map(([, day]) => day).join("");
const linked = (html, rel) => new RegExp(`<a rel="${rel}" href="(.*?)"`).exec(html)?.[1];

test("--page-size splits a term's page, and links each part to its neighbours", async () => {
  const { read, again, source } = await build(FIVE, { pageSize: 2, base: "/blog" });
  const pages = ["", "page/2/", "page/3/"].map((below) => read(`tags/web/${below}index.html`));
  expect(pages.map((html) => [listed(html), linked(html, "prev"), linked(html, "next")])).toEqual([
    ["54", undefined, "/blog/tags/web/page/2/"],
    ["32", "/blog/tags/web/", "/blog/tags/web/page/3/"],
    ["1", "/blog/tags/web/page/2/", undefined],
  ]);
  expect(pages[1]).toContain('<link rel="canonical" href="https://example.com/blog/tags/web/page/2/">');
  expect(pages[1]).toContain("<title>Tag: web, page 2 | Notes</title>");
  expect((await again({ noPages: true, base: "/blog" })).removed).toEqual([]);
  await again({ pageSize: 5 });
  expect(existsSync(join(source, "_site/tags/web/page"))).toBe(false);
});

test("a term whose first page is the site's own gets no later pages", async () => {
  const { source } = await build({ ...FIVE, "_site/tags/web/index.html": "theirs" }, { pageSize: 2 });
  expect(existsSync(join(source, "_site/tags/web/page"))).toBe(false);
});

test.each([
  ["gets links that it lacks", "", '<a rel="next" href="/tags/web/page/3/">Older →</a></p></main>'],
  ["can make its own links", "{{ paginator.page }}>{{ paginator.next_page_path }}", "2>/tags/web/page/3/</main>"],
])("under --page-size a layout %s", async (_, links, end) => {
  const layout = `<main>{% for post in page.posts %}{{ post.url }}{% endfor %}${links}</main>`;
  const { read } = await build({ ...FIVE, "_layouts/tag.html": layout }, { pageSize: 2, layout: "tag" });
  const page = read("tags/web/page/2/index.html");
  expect([listed(page), page.slice(-end.length)]).toEqual(["32", end]);
});

test("a layout that lists site.tags is not split, and says so", async () => {
  const layout = "{% for post in site.tags[page.tag] %}{{ post.url }}{% endfor %}";
  const { read, warnings } = await build({ ...FIVE, "_layouts/tag.html": layout }, { pageSize: 2, layout: "tag" });
  expect(listed(read("tags/web/index.html"))).toBe("54321");
  expect(warnings).toMatchObject([{ cause: expect.stringContaining("--page-size has no effect") }]);
});
