import { readdirSync, readFileSync } from "node:fs";
import { tempFolder } from "@tools/core/testing/folder";
import { describe, expect, test } from "vitest";
import { readLikePage } from "../src/pages/like.ts";
import { page, readSite } from "./support/built-site.ts";

/**
 * Each fixture has the structure and class names of a theme's post page, with "{body}" for the text. Its first line
 * says what the page shows: `<!-- date: …; tags: …; categories: … -->`.
 */
const THEMES = new URL("fixtures/themes/", import.meta.url);

const BODIES = {
  "one line": "<p>Sow in May.</p>",
  "one picture": '<p><img src="https://example.com/beans.png" alt="Beans"></p>',
  "text that looks like a theme's": `<p>On <time datetime="2020-05-01">1 May 2020</time> I began to write up what I know of <a href="https://example.com/tags/soil/">soil</a> and seed.</p>
<h2 id="related-work">Related work</h2>
<ul><li><a href="https://example.com/posts/rust/">Rust notes</a>, 15 June 2022</li><li>Older ones</li></ul>
<h3><a href="https://example.com/posts/rust/">Rust notes</a></h3>
<p>That one is worth a second look.</p>
<blockquote><p>Dig deep.</p><footer>A neighbour</footer></blockquote>
<div class="highlight"><pre><code><span class="meta">#!</span> <span class="tag">a</span> <span class="comment">2021-02-28</span> &lt;b&gt;</code></pre></div>
<section id="comments"><h2>Comments</h2><p>They start with a hash.</p></section>
<div class="footnotes"><ol><li id="fn:1"><p>A note.</p></li></ol></div>`,
};

const HOME = page('<main><ul><li><a href="/posts/beans/">Beans &amp; peas</a></li></ul></main>', "", "Field Notes");

describe.each(readdirSync(THEMES))("%s", (name) => {
  const html = readFileSync(new URL(name, THEMES), "utf8");
  const shown = Object.fromEntries(
    /<!-- (.*) -->/
      .exec(html)[1]
      .split("; ")
      .map((field) => field.split(": ")),
  );
  const files = (body) => ({ "index.html": HOME, "posts/beans/index.html": html.replace("{body}", body) });

  test.each(Object.entries(BODIES))("a post with %s is read exactly", async (_, body) => {
    const site = await readSite(files(body));
    expect(site.errors).toEqual([]);
    const [post] = site.posts;
    const { title, date, tags, categories } = post;
    expect({ title, date: date.toRfc3339(), tags, categories, body: site.body(post) }).toEqual({
      title: "Beans & peas",
      date: shown.date,
      tags: shown.tags?.split(", ") ?? [],
      categories: shown.categories?.split(", ") ?? [],
      body,
    });
  });

  test("a page like it keeps nothing of the post, and is no post", async () => {
    const site = { url: "https://example.com/", title: "Field Notes" };
    const built = files(BODIES["text that looks like a theme's"]);
    const like = readLikePage(tempFolder(built), "posts/beans", site, []);
    const made = like.render({ title: "Tag: x", url: "https://example.com/x/", html: "<p>The list</p>", feeds: [] });
    expect(made).toMatch(/<title>.*>Tag: x<.*<p>The list<\/p>/s);
    expect(made).not.toMatch(/Beans|sow them|Dig deep|2024-03-09|March 9|>#?garden<|cover\.png/);
    expect((await readSite({ ...built, "x/index.html": made })).paths).toEqual(["posts/beans/index.html"]);
  });
});
