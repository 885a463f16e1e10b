import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { snapshot, tempFolder } from "@tools/core/testing/folder";
import { expect, test } from "vitest";
import { build, CONFIG, post } from "./support/blog.ts";
import { output, testWithJekyll } from "./support/judges.ts";

const SPELLINGS = {
  "_layouts/tag.html": "{{ site.tags[page.tag] | size }}",
  "_posts/2020-01-01-a.md": post("tags: usa\ncategory: News"),
  "_posts/2020-01-02-b.md": post("tags: USA"),
};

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
    '---\nlayout: "tag"\ntype: "tag"\ntag: "yes"\ntaxonomy: "yes"\ntitle: "Tag: yes"\npermalink: "/tags/yes/"\n---\n',
  );
  await output(["jekyll", "build", "--safe"], { cwd: source });
  const built = (path) => readFileSync(join(source, "_site", path, "index.html"), "utf8");
  const posts = { 中文: "b;a;", comma: "b;", last: "b;" };
  expect(tags).toHaveLength(10);
  for (const { name, slug } of tags) expect(built(`tags/${slug}`)).toBe(`Tag: ${name}=${posts[name] ?? "a;"}`);
  expect([built("tags/c"), built("categories/2020")]).toEqual(["Tag: C++=a;", "Category: 2020=a;"]);
});

test("stubs name the spellings that Jekyll keeps apart, and go with their term", async () => {
  const { source, again, warnings } = await build(SPELLINGS, { dryRun: true, stubs: true, layout: "tag" });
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

const POSTS = {
  "_posts/2024-03-09-beans.md": post("title: Beans & {{ peas }}\ntags: [soil, seed]\ndescription: Tall"),
  "_posts/2024-03-10-kale.md": post("title: Kale\ntags: [soil, Seed]"),
};
const KALE = 'href="/2024/03/10/kale.html"';
const BEANS = 'href="/2024/03/09/beans.html"';

/** Installs a theme gem in a new folder, and returns the environment in which Ruby finds it. */
function themeGem(name, layouts) {
  const spec = `Gem::Specification.new { |s| s.name = "${name}"; s.version = "1.0"; s.summary = "A theme" }`;
  const files = Object.entries(layouts).map(([layout, text]) => [`gems/${name}-1.0/_layouts/${layout}.html`, text]);
  return { GEM_HOME: tempFolder({ [`specifications/${name}-1.0.gemspec`]: spec, ...Object.fromEntries(files) }) };
}

/** Writes stubs, has Jekyll build them, and reads what it built. */
async function throughJekyll(files, options = {}, env = {}) {
  const blog = await build({ ...POSTS, ...files }, { stubs: true, ...options });
  await output(["jekyll", "build"], { cwd: blog.source, env });
  return blog;
}

testWithJekyll("under minima, stubs list their posts in the theme's frame, and stay out of its menu", async () => {
  const files = { "_config.yml": `${CONFIG}theme: minima`, "about.md": post("title: About\nlayout: page") };
  for (const options of [{}, { layout: "page" }]) {
    const { read, warnings } = await throughJekyll(files, options);
    expect(warnings).toEqual([]);
    const page = read("tags/soil/index.html");
    expect(page).toMatch(new RegExp(`site-header.*<h1>Tag: soil</h1>.*${KALE}.*${BEANS}>Beans &amp; {{ peas }}<`, "s"));
    expect(read("tags/seed/index.html")).toMatch(new RegExp(`${KALE}.*${BEANS}`, "s"));
    expect(read("about.html").match(/(?<=class="page-link"[^>]*>)[^<]*/g)).toEqual(["About"]);
  }
});

test("stubs have a title once minima's menu is set by hand", async () => {
  const { source } = await build(
    { ...POSTS, "_config.yml": `${CONFIG}theme: minima\nheader_pages: [a.md]` },
    { stubs: true },
  );
  expect(readFileSync(join(source, "tags/soil/index.html"), "utf8")).toContain('title: "Tag: soil"');
});

const linksTo = (posts) =>
  `{% for post in ${posts} %}<a href="{{ post.url }}">{{ post.date | date: "%-d %B" }}</a>{% endfor %}`;
const HEADING = "<h1>{{ page.title }}</h1>";
const ARCHIVES = "jekyll-archives: {enabled: [tags], layouts: {tag: tag}, permalinks: {tag: /tags/:name/}}";

// Each gem has only what decides how the real theme finds a tag's posts.
for (const [theme, config, layouts, heading] of [
  [
    "minimal-mistakes-jekyll",
    "",
    { tag: `${HEADING}{{ content }}${linksTo("site.tags[page.taxonomy]")}` },
    "Tag: soil",
  ],
  ["jekyll-theme-chirpy", ARCHIVES, { tag: HEADING + linksTo("page.posts") }, "soil"],
  ["beautiful-jekyll-theme", "", { page: `${HEADING}{{ content }}` }, "Tag: soil"],
  ["unheard-of", "", { default: "<main>{{ content }}</main>" }, "Tag: soil"],
]) {
  testWithJekyll(`under the gem ${theme}, a stub lists each post once`, async () => {
    const files = { "_config.yml": `${CONFIG}theme: ${theme}\n${config}` };
    const { read, warnings } = await throughJekyll(files, {}, themeGem(theme, layouts));
    const page = read("tags/soil/index.html");
    expect(page.match(/<h1>.*?<\/h1>|href="[^"]*"/g)).toEqual([`<h1>${heading}</h1>`, KALE, BEANS]);
    expect(page).toMatch(/>10 Mar/);
    expect(warnings.some(({ cause }) => cause.includes("cannot be read"))).toBe(theme === "unheard-of");
  });
}

testWithJekyll(
  "a layout in the source finds posts by page.taxonomy or page.posts, with the keys that it uses",
  async () => {
    const layout = `{{ site.tags[page.taxonomy] | size }}|{% for p in page.posts %}{{ p.title }}:{{ p.description }};{% endfor %}`;
    const { read } = await throughJekyll({ "_layouts/tag.html": layout });
    expect(read("tags/soil/index.html")).toBe("2|Kale:;Beans & {{ peas }}:Tall;");
  },
);

testWithJekyll("stubs with a body of their own follow --page-size, and cover years", async () => {
  const { read } = await throughJekyll(
    { "_config.yml": `${CONFIG}jekyll-archives: {enabled: [year]}` },
    { pageSize: 1 },
  );
  expect(read("tags/soil/index.html").match(/href="[^"]*"/g)).toEqual([KALE, 'href="/tags/soil/page/2/"']);
  expect(read("2024/page/2/index.html").match(/href="[^"]*"/g)).toEqual([BEANS, 'href="/2024/"']);
});

test("what goes into the source yields to a page that has its URL", async () => {
  const { source, again } = await build({
    ...POSTS,
    "_config.yml": `${CONFIG}collections: {tabs: {output: true, permalink: /:title/}}`,
    "_tabs/tags.md": post(""),
    "topics/soil.md": post("permalink: /tags/soil/"),
    "assets/feed.xml": post("permalink: /feed.xml"),
  });
  const options = { stubs: true, outDir: source };
  const { warnings } = await again(options);
  const present = ["tags/index.html", "tags/soil/index.html", "feed.xml", "tags/seed/index.html", "tags/soil/feed.xml"];
  expect(present.map((path) => existsSync(join(source, path)))).toEqual([false, false, false, true, true]);
  expect(warnings).toMatchObject([{ file: join(source, "assets/feed.xml") }]);
  expect(await again(options)).toMatchObject({ written: [], removed: [] });
});
