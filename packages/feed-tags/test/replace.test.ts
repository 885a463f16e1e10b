import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { snapshot, writeFiles } from "@tools/core/testing/folder";
import { testWith } from "@tools/core/testing/judges";
import { expect, test } from "vitest";
import { build, CONFIG, post } from "./support/blog.ts";
import { FEEDPARSER, JEKYLL_FEED, output, readAtom } from "./support/judges.ts";

const BLOG = {
  "_config.yml": `${CONFIG}permalink: /posts/:title/`,
  "_posts/2024-03-01-peas.md": post("tags: soil"),
  "_posts/2024-03-02-café.md": post("tags: soil"),
  "_posts/2024-03-03-kale.md": post("tags: rain"),
};
const NEW_POST = { "_posts/2024-03-04-new.md": post("tags: soil") };
const DAYS = { new: 4, kale: 3, "caf%C3%A9": 2, peas: 1 };
const urlOf = (name) => `https://example.com/posts/${name}/`;

/** Feeds as other programs write them, from pairs of id and link. */
const OLD = {
  atom: (entries) =>
    `<feed xmlns="http://www.w3.org/2005/Atom"><id>urn:feed</id>${entries
      .map(([id, link]) => `<entry><link rel="replies" href="/c"/><link href="${link}"/><id>\n${id}\n</id></entry>`)
      .join("")}</feed>`,
  rss: (entries) =>
    `<?xml version="1.0"?><rss version="2.0"><channel>${entries
      .map(([id, link]) => `<item><link>${link}</link><guid><![CDATA[${id}]]></guid></item>`)
      .join("")}</channel></rss>`,
  json: (entries) =>
    JSON.stringify({ version: "https://jsonfeed.org/version/1", items: entries.map(([id, url]) => ({ id, url })) }),
};
const oldFeed = (format, idOf, names = ["kale", "caf%C3%A9"]) =>
  OLD[format](names.map((name) => [idOf(name), urlOf(name)]));

function idsIn(text) {
  if (text.startsWith("{")) return JSON.parse(text).items.map(({ id }) => id);
  return [...text.matchAll(/<(?:entry|item)>\s*<(?:id|guid)[^>]*>(.*?)</g)].map(([, id]) => id);
}

const SCHEMES = {
  "the URL": urlOf,
  "the URL on an old host": (name) => `http://old.example/posts/${name}/index.html`,
  "a tag URI": (name) => `tag:example.com,2024-03-0${DAYS[name]}:/posts/${name}`,
};
const PLACES = [
  ["atom", "feed.xml"],
  ["rss", "feed.xml"],
  ["json", "feed.json"],
  ["rss", "index.xml"],
  ["atom", "feed/feed.xml"],
];

test.each(PLACES.flatMap((place) => Object.keys(SCHEMES).map((scheme) => [...place, scheme])))(
  "%s at %s keeps ids that are %s, also for older and later posts",
  async (format, path, scheme) => {
    const idOf = SCHEMES[scheme];
    const { source, read, again, warnings } = await build(
      { ...BLOG, [`_site/${path}`]: oldFeed(format, idOf) },
      { replace: path },
    );
    expect(warnings).toEqual([]);
    expect(idsIn(read(path))).toEqual(["kale", "caf%C3%A9", "peas"].map(idOf));
    const first = snapshot(source);
    expect(await again()).toMatchObject({ written: [], warnings: [] });
    expect(snapshot(source)).toEqual(first);
    writeFiles(source, NEW_POST);
    await again({});
    expect(idsIn(read(path))).toEqual(Object.keys(DAYS).map(idOf));
  },
);

test("ids with no pattern are remembered while a post is out of the feed, and older posts get a warning", async () => {
  const idOf = (name) => `urn:uuid:${DAYS[name] * 7919}`;
  const { source, read, again, warnings } = await build(
    { ...BLOG, "_site/feed.xml": oldFeed("atom", idOf) },
    { replace: ["feed.xml"] },
  );
  expect(warnings).toMatchObject([{ remedy: expect.stringContaining("--limit 2") }]);
  await again({ limit: 1 });
  await again({ noFeeds: true });
  // The generator writes its feed again, with a new post.
  writeFiles(source, { ...NEW_POST, "_site/feed.xml": oldFeed("atom", idOf, ["new"]) });
  await again({ limit: 3 });
  expect(idsIn(read("feed.xml"))).toEqual(["new", "kale", "caf%C3%A9"].map(idOf));
  expect(read("feed.xml")).toContain("<id>urn:feed</id>");
});

test("--replace takes one file, and --force keeps ids too", async () => {
  const idsOnly = `<feed xmlns="http://www.w3.org/2005/Atom"><entry><id>${urlOf("kale")}</id></entry></feed>`;
  const files = { ...BLOG, "_site/feed.xml": idsOnly, "_site/tags/index.html": "own" };
  const one = await build(files, { replace: "/feed.xml" });
  expect([idsIn(one.read("feed.xml"))[2], one.read("tags/index.html")]).toEqual([urlOf("peas"), "own"]);
  expect(one.warnings).toMatchObject([{ remedy: "Give --replace tags/index.html to take it over." }]);
  expect(idsIn((await build(files, { force: true })).read("feed.xml"))[0]).toBe(urlOf("kale"));
});

testWith(FEEDPARSER)("a term's RSS feed stays RSS, holds the term's posts, and goes with the term", async () => {
  const files = {
    ...BLOG,
    "_site/tags/rain/index.xml": oldFeed("rss", urlOf, ["kale"]),
    "_site/sitemap.xml": "<urlset/>",
  };
  const { source, again, read } = await build(files, { replace: "**/*.xml" });
  const { version, bozo, entries } = await readAtom(join(source, "_site/tags/rain/index.xml"));
  expect([version, bozo, read("sitemap.xml")]).toEqual(["rss20", false, "<urlset/>"]);
  expect(entries).toMatchObject([
    {
      id: urlOf("kale"),
      title: "Kale",
      published_parsed: [2024, 3, 3, 0, 0, 0, 6, 63, 0],
      content: [{ value: "<p>Text.</p>" }],
    },
  ]);
  rmSync(join(source, "_posts/2024-03-03-kale.md"));
  await again({});
  expect(existsSync(join(source, "_site/tags/rain"))).toBe(false);
});

test.each([
  ["fed.xml", "names no file"],
  ["about.html", "names no file"],
  ["comments.xml", "no feed of the blog's posts"],
  ["series/a/index.xml", "no feed of the blog's posts"],
  ["feed.xml", "no such file"],
])("--replace %s has no effect, and says so", async (replace, cause) => {
  const theirs = {
    "_site/about.html": "own",
    "_site/series/a/index.xml": oldFeed("rss", urlOf, ["peas"]),
    "_site/comments.xml": OLD.rss([["1", "https://example.com/c/1"]]),
  };
  const { warnings, source } = await build({ ...BLOG, ...theirs }, { replace });
  expect(warnings).toMatchObject([{ cause: expect.stringContaining(cause) }]);
  expect(snapshot(source)).toMatchObject(theirs);
});

test("--replace cannot leave the output", async () => {
  await expect(build(BLOG, { replace: "../_config.yml" })).rejects.toThrow("is not inside");
});

test("many pages of the site's own are one warning, whose remedy works", async () => {
  const own = ["", "soil/", "rain/"].map((folder) => [`_site/tags/${folder}index.html`, "own"]);
  const { warnings, again, read } = await build({ ...BLOG, ...Object.fromEntries(own) });
  expect(warnings).toHaveLength(1);
  expect((await again({ noPages: true })).warnings).toEqual([]);
  expect((await again({ replace: /--replace '(.*?)'/.exec(warnings[0].remedy)[1] })).warnings).toEqual([]);
  expect(read("tags/rain/index.html")).toContain("Kale");
});

testWith(
  "jekyll",
  JEKYLL_FEED,
  FEEDPARSER,
)("the feed that minima always writes is taken over at every build", async () => {
  const { source, again } = await build(
    { ...BLOG, "_config.yml": `${CONFIG}theme: minima\nplugins: []` },
    { dryRun: true },
  );
  const read = () => readAtom(join(source, "_site/feed.xml"));
  for (const added of [{}, NEW_POST]) {
    writeFiles(source, added);
    await output(["jekyll", "build"], { cwd: source });
    const theirs = await read();
    expect((await again({ replace: join(source, "_site/feed.xml") })).warnings).toEqual([]);
    const ours = await read();
    expect([theirs.feed.generator, ours.feed.generator]).toEqual(["Jekyll", "feed-tags"]);
    expect(ours.entries.map(({ id }) => id)).toEqual(theirs.entries.map(({ id }) => id));
  }
});

test("a feed that goes into the source keeps the ids of the one that the theme built", async () => {
  const { source, again } = await build({ ...BLOG, "_site/feed.xml": oldFeed("atom", urlOf) }, { dryRun: true });
  await again({ stubs: true, outDir: source });
  rmSync(join(source, "_site"), { recursive: true });
  await again({ stubs: true, outDir: source });
  expect(idsIn(snapshot(source)["feed.xml"])).toEqual(["kale", "caf%C3%A9", "peas"].map(urlOf));
});

test("an old feed is read in the encoding that it names", async () => {
  const xml = OLD.rss([["urn:\xd6\xd0", urlOf("kale")]]).replace('"1.0"?>', '"1.0" encoding="GBK"?>');
  const { read } = await build({ ...BLOG, "_site/feed.xml": Buffer.from(xml, "latin1") }, { replace: "feed.xml" });
  expect(idsIn(read("feed.xml"))[0]).toBe("urn:中");
});

test("a run into another folder takes no ids from the built site's feeds", async () => {
  const { source, again } = await build(BLOG);
  const outDir = join(source, "_preview");
  expect((await again({ outDir, siteUrl: "https://preview.test" })).warnings).toEqual([]);
  expect(JSON.stringify(snapshot(outDir))).not.toContain("example.com");
});
