import { join } from "node:path";
import { tempFolder } from "@tools/core/testing/folder";
import { describe, expect, test } from "vitest";
import { readPageBody } from "../src/built-site/page-body.ts";
import { readBuiltSite } from "../src/built-site/site.ts";
import { article, page, readPost, readSite } from "./support/built-site.ts";

const meta = (property, content) => `<meta property="${property}" content="${content}">`;
const jsonLd = (data) => `<script type="application/ld+json">${JSON.stringify(data)}</script>`;
const canonical = (url) => `<link rel="canonical" href="${url}">`;
const TIME = '<time datetime="2024-03-09">9 March</time>';
const BEANS = { "posts/beans/index.html": article() };

describe("which pages are posts", () => {
  test.each([
    [
      "a list of linked headings",
      `<h1>Notes</h1><article><h2><a href="/posts/beans/">Beans</a></h2>${TIME}<p>Text.</p></article>`,
    ],
    [
      "a list with the whole of one post",
      `<article><h1><a href="/posts/beans/">Beans</a></h1>${TIME}<div class="post-content"><p>Text.</p></div></article>`,
    ],
    [
      "a list of one item",
      `<h1>More</h1><p>All that I wrote.</p><ul><li>${TIME} <a href="/posts/beans/">Beans</a></li></ul>`,
    ],
    [
      "a list of links around cards",
      `<h1>More</h1><a href="/posts/beans/"><img src="/a.png"><h4>Beans</h4><p>${TIME}</p></a>`,
    ],
    [
      "a list of cards under empty links",
      `<h1>More</h1><article><h2>Beans</h2><p>Text.</p><footer>${TIME}</footer><a href="/posts/beans/"></a></article>`,
    ],
    ["a list with no wrappers", `<h1>More</h1><h2><a href="/posts/beans/">Beans</a></h2><p>${TIME}</p><p>Text.</p>`],
    [
      "a list of plain lines",
      `<h1>More</h1><p>All that I wrote.</p>${`<div>${TIME} <a href="/posts/beans/">Beans</a></div>`.repeat(2)}`,
    ],
    ["a page with no date", "<article><h1>More</h1><p>Text.</p></article>"],
    [
      "a page with a date in a sentence",
      `<article><h1>More</h1><p>I first put a spade in this ground on ${TIME}, in the rain.</p></article>`,
    ],
    [
      "a manual's page with its last change",
      `<article><h1>More</h1><p>Text.</p><footer>Last updated: ${TIME}</footer></article>`,
    ],
    [
      "a manual's page with dates in its examples",
      '<h1>More</h1><pre><span class="date">2024-03-09</span></pre><table><tr><td>2024-03-09</table>',
    ],
    [
      "a bibliography",
      `<h1>More</h1><p>${"Words. ".repeat(50)}</p><div><i>A book</i> <span class="pubdate">29 November 1998</span></div>`,
    ],
    ["a program's version", "<h1>More</h1><div>version 1.2, March 9th, 2024</div><p>Text.</p>"],
    ["release notes", "<h1>More</h1><p><b>Release date:</b> 2024-03-09</p><p>Text.</p>"],
  ])("%s is none", async (_, body) => {
    const list = page(`<main>${body}</main>`, "", "More | Notes");
    const home = page('<main><a href="/more/">More</a></main>');
    expect((await readSite({ ...BEANS, "more/index.html": list, "index.html": home })).paths).toEqual(
      Object.keys(BEANS),
    );
  });

  test.each([
    ["the home page", "index.html", article()],
    ["a tag's page", "tags/web/index.html", article()],
    ["a later page of a list", "page/2/index.html", article()],

    ["the index of the posts' folder", "posts/index.html", article()],
    [
      "a year's archive that jekyll-seo-tag calls a post",
      "2024/index.html",
      article({ date: "", head: meta("og:type", "article") + meta("article:published_time", "2024-01-01") }),
    ],
    ["a dated About page", "about/index.html", article({ title: "About" })],
    ["a dated page of documentation", "docs/setup/index.html", article({ title: "Setup" })],
    [
      "a redirect",
      "old/beans/index.html",
      article({ head: '<meta http-equiv="refresh" content="0; url=/posts/beans/">' }),
    ],
    ["a copy with a canonical link", "amp/beans/index.html", article({ head: canonical("/posts/beans/") })],
    [
      "an unlisted page that search engines must skip",
      "posts/draft/index.html",
      article({ head: '<meta name="robots" content="noindex">' }),
    ],
    ["a page of ours", "x/y/index.html", article({ head: '<meta name="generator" content="feed-tags">' })],
    [
      "a page in the year 1, as Hugo dates those that have no date",
      "posts/x/index.html",
      article({ date: "0001-01-01T00:00:00Z" }),
    ],
    ["a page in node_modules", "node_modules/a/b.html", article()],
  ])("%s is none", async (_, path, html) => {
    expect((await readSite({ ...BEANS, [path]: html })).paths).toEqual(Object.keys(BEANS));
  });

  test("a manual's pages, which its menu names and which do not show their dates, are none", async () => {
    const head = meta("og:type", "article") + meta("article:published_time", "2024-03-09");
    const link = '<a href="/functions/sort/">sort</a>';
    const files = {
      "index.html": page(`<nav>${link}</nav><main>${link}</main>`),
      "functions/sort/index.html": article({ date: "", head }),
    };
    expect((await readSite(files)).paths).toEqual([]);
  });

  test("pages that have only the time of the build are none", async () => {
    const head = meta("og:type", "article") + meta("article:published_time", "2025-01-02T03:04:05Z");
    const files = { "guide/a.html": article({ date: "", head }), "guide/b.html": article({ date: "", head }) };
    expect((await readSite({ ...BEANS, ...files })).paths).toEqual(Object.keys(BEANS));
  });

  test("where posts say that they are articles, a page that says otherwise is none", async () => {
    const files = {
      "beans.html": article({ head: meta("og:type", "article") }),
      "garden.html": article({ head: meta("og:type", "website") }),
    };
    expect((await readSite(files)).paths).toEqual(["beans.html"]);
  });

  test("a post may have a list's path, another site's canonical link, or no text", async () => {
    const files = {
      "archives/2019/index.html": article({
        head: meta("og:type", "article") + meta("article:published_time", "2024-03-09"),
      }),
      "posts/1984.html": article(),
      "posts/empty.html": article({ text: "" }),
      "posts/guest.html": article({ head: canonical("https://other.example/guest") }),
    };
    const { posts } = await readSite(files);
    const urls = ["archives/2019/", "posts/1984.html", "posts/empty.html", "posts/guest.html"].map(
      (path) => `https://example.com/${path}`,
    );
    expect(posts.map(({ url }) => url)).toEqual(urls);
  });

  test("a post that a link also leads to counts once", async () => {
    expect((await readSite({ ...BEANS, blog: { link: "posts" } })).paths).toEqual(Object.keys(BEANS));
  });

  test("beside a folder of posts, a dated page that no list names is none", async () => {
    const files = { ...BEANS, "posts/peas.html": article(), "thanks.html": article({ title: "Thanks" }) };
    expect((await readSite(files)).paths).toEqual(["posts/beans/index.html", "posts/peas.html"]);
  });

  test("the files of the record are not read", async () => {
    const site = await readSite({ ...BEANS, "x/y.html": article() }, { ownFiles: new Set(["x/y.html"]) });
    expect(site.paths).toEqual(Object.keys(BEANS));
  });

  test("the project around a built site is an error that names the site", async () => {
    const { errors, folder } = await readSite({
      "_config.yml": "",
      "_site/index.html": page(""),
      "_site/a/b.html": article(),
    });
    expect(errors).toMatchObject([{ remedy: `Give --site ${join(folder, "_site")} instead.` }]);
  });

  test("a mistyped date gets a warning, and so does a page with none among posts", async () => {
    const undated = article({ date: "" });
    const files = {
      ...BEANS,
      "posts/b.html": article(),
      "posts/c.html": undated,
      "d.html": undated,
      "e.html": article({ date: "2024-13-45" }),
    };
    const { warnings, folder } = await readSite(files);
    expect(warnings).toMatchObject([
      { file: join(folder, "e.html"), cause: 'is left out: "2024-13-45" is not a date' },
      { file: join(folder, "posts/c.html"), cause: "is left out: it has no date" },
    ]);
  });

  test("finding none is an error that says what was looked for", async () => {
    const { errors } = await readSite({ "a.html": page("<p>Text.</p>") }, { url: undefined });
    expect(errors).toMatchObject([
      { cause: expect.stringMatching(/no posts in the 1 page: .*one article.*JSON-LD.*<time>/) },
    ]);
    expect((await readSite({ "a.md": "" })).errors[0].remedy).toMatch(/Build the site first/);
  });
});

describe("dates", () => {
  test.each([
    ["2024-03-09T10:30:00.123+01:00", "2024-03-09T10:30:00+01:00"],
    ["2024-03-09 10:30:00 -0500 EST", "2024-03-09T10:30:00-05:00"],
    ["2024-03-09 10:30", "2024-03-09T10:30:00+00:00"],
    ["Sat, 09 Mar 2024 10:30:00 PST", "2024-03-09T10:30:00-08:00"],
    ["Sat Mar 09 2024 10:30:00 GMT+0530 (India Standard Time)", "2024-03-09T10:30:00+05:30"],
    ["March 9th, 2024 at 1:05 pm", "2024-03-09T13:05:00+00:00"],
    ["2024年3月9日", "2024-03-09T00:00:00+00:00"],
    ["09.03.2024", "2024-03-09T00:00:00+00:00"],
    ["1709976600", "2024-03-09T09:30:00+00:00"],
  ])("%s keeps its own offset, or is in UTC", async (date, expected) => {
    expect((await readPost(article({ date }))).date).toBe(expected);
  });

  test.each([
    ["en-US", "03/09/2024"],
    ["en-GB", "09/03/2024"],
    ["fr", "9 mars 2024"],
    ["es", "9 de marzo de 2024"],
    ["ru", "9 марта 2024"],
  ])("in %s, %s is in March", async (language, text) => {
    const html = `<html lang="${language}"><article><h1>Beans</h1><time>${text}</time><p>Text.</p></article>`;
    expect((await readPost(html)).date).toBe("2024-03-09T00:00:00+00:00");
  });

  test("a date of change is told from the post's own, whichever comes first", async () => {
    const dates = `<p>Updated <time datetime="2024-07-03"></time></p><p>Posted ${TIME}</p>`;
    const { date, updated } = await readPost(page(`<article><h1>Beans</h1>${dates}<p>Text.</p></article>`));
    expect([date, updated]).toEqual(["2024-03-09T00:00:00+00:00", "2024-07-03T00:00:00+00:00"]);
  });

  test("with none on the page, the path's counts", async () => {
    const { posts } = await readSite({ "2024/03/09/beans.html": article({ date: "" }) });
    expect(posts[0].date.toRfc3339()).toBe("2024-03-09T00:00:00+00:00");
  });
});

describe("a post's details", () => {
  test("come from a JSON-LD graph", async () => {
    const post = {
      "@type": ["BlogPosting"],
      datePublished: "2024-03-09T10:30:00+01:00",
      description: "Sow &amp; reap",
      image: { url: "cover.png" },
      keywords: "garden, C++",
      articleSection: "Food",
      author: [{ "@id": "#ann" }, "Bo"],
    };
    const head = jsonLd({ "@graph": [post, { "@id": "#ann", name: "Ann", url: "/ann/" }] });
    expect(await readPost(article({ date: "", head }))).toMatchObject({
      date: "2024-03-09T10:30:00+01:00",
      summary: "Sow & reap",
      image: "https://example.com/posts/beans/cover.png",
      tags: ["garden", "C++"],
      categories: ["Food"],
      authors: [{ name: "Ann", url: "https://example.com/ann/" }, { name: "Bo" }],
    });
  });

  test("come from JSON-LD that a theme and a plugin both write", async () => {
    const head =
      jsonLd({ "@type": "Article", headline: "Beans" }) +
      jsonLd({ "@type": "BlogPosting", headline: "Beans", datePublished: "2024-03-09" });
    expect((await readPost(article({ date: "", head }))).date).toBe("2024-03-09T00:00:00+00:00");
  });

  test("survive JSON-LD that is broken or of another shape", async () => {
    const head = `<script type="application/ld+json">{,</script>${jsonLd([null, 1, { "@type": "Article", author: 5, image: [[]], keywords: {} }])}`;
    expect(await readPost(article({ head }))).toMatchObject({ title: "Beans", tags: [], authors: [] });
  });

  test("leave out the site's description, picture, keywords and tag cloud", async () => {
    const head = `<meta name="description" content="A site">${meta("og:image", "/logo.png")}${jsonLd({ "@type": "Article", keywords: "blog" })}`;
    const cloud = '<div><a href="/tags/a/">a</a> <a href="/tags/b/">b</a></div></body>';
    const files = ["a", "b", "c"].map((name) => [`posts/${name}.html`, article({ head }).replace("</body>", cloud)]);
    const { posts, description } = await readSite({ ...Object.fromEntries(files), "index.html": page(cloud, head) });
    expect(description).toBe("A site");
    expect(posts).toMatchObject(Array(3).fill({ summary: undefined, image: undefined, tags: [] }));
  });

  test("have each tag once, without a theme's marks, and no other site's tags", async () => {
    const links =
      '<a href="/tags/open-source/">#open-source</a><a href="/tags/c/">C# <sup>3</sup></a><a href="/tags/2024/">2024</a>';
    const after = `<footer>${links}<a href="https://other.example/tags/x/">x</a></footer>`;
    expect((await readPost(article({ head: meta("article:tag", "Open Source"), after }))).tags).toEqual([
      "Open Source",
      "C#",
      "2024",
    ]);
  });

  test("include where the theme's links to its tags lead", async () => {
    const after = '<a rel="tag" href="/tags/cafe/">café</a> <a rel="tag" href="/tags/#web">web</a>';
    expect((await readSite({ "a.html": article({ after }) })).termLinks).toEqual([
      { kind: "tag", name: "café", path: "tags/cafe" },
    ]);
  });

  test("take the site's name off a title that only <title> has", async () => {
    const files = ["Beans - a guide", "Peas"].map((title, index) => [
      `p/${index}.html`,
      page(`<article>${TIME}<p>Text.</p></article>`, "", `${title} - Notes`),
    ]);
    const { posts, title } = await readSite(Object.fromEntries(files));
    expect([title, ...posts.map((post) => post.title)]).toEqual(["Notes", "Beans - a guide", "Peas"]);
  });
});

describe("the site's address", () => {
  const addressOf = async (head, options, files = {}) => {
    const text = '<p><a href="/blog/x/">x</a></p>';
    const site = await readSite({ "a b/é.html": article({ head, text }), ...files }, { url: undefined, ...options });
    return [site.url + site.baseurl, site.posts[0].url, /href="(.*?)"/.exec(site.body(site.posts[0]))[1]];
  };
  const CANONICAL = canonical("https://built.example/blog/a%20b/%C3%A9");

  test.each([
    ["a canonical link", CANONICAL, {}, "https://built.example/blog", ""],
    [
      "a URL with no path, which keeps the base",
      CANONICAL,
      { url: "https://new.example" },
      "https://new.example/blog",
      "",
    ],
    ["a URL with a path", CANONICAL, { url: "https://new.example/notes/" }, "https://new.example/notes", ""],
    ["a base alone", CANONICAL, { baseurl: "/" }, "https://built.example", ""],
    [
      "the feed's link",
      '<link rel="alternate" type="application/rss+xml" href="https://built.example/blog/rss.xml">',
      {},
      "https://built.example/blog",
      ".html",
    ],
    [
      "a URL and the links to its files",
      '<link rel="stylesheet" href="/blog/a.css"><script src="/blog/a.js"></script>',
      { url: "https://new.example" },
      "https://new.example/blog",
      ".html",
    ],
  ])("comes from %s", async (_, head, options, root, ending) => {
    const files = { "rss.xml": "", "a.css": "", "a.js": "" };
    expect(await addressOf(head, options, files)).toEqual([root, `${root}/a%20b/%C3%A9${ending}`, `${root}/x/`]);
  });

  test("is asked for if no page has it", async () => {
    await expect(addressOf("")).rejects.toThrow(/URL is not known.*--site-url/);
  });

  test("gets a warning if it is a development server's", async () => {
    const { warnings } = await readSite(
      { "a.html": article({ head: canonical("http://localhost:1313/a.html") }) },
      { url: undefined },
    );
    expect(warnings).toMatchObject([{ cause: "was built for http://localhost:1313" }]);
  });
});

describe("the flags that settle a guess", () => {
  const odd = (extra = "") =>
    page(
      `<h1>Beans</h1><div id="a"><p>Buy now, and buy often.</p></div><div id="b"><p>Text.</p></div><i>Sown 9 March 2024</i><u>web, rust</u>${extra}`,
    );

  test("select the content, the date and the tags", async () => {
    const options = { selectContent: "h1 ~ #b", selectDate: "body > i", selectTags: "u" };
    expect(await readPost(odd('<a rel="tag" href="/tags/no/">no</a>'), options)).toMatchObject({
      body: "<p>Text.</p>",
      date: "2024-03-09T00:00:00+00:00",
      tags: ["web", "rust"],
    });
  });

  test("--posts-at takes a page that a guess leaves out, no list, and warns of one with no date", async () => {
    const files = {
      ...BEANS,
      "docs/a/index.html": article(),
      "docs/page/2/index.html": article(),
      "docs/b.html": article({ date: "" }),
    };
    const { paths, warnings, folder } = await readSite(files, { postsAt: ["docs/**"] });
    expect(paths).toEqual(["docs/a/index.html"]);
    expect(warnings).toMatchObject([{ file: join(folder, "docs/b.html"), cause: expect.stringMatching(/no date/) }]);
  });

  test("--posts-at may start with the site's folder, as a shell completes it", async () => {
    const folder = tempFolder({ ...BEANS, "notes/a.html": article() });
    const options = { url: "https://example.com", postsAt: [`${folder}/notes/**`] };
    const { posts } = await readBuiltSite(folder, options, { errors: [], warnings: [] });
    expect(posts.map(({ path }) => path)).toEqual(["notes/a.html"]);
  });

  test("a post that --select-content misses is named", async () => {
    const files = { ...BEANS, "posts/b.html": article({ text: "<div id=b>Text.</div>" }) };
    const { paths, warnings } = await readSite(files, { selectContent: "#b" });
    expect(paths).toEqual(["posts/b.html"]);
    expect(warnings).toMatchObject([
      { file: expect.stringContaining("beans"), cause: expect.stringMatching(/--select-content/) },
    ]);
  });

  test("a --select-tags that matches nothing gets a warning", async () => {
    expect((await readSite(BEANS, { selectTags: ".none" })).warnings).toMatchObject([
      { cause: expect.stringMatching(/--select-tags/) },
    ]);
  });

  test.each(["", "a[", "p:nonsense"])('"%s" is no selector', async (selectDate) => {
    await expect(readSite(BEANS, { selectDate })).rejects.toMatchObject({ name: "UsageError" });
  });
});

describe("the body of one page", () => {
  const html = article({ date: "", text: '<p><img src="a.png"></p>' });

  test.each([
    ["a b/index.html", "/a%20b/", "a%20b/a.png"],
    ["x/a.html", "/x/a.html", "x/a.png"],
    ["x/a.html", "/x/a", "x/a.png"],
  ])("%s is found by %s, though it has no date", (file, path, image) => {
    const body = readPageBody(tempFolder({ [file]: html }), path, `https://example.com/blog${path}`);
    expect(body).toBe(`<p><img src="https://example.com/blog/${image}"></p>`);
  });

  test("is nothing for a page that is missing or outside the site", () => {
    const folder = join(tempFolder({ "secret.html": html, "site/index.html": html }), "site");
    for (const path of ["/b/", "/%2e%2e/secret.html"])
      expect(readPageBody(folder, path, "https://example.com/b/")).toBeUndefined();
  });
});
