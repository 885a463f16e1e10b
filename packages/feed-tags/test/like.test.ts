import { join } from "node:path";
import { tempFolder } from "@tools/core/testing/folder";
import { expect, test } from "vitest";
import { readLikePage } from "../src/pages/like.ts";
import { page } from "./support/built-site.ts";

const SITE = { url: "https://example.com/blog/", title: "Notes" };
const CONTENT = {
  title: "Tag: web",
  url: "https://example.com/blog/tags/web/",
  html: "<p>The list</p>",
  feeds: [{ type: "application/atom+xml", title: "Atom", href: "/blog/tags/web/feed.xml" }],
};
const MAIN = "<main><h1 class=big>About</h1><p>My story.</p></main>";

function like(html, content = CONTENT, files = {}) {
  const warnings = [];
  const folder = tempFolder({ "about/index.html": html, ...files });
  return { html: readLikePage(folder, "about/index.html", SITE, warnings).render(content), warnings };
}

const about = (body = MAIN, head = "") => page(body, head, "About — Notes");

test("the list takes the place of the main content, under the theme's own heading", () => {
  const { html, warnings } = like(about(`<nav>Menu</nav>${MAIN}<footer>Foot</footer>`));
  expect(html).toContain(
    '<nav>Menu</nav><main><h1 class="big">Tag: web</h1><div class="feed-tags">\n<p>The list</p>\n</div></main><footer>Foot</footer>',
  );
  expect(html).toMatch(
    /^<!doctype html><html lang="en"><head><meta charset="utf-8">\n<title>Tag: web — Notes<\/title>/,
  );
  expect(warnings).toEqual([]);
});

test("nothing in the head describes the old page", () => {
  const head = `<link rel="canonical" href="/blog/about/"><link rel="alternate" hreflang="fr" href="/blog/fr/about/">
    <meta name="description" content="About me"><meta property="og:title" content="About"><meta name="twitter:title" content="About">
    <meta property="og:url" content="/blog/about/"><meta property="og:image" content="/about.png"><meta name="robots" content="noindex">
    <meta property="og:site_name" content="Notes"><script type="application/ld+json">{"@type":"AboutPage"}</script>`;
  const { html } = like(about(MAIN, head));
  expect(html).not.toMatch(/about|noindex/i);
  expect(html).toContain(`<link rel="canonical" href="${CONTENT.url}">`);
  expect(html).toContain(`<meta property="og:url" content="${CONTENT.url}">`);
  expect(html).toContain('<meta property="og:site_name" content="Notes">');
  expect(html).toContain('href="/blog/tags/web/feed.xml"');
  expect(JSON.parse(/ld\+json">(.*?)<\/script>/.exec(html)[1])).toMatchObject({ name: "Tag: web", url: CONTENT.url });
});

test("the site's picture for social sites stays", () => {
  const head = '<meta property="og:image" content="https://example.com/logo.png">';
  expect(like(about(MAIN, head), CONTENT, { "index.html": page("", head) }).html).toContain(head);
});

test("relative URLs lead where they led, and links to what has gone are dropped", () => {
  const head = '<link rel="stylesheet" href="../a.css?v=1"><style>a{background:url(b.png)}</style>';
  const nav =
    '<nav><a href="#top">Top</a><a href="./" class="link active" aria-current="page">Me</a><img srcset="c.png 2x"><ul><li><a href="#story">Story</a></li></ul></nav>';
  const { html } = like(about(`${nav}<main id="top"><h1>About</h1><h2 id="story">Story</h2><p>Text.</p></main>`, head));
  expect(html).toContain(
    '<link rel="stylesheet" href="/blog/a.css?v=1"><style>a{background:url(/blog/about/b.png)}</style>',
  );
  expect(html).toContain(
    '<nav><a href="#top">Top</a><a href="/blog/about/" class="link">Me</a><img srcset="/blog/about/c.png 2x"><ul></ul></nav>',
  );
});

test("a home page that only lists posts serves too", () => {
  const teaser = (name) => `<article><h2><a href="/blog/${name}/">${name}</a></h2><p>Words of ${name}.</p></article>`;
  const { html } = like(about(`<div><section>${teaser("beans")}${teaser("peas")}</section><aside>Links</aside></div>`));
  expect(html).toMatch(
    /<div><section><h1>Tag: web<\/h1><div class="feed-tags">[^/]*\/p>\n<\/div><\/section><aside>Links/,
  );
});

test("a title stays text everywhere", () => {
  const { html } = like(about(), { ...CONTENT, title: '</title></script>"$&<b>' });
  expect(html).not.toMatch(/<b>|<\/script>"/);
  expect(html).toContain('<h1 class="big">&lt;/title&gt;&lt;/script&gt;&quot;$&amp;&lt;b&gt;</h1>');
});

test("a minified page in a legacy encoding gives a page in UTF-8", () => {
  const { html } = like(
    Buffer.from(`<!doctype html><meta charset=latin1><title>About</title><nav>Caf\xe9</nav>${MAIN}`, "latin1"),
  );
  expect(html).toMatch(/^<!doctype html><head><meta charset="utf-8">.*<\/head><nav>Café<\/nav>/s);
  expect(html).not.toContain("latin1");
});

test.each([
  ["Next", MAIN, "<script>self.__next_f.push([1,'My story.'])</script>"],
  ["Gatsby", `<div id="___gatsby">${MAIN}</div>`, ""],
  ["SvelteKit", MAIN, "<script>__sveltekit_a={};import('./app.js')</script>"],
  ["Vue", `<div id="app">${MAIN}</div>`, '<script type="module" src="/app.js"></script>'],
])("a page that %s would hydrate loses the app's scripts, with a warning", (_, body, script) => {
  const head = '<script>setColours()</script><link rel="modulepreload" href="/app.js"><script src="/app.js"></script>';
  const { html, warnings } = like(about(body + script, head));
  expect(html).not.toMatch(/app\.js|My story/);
  expect(html).toContain("<script>setColours()</script>");
  expect(warnings).toMatchObject([{ cause: expect.stringMatching(/scripts/) }]);
});

test("any other page keeps its scripts", () => {
  const { html, warnings } = like(about(`<div id="app">${MAIN}</div><script src="menu.js"></script>`));
  expect(html).toContain('<script src="/blog/about/menu.js"></script>');
  expect(warnings).toEqual([]);
});

test("the page may be named by its URL, or as a shell completes it", () => {
  const folder = tempFolder({ "about/index.html": about() });
  for (const given of ["about", "/about/", "./about/index.html", join(folder, "about/index.html")])
    expect(readLikePage(folder, given, SITE, []).render(CONTENT)).toContain("The list");
});

test.each([
  ["missing", {}, /no such page/],
  ["a redirect", { "a.html": about(MAIN, '<meta http-equiv="refresh" content="0;url=/">') }, /redirects/],
  ["one of ours", { "a.html": about(MAIN, '<meta name="generator" content="feed-tags">') }, /feed-tags wrote/],
  ["an empty shell", { "a.html": about('<div id="root"></div>') }, /no main content/],
  ["a style sheet", { "a.html": "a { color: red }" }, /no main content/],
])("a page that is %s is refused", (_, files, cause) => {
  expect(() => readLikePage(tempFolder(files), "a.html", SITE, [])).toThrow(cause);
});
