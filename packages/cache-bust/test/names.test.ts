import { chmodSync, chownSync, statSync } from "node:fs";
import { join } from "node:path";
import { xxh3 } from "@node-rs/xxhash";
import { snapshot, tempFolder, writeFiles } from "@tools/core/testing/folder";
import { expect, test } from "vitest";
import { cacheBust, checkSite, UsageError } from "../src/index.ts";
import { bust, bustFolder, causes } from "./site.ts";

const IMAGE = { "index.html": "<img src=img/a.png>", "img/a.png": "image" };

test("the hash is XXH3 of the rewritten bytes, and the original stays", async () => {
  const site = { "index.html": "<link rel=stylesheet href=a.css>", "a.css": "a{b:url(empty.png)}", "empty.png": "" };
  const { assets, files } = await bust(site);
  // The digest of no bytes, from xxHash's own test vectors.
  expect(assets["empty.png"]).toBe("empty-2d068005.png");
  const hash = xxh3.xxh64("a{b:url(empty-2d068005.png)}").toString(16).padStart(16, "0");
  expect(assets["a.css"]).toBe(`a-${hash.slice(0, 8)}.css`);
  expect(files["a.css"]).toBe(site["a.css"]);
});

test("a copy has its original's mode and group", async () => {
  const folder = tempFolder(IMAGE);
  const gid = process.getuid() === 0 ? 33 : process.getgroups().at(-1);
  chownSync(join(folder, "img/a.png"), -1, gid);
  chmodSync(join(folder, "img/a.png"), 0o640);
  const { assets } = await bustFolder(folder);
  expect(statSync(join(folder, assets["img/a.png"]))).toMatchObject({ mode: 0o100640, gid });
});

test.each([
  ["{name}.{hash}{ext}", /^img\/a\.[0-9a-f]{12}\.png$/],
  ["{dir}/{hash}_{base}", /^img\/[0-9a-f]{12}_a\.png$/],
  ["{hash}{ext}", /^img\/[0-9a-f]{12}\.png$/],
])("the pattern %s", async (pattern, name) => {
  const { assets, files, removed } = await bust(IMAGE, { pattern, length: 12, rename: true });
  expect(assets["img/a.png"]).toMatch(name);
  expect(files["index.html"]).toBe(`<img src=${assets["img/a.png"]}>`);
  expect(removed).toEqual(["img/a.png"]);
});

test("equal files never share a copy", async () => {
  const site = { "index.html": "<img src=a.png><img src=b.png>", "a.png": "same", "b.png": "same" };
  const { assets } = await bust(site, { pattern: "{hash}{ext}" });
  expect(assets["a.png"]).not.toBe(assets["b.png"]);
});

test.each([
  { pattern: "../{name}-{hash}{ext}" },
  { pattern: "/tmp/{hash}{ext}" },
  { pattern: "..\\{hash}{ext}" },
  { pattern: "{name}{ext}" },
  { pattern: "{name}-{hash}" },
  { pattern: "{hash}{hash}{ext}" },
  { length: 0 },
  { length: 17 },
  { siteUrl: "example.com" },
  { sriAlgorithm: "md5" },
  { sriExclude: "a.js" },
  { check: true },
])("%j is bad usage", async (options) => {
  await expect(cacheBust(tempFolder(IMAGE), options)).rejects.toThrow(UsageError);
});

test("a name is never given to other bytes", async () => {
  const folder = tempFolder(IMAGE);
  const errors: unknown[] = [];
  const seen = {};
  // Seventeen versions cannot fit in one hex digit.
  for (let version = 0; version < 17; version++) {
    writeFiles(folder, { "img/a.png": `version ${version}` });
    errors.push(...causes((await cacheBust(folder, { length: 1, jobs: 1 })).errors));
    for (const [path, bytes] of Object.entries(snapshot(folder))) {
      if (!path.startsWith("img/a-")) continue;
      seen[path] ??= bytes;
      expect(bytes).toBe(seen[path]);
    }
  }
  expect(errors).toContain("is in the way of a different copy of img/a.png");
});

test("names that must stay do, and the references in them are rewritten", async () => {
  const fixed = [
    "favicon.ico",
    "apple-touch-icon-57.png",
    "robots.txt",
    ".well-known/a.png",
    "feed.xml",
    "sitemap.xml",
  ];
  const feed = '<feed><img src="a.png"/></feed>';
  const { hashed, served, warnings } = await bust(
    {
      "index.html": `${[...fixed, "other.html", "news.json"].map((path) => `<embed src=${path}>`).join("")}
        <link rel=alternate type=application/feed+json href=news.json><link rel=manifest href=app.json>
        <link rel=search href=search.xml><a href=paper.pdf></a><a href=chart.svg></a>
        <link rel=stylesheet href=vendor/x.css><script src=sw.js></script>`,
      ...Object.fromEntries([...fixed, "search.xml", "paper.pdf"].map((path) => [path, feed])),
      "news.json": "{}",
      "other.html": "<img src=a.png>",
      "app.json": '{"icons":[{"src":"a.png"}]}',
      "chart.svg": '<svg><image href="a.png"/></svg>',
      "vendor/x.css": "a{b:url(../a.png)}",
      "sw.js": 'import "./lib.js"',
      "unused.css": "a{b:url(a.png)}",
      "lib.js": "",
      "a.png": "",
    },
    { exclude: ["vendor"] },
  );
  expect(hashed).toEqual(["a.png", "lib.js"]);
  for (const path of ["other.html", "app.json", "chart.svg", "vendor/x.css"]) expect(served(path)).toContain("a-#.png");
  expect(served("sw.js")).toBe('import "./lib-#.js"');
  for (const path of ["feed.xml", "sitemap.xml", "unused.css"]) expect(served(path)).toContain("a.png");
  expect(warnings).toEqual([]);
});

test.each([
  `navigator.serviceWorker.register("/js/offline.js")`,
  `navigator.serviceWorker?.register('js/offline.js?v=2', { scope: "/" })`,
  `navigator.serviceWorker.register(new URL("./offline.js", import.meta.url))`,
  "navigator.serviceWorker.register(`$" + "{base()}/offline.js`)",
  `const url = new URL("./offline.js", import.meta.url); navigator.serviceWorker.register(url)`,
])("a service worker keeps its name, and so does what it caches: %s", async (code) => {
  const { hashed, served, keptNames } = await bust({
    "index.html": "<script type=module src=js/app.js></script><link rel=prefetch href=js/offline.js><img src=a.png>",
    "js/app.js": code,
    "js/offline.js": 'import "./lib.js"; /* app.js */ cache.addAll(["/", "/a.png"])',
    "js/lib.js": "",
    "a.png": "",
  });
  expect(hashed).toEqual(["js/app.js", "js/lib.js"]);
  expect(served("js/offline.js")).toContain('import "./lib-#.js"');
  expect(keptNames["a.png"].by).toBe("js/offline.js");
});

test("a source map changes its script's name, and each points at the other", async () => {
  const folder = tempFolder({
    "index.html": "<script src=js/a.js></script>",
    "js/a.js": "1\n//# sourceMappingURL=a.js.map",
    "js/a.js.map": '{"sourcesContent":["\\"file\\":\\"a.js\\""],"file":"js/a.js","mappings":"A"}',
  });
  const first = await bustFolder(folder);
  writeFiles(folder, { "js/a.js.map": '{"file":"js/a.js","mappings":"B"}' });
  const second = await bustFolder(folder);
  expect(second.assets["js/a.js"]).not.toBe(first.assets["js/a.js"]);
  for (const { files, assets } of [first, second]) {
    expect(`js/${files[assets["js/a.js"]].split("=")[1]}`).toBe(assets["js/a.js.map"]);
    expect(JSON.parse(files[assets["js/a.js.map"]]).file).toBe(assets["js/a.js"]);
  }
});

test("a source map in another folder follows its script, also when only its copy is left", async () => {
  const folder = tempFolder({
    "index.html": "<script type=module src=js/a.js></script>",
    "js/a.js": 'import "./b.js"\n//# sourceMappingURL=../maps/a.js.map',
    "maps/a.js.map": '{"file":"a.js"}',
  });
  for (const version of ["1", "2"]) {
    writeFiles(folder, { "js/b.js": version });
    const { files, assets } = await bustFolder(folder, { rename: true, prune: true });
    expect(`js/${JSON.parse(files[assets["maps/a.js.map"]]).file}`).toBe(assets["js/a.js"]);
    expect(
      Object.keys(files)
        .filter((path) => /^(js|maps)\/./.test(path))
        .sort(),
    ).toEqual(Object.values(assets).sort());
  }
});

test.each([
  ["a.css", '<link rel="stylesheet" href="a.css">', 'a{b:url(b.png)}\na{b:url(c d.png);e:"f\n}'],
  ["a.js", '<script type="module" src="a.js"></script>', 'new URL("b.png", import.meta.url)\n} "c d.png"'],
])("%s cannot be parsed: it is named, and it and all it may refer to stay", async (name, tag, text) => {
  const site = { "index.html": `${tag}<img src="b.png"><img src="c d.png">`, [name]: text, "b.png": "", "c d.png": "" };
  const { files, warnings, hashed, folder } = await bust(site, { rename: true });
  expect(warnings).toMatchObject([
    { file: join(folder, name), line: 2, cause: expect.stringMatching(/cannot be parsed/) },
  ]);
  expect(hashed).toEqual([]);
  expect(files).toMatchObject({ [name]: text, "b.png": "", "c d.png": "", "index.html": expect.stringContaining(tag) });
});

test.each([
  ["a computed import", "", "import(`./lib/$" + "{name}.js`)"],
  ["an import of a variable", "", 'import(island.getAttribute("component-url"))'],
  ["an import of a computed bare name", '{"imports":{"lib/":"./lib/"}}', 'import("lib/" + name)'],
  ["a mapped folder", '{"imports":{"lib/":"./lib/"}}', 'import "lib/late.js"'],
])("a module that %s may reach keeps its one name", async (_, map, code) => {
  const { hashed, keptNames } = await bust({
    "index.html": `${map && `<script type=importmap>${map}</script>`}<script type=module src=main.js></script>`,
    "main.js": `import "./store.js"; import "./other.js"; ${code}`,
    "lib/late.js": 'import "../store.js"',
    "store.js": "",
    "other.js": "",
  });
  expect(hashed).toEqual(["main.js", "other.js"]);
  expect(keptNames["store.js"].by).toBe("lib/late.js");
});

test("a script that only import(url) could load is not checked", async () => {
  const { warnings, hashed, folder } = await bust({
    "index.html": "<script type=module src=main.js></script>",
    "main.js": "import(url)",
    "old/a.js": 'import "./gone.js"',
    "old/b.js": "}",
  });
  expect([hashed, warnings]).toEqual([["main.js"], []]);
  expect(await checkSite(folder, { jobs: 1 })).toMatchObject({ errors: [], warnings: [] });
});

test("an import from another origin keeps no name", async () => {
  const { hashed } = await bust({
    "index.html": "<script type=module src=main.js></script>",
    "main.js": 'import "./store.js"; import("https://cdn.example/" + name)',
    "unused.js": 'import "./store.js"',
    "store.js": "",
  });
  expect(hashed).toEqual(["main.js", "store.js"]);
});

test.each([
  ["a computed import", "", 'import("./lang/" + code + ".js")'],
  ["a redirected folder", '<script type=importmap>{"imports":{"/lang/":"/next/"}}</script>', ""],
])("a module that is also imported plainly stays where %s looks for it", async (_, map, code) => {
  const site = {
    "index.html": `${map}<script type=module src=main.js></script>`,
    "main.js": `import "./lang/en.js"; ${code}`,
    "lang/en.js": "old",
    "next/en.js": "next",
  };
  const { hashed, removed, served } = await bust(site, { rename: true });
  expect([hashed, removed]).toEqual([["main.js"], ["main.js"]]);
  expect(served("main.js")).toBe(site["main.js"]);
});

test("a URL that an import map redirects still matches its key", async () => {
  const { served, warnings } = await bust({
    "index.html": `<script type=importmap>{"imports":{"/old.js":"/new.js","/virtual.js":"/new.js"}}</script>
      <script type=module>import "./old.js"; import "./virtual.js"</script>`,
    "old.js": "",
    "new.js": "",
  });
  expect(served("index.html")).toMatch(/"\/old.js":"\/new-#.js".*import ".\/old.js"/s);
  expect(warnings).toEqual([]);
});

test("a chain of 10,000 imports does not overflow", async () => {
  const chain = Array.from({ length: 10_000 }, (_, at) => [`${at}.js`, at < 9999 ? `import "./${at + 1}.js"` : ""]);
  const folder = tempFolder({ "index.html": "<script type=module src=0.js></script>", ...Object.fromEntries(chain) });
  const { assets, errors } = await cacheBust(folder, { jobs: 1, dryRun: true });
  expect(errors).toEqual([]);
  expect(Object.keys(assets)).toHaveLength(10_000);
});
