import { rmSync } from "node:fs";
import { join } from "node:path";
import { snapshot, tempFolder, writeFiles } from "@tools/core/testing/folder";
import { expect, test } from "vitest";
import { cacheBust } from "../src/index.ts";
import { bust, bustFolder, causes, STATE } from "./site.ts";

const SITE = {
  "index.html": "<link rel=stylesheet href=main.css><script src=app.js></script>",
  "main.css": '@import "theme.css";',
  "theme.css": "a{b:url(logo.png)}",
  "logo.png": "logo",
  "app.js": "1",
};

const renamed = (before, after) => before.hashed.filter((path) => before.assets[path] !== after.assets[path]);

test.each([false, true])(
  "a new image renames the stylesheets above it and nothing else (rename: %s)",
  async (rename) => {
    const first = await bust(SITE, { rename });
    writeFiles(first.folder, { "logo.png": "new logo" });
    const second = await bustFolder(first.folder, { rename });
    expect(renamed(first, second)).toEqual(["logo.png", "main.css", "theme.css"]);
    expect(second.assets).toEqual((await bust({ ...SITE, "logo.png": "new logo" })).assets);
    expect(second.files["index.html"]).toContain(second.assets["main.css"]);
    expect(Object.keys(second.files)).toEqual(expect.arrayContaining(Object.values(first.assets)));
  },
);

test("pruning takes old copies, with their compressed ones, and never the newest", async () => {
  const { folder, assets } = await bust(SITE, { rename: true });
  writeFiles(folder, { "logo.png": "new logo", [`${assets["main.css"]}.br`]: "logo.png" });
  await bustFolder(folder, { rename: true });
  writeFiles(folder, { "index.html": "<link rel=stylesheet href=main.css>" });
  const { files } = await bustFolder(folder, { prune: true });
  const clean = await bust({ ...SITE, "logo.png": "new logo" }, { rename: true });
  expect({ ...files, "index.html": "" }).toEqual({ ...clean.files, "index.html": "" });
});

test("an edit that is undone makes the first copy the newest again", async () => {
  const first = await bust(SITE);
  writeFiles(first.folder, { "app.js": "2" });
  await bustFolder(first.folder);
  writeFiles(first.folder, { "app.js": "1" });
  expect((await bustFolder(first.folder, { prune: true })).files).toEqual(first.files);
});

test("pruning spares an old copy that a feed names", async () => {
  const { folder, assets } = await bust(SITE);
  writeFiles(folder, { "logo.png": "new logo", "feed.xml": `&lt;img src=&quot;/${assets["logo.png"]}&quot;&gt;` });
  const { kept } = await bustFolder(folder, { prune: true });
  expect(kept).toEqual({ [assets["logo.png"]]: "feed.xml" });
});

test("a regenerated page that names a removed original gets its copy, even in a link", async () => {
  const { folder } = await bust(SITE, { rename: true });
  writeFiles(folder, { "tags.html": "<script src=app.js></script><a href=logo.png>", "tags.html.gz": "stale" });
  const { served, warnings, files } = await bustFolder(folder);
  expect(served("tags.html")).toBe("<script src=app-#.js></script><a href=logo-#.png>");
  expect(files["tags.html.gz"]).toBeUndefined();
  expect(warnings).toEqual([]);
});

test("a run whose copies were wiped or damaged writes them again", async () => {
  const { folder, files, assets } = await bust(SITE);
  rmSync(join(folder, assets["logo.png"]));
  writeFiles(folder, { [assets["theme.css"]]: "a{" });
  expect((await bustFolder(folder)).files).toEqual(files);
});

test("without its state, it still does not hash a hashed name", async () => {
  const { folder, files } = await bust(SITE, { rename: true });
  rmSync(join(folder, STATE));
  expect((await bustFolder(folder)).files).toEqual(files);
});

test("a cycle that was hashed again while the state was lost comes right with the next build", async () => {
  const site = { "index.html": "<script src=a.js></script>", "a.js": 'import("./a.js")' };
  const { folder, files } = await bust(site);
  rmSync(join(folder, STATE));
  await bustFolder(folder);
  writeFiles(folder, site);
  expect((await bustFolder(folder, { prune: true })).files).toEqual(files);
});

test("a file that is excluded later gets its name back", async () => {
  const { folder } = await bust(SITE);
  expect((await bustFolder(folder, { exclude: ["app.js"] })).served("index.html")).toContain("src=app.js");
});

test("version 1 of the state opens", async () => {
  const { served, removed } = await bust(
    {
      [STATE]: '{"version":1,"assetMap":"map.json","assets":{"img/a.png":["img/a-00000000.png","img/a-2d068005.png"]}}',
      "index.html": "<img src=img/a-00000000.png>",
      "map.json": '{"img/a.png":"img/a-00000000.png"}',
      "img/a-00000000.png": "old",
      "img/a-2d068005.png": "",
    },
    { prune: true },
  );
  expect(served("img/a.png")).toBe("");
  expect(removed).toEqual(["img/a-00000000.png"]);
});

test.each([
  "",
  '{"version":1,"assets":{"a',
  "[]",
  '{"assets":{}}',
  '{"version":2}',
  '{"version":1,"assets":{"app.js":"app-1.js"}}',
  '{"version":1,"assets":{"../app.js":["../app-1.js"]}}',
  '{"version":1,"assets":{"app.js":["index.html","app-1.js"]}}',
  '{"version":1,"assets":{"app.js":["app-1.js","app-1.js"]}}',
])("a damaged state is an error, and nothing changes: %s", async (state) => {
  const folder = tempFolder({ ...SITE, [STATE]: state });
  const { errors } = await cacheBust(folder, { rename: true, prune: true });
  expect(errors).toMatchObject([{ file: join(folder, STATE), cause: expect.stringMatching(/damaged|later version/) }]);
  expect(snapshot(folder)).toEqual({ ...SITE, [STATE]: state });
});

test.each([
  ["a script's string", "other.js", 'image.src = "/img/café menu.png"'],
  ["JavaScript escapes", "other.js", '"\\ncaf\\u00e9\\x20menu\\.png"'],
  ["CSS escapes", "other.css", "a{b:url(caf\\e9 \\ menu.png)}"],
  ["a link", "other.html", '<a href="img%2Fcaf%C3%A9%20menu.png">'],
  ["a feed", "feed.xml", "&lt;img src=&quot;caf&amp;eacute; menu.png&quot;&gt;"],
  ["a query", "other.txt", "?file=CAFE\u0301+MENU.PNG"],
  ["UTF-16", "other.txt", Buffer.from("\ufeffcafé menu.png", "utf16le")],
  ["a code page", "other.txt", Buffer.from("café menu.png", "latin1")],
  ["the far end of a large file", "other.txt", `${" ".repeat(2 ** 20 - 8)}café menu.png`],
])("an original stays while its name occurs in %s", async (_, file, content) => {
  const site = { "index.html": '<img src="img/café menu.png">', "img/café menu.png": "", [file]: content };
  expect((await bust(site, { rename: true })).kept).toEqual({ "img/café menu.png": file });
});

test.each([
  '"\\/my\\u002dlogo\\u{2e}png\\""',
  '["\\\\","my\\-logo.png"]',
  "url(\\6d y-logo\\.png)",
  "?a=1&amp;b=%2Fmy%252Dlogo.png&amp;c",
  "&lt;img src=&quot;my&amp;#45;logo&period;png&quot;&gt;",
  "\\\nmy%2dlogo.png\\",
])("a plain name is found under escapes, wherever the file is cut: %s", async (text) => {
  for (const offset of [0, 96 * 1024 - 12, 256 * 1024 - 12]) {
    const site = { "index.html": "<img src=my-logo.png>", "my-logo.png": "", "a.txt": ",".repeat(offset) + text };
    expect((await bust(site, { rename: true })).kept).toEqual({ "my-logo.png": "a.txt" });
  }
});

test("a kept original keeps those that it names", async () => {
  const { kept, removed } = await bust({ ...SITE, "notes.txt": "See theme.css" }, { rename: true });
  expect(Object.keys(kept)).toEqual(["logo.png", "theme.css"]);
  expect(removed).toEqual(["app.js", "main.css"]);
});

test("the asset map is flat, and keeps no original alive", async () => {
  const folder = tempFolder(SITE);
  const { files, assets } = await bustFolder(folder, { assetMap: join(folder, "_data/assets.json") });
  expect(JSON.parse(files["_data/assets.json"])).toEqual(assets);
  expect((await bustFolder(folder, { rename: true })).removed).toEqual(Object.keys(assets));
});

test.each(["manifest.json", "package.json", "index.html", "main.css", "."])(
  "the asset map never replaces %s",
  async (name) => {
    const site = {
      ...SITE,
      "manifest.json": '{"name":"My site","start_url":"/"}',
      "package.json": '{"version":"1.0.0"}',
    };
    const folder = tempFolder(site);
    const { errors } = await cacheBust(folder, { assetMap: join(folder, name), jobs: 1 });
    expect(causes(errors)).toEqual([expect.stringContaining("asset map")]);
    expect(snapshot(folder)).toEqual(site);
  },
);

test("a dry run tells what a real one does, and writes nothing", async () => {
  const folder = tempFolder(SITE);
  const options = { rename: true, sri: true, assetMap: join(folder, "map.json"), jobs: 1 };
  const dry = await cacheBust(folder, { ...options, dryRun: true });
  expect(snapshot(folder)).toEqual(SITE);
  expect(await cacheBust(folder, options)).toEqual(dry);
});

test("runs at once end as one run does", async () => {
  const folder = tempFolder(SITE);
  const results = await Promise.all([1, 2, 3].map(() => cacheBust(folder, { rename: true, jobs: 1 })));
  expect(results.flatMap(({ errors, warnings }) => [...errors, ...warnings])).toEqual([]);
  expect(snapshot(folder)).toEqual((await bust(SITE, { rename: true })).files);
});

test("nothing is written or removed through a link that leads outside", async () => {
  const outside = { "page.html": "<img src=logo.png>", "lib/a.js": "1", "b.js": "2" };
  const root = tempFolder({
    ...outside,
    "site/index.html": "<script src=lib/a.js></script><script src=b.js></script><img src=logo.png>",
    "site/logo.png": "",
    "site/lib": { link: "../lib" },
    "site/b.js": { link: "../b.js" },
    "site/page.html": { link: "../page.html" },
  });
  const { hashed, kept, warnings } = await bustFolder(join(root, "site"), { rename: true, sri: true });
  expect(Object.entries(snapshot(root)).filter(([path]) => !path.startsWith("site/"))).toEqual(
    Object.entries(outside).sort(),
  );
  expect([hashed, kept]).toEqual([[], {}]);
  expect(causes(warnings)).toEqual(Array(3).fill(expect.stringContaining("a link leads outside")));
});

test("a page with two paths works at both", async () => {
  const { served, hashed, files } = await bust(
    {
      "en/index.html": "<img src=flag.png><img src=/logo.png>",
      "de/index.html": { link: "../en/index.html" },
      "en/flag.png": "en",
      "de/flag.png": "de",
      "logo.png": "",
      "icon.png": { link: "logo.png" },
    },
    { rename: true },
  );
  expect(hashed).toEqual(["logo.png"]);
  expect(served("en/index.html")).toBe("<img src=flag.png><img src=/logo-#.png>");
  expect(files).toMatchObject({ "de/index.html": "-> ../en/index.html", "logo.png": "" });
});

test("a linked folder inside the site is one set of files", async () => {
  const site = { "v2/index.html": "<img src=a.png>", "v2/a.png": "", latest: { link: "v2" } };
  const { files } = await bust(site, { rename: true });
  expect(Object.keys(files).sort()).toEqual([STATE, "latest", "v2/a-2d068005.png", "v2/index.html"]);
});
