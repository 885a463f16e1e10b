import { existsSync } from "node:fs";
import { join } from "node:path";
import { testWith } from "@tools/core/testing/judges";
import { expect, test } from "vitest";
import { build, CONFIG, post, render } from "./support/blog.ts";
import { FEEDPARSER, readAtom } from "./support/judges.ts";

const TITLE = `Vec<T> & "Jerry" ]]> 'x'`;
const FULL = {
  "_config.yml": `${CONFIG}baseurl: /blog\ndescription: On <things>\nlang: en_GB\nauthor: {name: Al, email: al@example.com}`,
  "_data/authors.yml": "bo: {name: Bo B, uri: /bo/, avatar: bo.png}",
  "apple-touch-icon.png": "",
  "_site/favicon-32x32.png": "",
  "_posts/2020-01-02-old.md": post("last_modified_at: 2021-03-04 05:06:07 +0100", "First *part*.\n\nSecond."),
  "_posts/2020-06-07-new.md": post(
    `title: ${JSON.stringify(TITLE)}\ntags: [a&b, <i>]\ncategory: News\nauthor: bo\ndescription: In short\nimage: {path: /p.png}`,
    "<p>a]]>b \x08\x0b\x1b\uffff 😀</p>",
  ),
};

test("feed.json holds what JSON Feed 1.1 defines", async () => {
  const { read } = await build(FULL);
  const al = { name: "Al", url: "mailto:al@example.com" };
  const [newer, older] = ["news/2020/06/07/new.html", "2020/01/02/old.html"].map(
    (url) => `https://example.com/blog/${url}`,
  );
  expect(JSON.parse(read("feed.json"))).toEqual({
    version: "https://jsonfeed.org/version/1.1",
    title: "Notes",
    description: "On <things>",
    home_page_url: "https://example.com/blog/",
    feed_url: "https://example.com/blog/feed.json",
    language: "en-GB",
    icon: "https://example.com/blog/apple-touch-icon.png",
    favicon: "https://example.com/blog/favicon-32x32.png",
    authors: [al],
    author: al,
    items: [
      {
        id: newer,
        url: newer,
        title: TITLE,
        summary: "In short",
        date_published: "2020-06-07T00:00:00+00:00",
        date_modified: "2020-06-07T00:00:00+00:00",
        tags: ["a&b", "<i>", "News"],
        authors: [{ name: "Bo B", url: "https://example.com/blog/bo/", avatar: "https://example.com/blog/bo.png" }],
        image: "https://example.com/blog/p.png",
        content_html: "<p>a]]>b  😀</p>",
        content_text: "a]]>b 😀",
      },
      {
        id: older,
        url: older,
        title: "Old",
        summary: "First part.",
        date_published: "2020-01-02T00:00:00+00:00",
        date_modified: "2021-03-04T04:06:07+00:00",
        authors: [al],
        content_html: "<p>First <em>part</em>.</p>\n<p>Second.</p>",
        content_text: "First part.\n\nSecond.",
      },
    ],
  });
});

testWith(FEEDPARSER)("feedparser reads the Atom feeds back whole", async () => {
  const { source, items } = await build(FULL);
  const { bozo, version, feed, entries } = await readAtom(join(source, "_site/feed.xml"));
  expect([bozo, version]).toEqual([false, "atom10"]);
  expect(feed).toMatchObject({
    id: "https://example.com/blog/feed.xml",
    title: "Notes",
    updated: "2021-03-04T04:06:07+00:00",
  });
  expect(entries.map(({ id }) => id)).toEqual([
    "https://example.com/blog/news/2020/06/07/new",
    "https://example.com/blog/2020/01/02/old",
  ]);
  expect(
    entries.map((one) => [
      one.link,
      one.title,
      one.summary,
      one.content[0].value,
      one.tags?.map(({ term }) => term),
      one.updated,
    ]),
  ).toEqual(items().map((one) => [one.url, one.title, one.summary, one.content_html, one.tags, one.date_modified]));
  const ofTag = await readAtom(join(source, "_site/tags/a-b/feed.xml"));
  expect([ofTag.bozo, ofTag.feed.title, ofTag.feed.link]).toEqual([
    false,
    "Notes | Tag: a&b",
    "https://example.com/blog/tags/a-b/",
  ]);
  expect(ofTag.entries.map(({ title }) => title)).toEqual([TITLE]);
});

test("feeds hold the newest posts, and none marked as a draft", async () => {
  const days = Array.from({ length: 12 }, (_, index) => [`_posts/2020-01-${index + 10}-p.md`, post("tags: a")]);
  const files = { ...Object.fromEntries(days), "_posts/2020-02-01-d.md": post("tags: a\ndraft: true") };
  const { items, read, again } = await build(files);
  expect(items().map(({ url }) => url.slice(28, 30))).toEqual("21 20 19 18 17 16 15 14 13 12".split(" "));
  expect(read("tags/a/index.html")).toContain("/2020/02/01/d.html");
  await again({ limit: 0 });
  expect([items().length, items("tags/a").length]).toEqual([12, 12]);
  const limited = await build({
    ...files,
    "_config.yml": `${CONFIG}feed: {posts_limit: 3, path: /rss/atom.xml, icon: i.png}`,
  });
  expect(limited.items()).toHaveLength(3);
  expect(limited.read("rss/atom.xml")).toContain("<id>https://example.com/rss/atom.xml</id>");
  expect(JSON.parse(limited.read("feed.json")).icon).toBe("https://example.com/i.png");
  expect(existsSync(join(limited.source, "_site/feed.xml"))).toBe(false);
});

test("a blog with nothing published has empty feeds", async () => {
  const { items, read } = await build({ "_posts/2020-01-01-a.md": post("published: false") });
  expect(items()).toEqual([]);
  expect(read("feed.xml")).toContain("<updated>1970-01-01T00:00:00+00:00</updated>");
});

test("only the posts that a feed holds are rendered", async () => {
  const files = {
    "_posts/2020-01-01-a.md": post("tags: a", "{% plugin %}"),
    "_posts/2020-01-02-b.md": post("tags: a"),
  };
  expect((await build(files, { limit: 1 })).warnings).toEqual([]);
  expect((await build(files, { limit: 2 })).warnings).toHaveLength(1);
});

test.each([
  ["a query is escaped again", '<a href="/a?b=1&amp;c">x</a>', '<a href="https://example.com/a?b=1&amp;c">x</a>'],
  [
    "a relative source starts at the post",
    "<img src=pic.png alt='/a'>",
    `<img src="https://example.com/2020/01/02/pic.png" alt='/a'>`,
  ],
  [
    "a fragment leads to the post",
    '<a href="#top">x</a>',
    '<a href="https://example.com/2020/01/02/post.html#top">x</a>',
  ],
  [
    "each candidate of a srcset",
    '<img srcset="/a,b.png 1x,//cdn.test/c.png 2x">',
    '<img srcset="https://example.com/a,b.png 1x,https://cdn.test/c.png 2x">',
  ],
  [
    "a poster above the post",
    '<video poster="../é.png"></video>',
    '<video poster="https://example.com/2020/01/%C3%A9.png"></video>',
  ],
  [
    "a url() in a style",
    '<p style="background: url(/a.png)">x</p>',
    '<p style="background: url(https://example.com/a.png)">x</p>',
  ],
  ["code stays", '<pre><code>&lt;a href="/a"&gt;</code></pre>'],
  ["scripts and comments stay", '<script>"<a href=/a>"</script><!-- <a href="/a"> -->'],
  ["a shape in the same SVG stays", '<svg><use href="#shape"/></svg>'],
  [
    "other schemes and an empty URL stay",
    `<a href="javascript:go('a b')">x</a><a href="mailto:a@b.test">y</a><img src="">`,
  ],
])("URLs in content: %s", async (_, body, expected = body) => {
  expect((await render(body, {}, "2020-01-02-post.html")).html).toBe(expected);
});

test("URLs in Markdown's code stay as they are", async () => {
  const { html } = await render('`<a href="/a">` [b](/b)\n\n```\n<img src="/c">\n```');
  expect(html.match(/example\.com\/\w/g)).toEqual(["example.com/b"]);
});

test("content_text is what a reader sees", async () => {
  const body =
    "# A &amp; B\n\nOne\ntwo<br>three <b>x</b>y\n\n- a\n- b\n\n```\nif\n  then\n```\n<style>p{}</style>\n\nEnd";
  expect((await render(body)).text).toBe("A & B\n\nOne two\nthree xy\n\na\nb\n\nif\n  then\n\nEnd");
});

test("an excerpt ends at the separator, even inside a Liquid block", async () => {
  const inBlock = await render("{% if true %}{% raw %}See {{ [this][a] }}.\n\nMore{% endraw %}{% endif %}\n\n[a]: /a");
  expect(inBlock.summary).toMatch(/^See \{\{ this \}\}\.$/);
  expect(inBlock.warnings).toEqual([]);
  const own = await render("One.\n\nTwo.<!--more-->Three.", {
    "_config.yml": `${CONFIG}excerpt_separator: <!--more-->`,
  });
  expect(own.summary).toBe("One. Two.");
});

test("of posts with one id, the newer takes its URL", async () => {
  const { read, items, warnings } = await build({
    "_posts/2020-01-01-same.md": post("permalink: /a/"),
    "_posts/2020-01-02-same.md": post("permalink: /b/"),
    "_posts/2020-01-03-same.md": post("permalink: /b/"),
  });
  const ids = [...read("feed.xml").matchAll(/<id>https:..example.com(.*?)</g)].map(([, id]) => id);
  expect(ids).toEqual(["/feed.xml", "/b/#2", "/b/", "/same"]);
  expect(new Set(items().map(({ id }) => id)).size).toBe(3);
  expect(warnings).toMatchObject([
    { file: expect.stringContaining("01-03-same.md"), cause: expect.stringContaining("same URL") },
  ]);
});
