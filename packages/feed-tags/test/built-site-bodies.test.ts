import { describe, expect, test } from "vitest";
import { article, readPost } from "./support/built-site.ts";

const bodyOf = async (text) => (await readPost(article({ text }))).body;
const AT = "https://example.com/posts/beans";

describe("line numbers are left out", () => {
  const CODE = "x = 1\n2\n";
  test.each([
    [
      "Rouge's table",
      `<pre><code><table class="rouge-table"><tbody><tr><td class="rouge-gutter gl"><pre class="lineno">1\n2\n</pre></td><td class="rouge-code"><pre>${CODE}</pre></td></tr></tbody></table></code></pre>`,
      `<pre><code>${CODE}</code></pre>`,
    ],
    [
      "Chroma's table, which has no classes",
      `<table style="border:0"><tr><td><pre><code><span>1\n</span><span>2\n</span></code></pre></td><td><pre><code>${CODE}</code></pre></td></tr></table>`,
      `<pre><code>${CODE}</code></pre>`,
    ],
    [
      "Chroma's spans",
      '<pre><span style="user-select:none">1</span><span>x</span>\n<span class="ln">2</span><span class="mi">2</span></pre>',
      '<pre><span>x</span>\n<span class="mi">2</span></pre>',
    ],
    [
      "Pygments' table",
      `<table class="highlighttable"><tr><td class="linenos"><div><pre>1\n2</pre></div></td><td class="code"><div><pre>${CODE}</pre></div></td></tr></table>`,
      `<div><pre>${CODE}</pre></div>`,
    ],
    [
      "Prism's rows",
      `<pre class="line-numbers"><code>${CODE}</code><span class="line-numbers-rows"><span></span></span></pre>`,
      `<pre class="line-numbers"><code>${CODE}</code></pre>`,
    ],
  ])("of %s", async (_, html, expected) => {
    expect(await bodyOf(html)).toBe(expected);
  });

  test("and a table of figures stays", async () => {
    const table = "<table><tbody><tr><td>1</td><td>Dig</td></tr></tbody></table>";
    expect(await bodyOf(table)).toBe(table);
  });
});

test.each([
  [
    "a lazy image gets its source",
    '<img src="data:image/gif;base64,R0" data-src="a.png" data-srcset="a.png 1x, /b.png 2x">',
    `<img src="${AT}/a.png" srcset="${AT}/a.png 1x, https://example.com/b.png 2x">`,
  ],
  [
    "an image and its <noscript> twin are one",
    '<img data-src="a.png"><noscript><img src="a.png" alt="A"></noscript>',
    `<img src="${AT}/a.png" alt="A">`,
  ],
  [
    "an image that only <noscript> has is kept",
    '<span></span><noscript><img src="a.png"></noscript>',
    `<span></span><img src="${AT}/a.png">`,
  ],
  [
    "links, posters and backgrounds are absolute",
    '<a href="#fn">1</a><video poster="../p.png" style="background:url(b.png)"></video>',
    `<a href="${AT}/#fn">1</a><video poster="https://example.com/posts/p.png" style="background:url(${AT}/b.png)"></video>`,
  ],
  [
    "a drawing keeps its own references and its case",
    '<svg viewBox="0 0 1 1"><use href="#a"/></svg>',
    '<svg viewBox="0 0 1 1"><use href="#a"/></svg>',
  ],
  [
    "scripts, handlers and copy buttons go",
    '<p onclick="a()">A<script>a("</p>")</script><a href="javascript:a()">B</a></p><pre><button>Copy</button>x</pre>',
    "<p>A<a>B</a></p><pre>x</pre>",
  ],
  ["a formula in a script stays", '<p><script type="math/tex">a<b</script></p>', "<p>\\(a&lt;b\\)</p>"],
  ["a heading loses its anchor", '<h2 id="a">A<a hidden class="anchor" href="#a">#</a></h2>', '<h2 id="a">A</h2>'],
  [
    "an author's aside and form of address stay",
    "<aside>A</aside><p>B</p><address>C</address>",
    "<aside>A</aside><p>B</p><address>C</address>",
  ],
  [
    "an embedded video stays",
    '<p>A</p><iframe src="//video.example/1"></iframe>',
    '<p>A</p><iframe src="https://video.example/1"></iframe>',
  ],
  [
    "text stays text",
    '<p title="&quot;>">&lt;script&gt; &amp;lt; a < b</p><textarea>&lt;/textarea&gt;</textarea>',
    '<p title="&quot;&gt;">&lt;script&gt; &amp;lt; a &lt; b</p><textarea>&lt;/textarea&gt;</textarea>',
  ],
  [
    "end tags that a minifier left out come back",
    "<ul><li><p>a<li><p>b<ol><li>c</ol></ul><table><thead><tr><th>d<tbody><tr><td><p>e<th>f<tr><td>g</table><dl><dt>h<dd><p>i<dt>j</dl><p>k",
    "<ul><li><p>a</p></li><li><p>b</p><ol><li>c</li></ol></li></ul><table><thead><tr><th>d</th></tr></thead><tbody><tr><td><p>e</p></td><th>f</th></tr><tr><td>g</td></tr></tbody></table><dl><dt>h</dt><dd><p>i</p></dd><dt>j</dt></dl><p>k</p>",
  ],
])("%s", async (_, html, expected) => {
  expect(await bodyOf(html)).toBe(expected);
});

test("a byline with no class is left out, and a sentence that starts alike is not", async () => {
  const read = (line) => readPost(`<main><h1>Beans</h1><time>2024-03-09</time><p>${line}</p><p>Text.</p></main>`);
  expect((await read("Written by: Ann Lee")).body).toBe("<p>Text.</p>");
  expect((await read("By May they were up.")).body).toBe("<p>By May they were up.</p><p>Text.</p>");
});

test("where the theme shows no title, the author's first heading stays in the text", async () => {
  const html =
    '<title>Beans</title><article><time>2024-03-09</time><div class="post-content"><h1>Sowing</h1><p>Text.</p></div>';
  expect(await readPost(html)).toMatchObject({ title: "Beans", body: "<h1>Sowing</h1><p>Text.</p>" });
});

test("URLs follow the page's <base>", async () => {
  const { body } = await readPost(article({ head: '<base href="/media/">', text: '<img src="a.png">' }));
  expect(body).toBe('<img src="https://example.com/media/a.png">');
});

test("a title that looks like markup stays text", async () => {
  expect((await readPost(article({ title: "&lt;b&gt; &amp;amp; <em>me</em>" }))).title).toBe("<b> &amp; me");
});

test("a page with no <html>, <head>, <body> or quotes is read", async () => {
  const html =
    "<!doctype html><title>Beans</title><meta property=article:published_time content=2024-03-09><main><h1>Beans</h1><p>A<p>B";
  expect(await readPost(html)).toMatchObject({ title: "Beans", body: "<p>A</p><p>B</p>" });
});

test.each([
  ["UTF-8 with a mark", "é“", (html) => Buffer.from(`\ufeff${html.replaceAll("@", "é“")}`)],
  ["UTF-16", "é“", (html) => Buffer.from(`\ufeff${html.replaceAll("@", "é“")}`, "utf16le")],
  ["windows-1252, undeclared", "é“", (html) => Buffer.from(html.replaceAll("@", "\xe9\x93"), "latin1")],
  ["Shift_JIS", "表", (html) => Buffer.from(`<meta charset="shift_jis">${html.replaceAll("@", "\x95\x5c")}`, "latin1")],
  [
    "ISO-2022-JP",
    "七",
    (html) => Buffer.from(`<meta charset="iso-2022-jp">${html.replaceAll("@", "\x1b$B<7\x1b(B")}`, "latin1"),
  ],
])("a page in %s is read", async (_, text, encode) => {
  const post = await readPost(encode(article({ title: "@", text: "<p>@</p>" })));
  expect(post).toMatchObject({ title: text, body: `<p>${text}</p>` });
});

test.each([
  ["nested elements", "<div><b>".repeat(50_000)],
  ["nested headings and tags", '<li class="tag title date"><ul class="tags">'.repeat(20_000)],
  ["stray end tags", `${"<span>".repeat(400)}${"</i>".repeat(100_000)}`],
])("a page of very many %s keeps its text", async (_, markup) => {
  expect(await bodyOf(`<p>First</p>${markup}Last`)).toMatch(/^<p>First<\/p>.*Last/s);
});
