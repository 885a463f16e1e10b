import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { snapshot, tempFolder } from "@tools/core/testing/folder";
import { runTool } from "@tools/core/testing/run";
import { expect, test } from "vitest";
import { minifyFiles, minifyHtml } from "../src/index.ts";

/** Small sites, model-written after faults that were seen on real ones. */
const SITES = join(import.meta.dirname, "fixtures/sites");

async function minifySite(name, options = {}) {
  const folder = tempFolder();
  cpSync(join(SITES, name), folder, { recursive: true });
  const { errors, warnings } = await minifyFiles(folder, options);
  expect(errors).toEqual([]);
  expect((await minifyFiles(folder, { ...options, check: true })).errors).toEqual([]);
  return { html: readFileSync(join(folder, "index.html"), "utf8"), warnings };
}

const POEM = "\n  one   two\n\n  three\n";

test.each([
  ["amp-boilerplate", { css: true }, "@keyframes show{from{opacity:0}to{opacity:1}}"],
  ["attribute-selector-widened", {}, "<div><p>Plain text</div>"],
  ["blank-comment", {}, "<div class=card><div class=title>Beans</div></div><div class=card>"],
  ["child-variant-matches-all", {}, "<div><p>One<p>Two</div>"],
  ["class-in-template-literal", {}, "<li>one</li> <li>two"],
  ["customizable-select", {}, "<option> Red </option>"],
  ["document-hydrated-outside-marker", {}, "<footer><p>One</p>\n<p>Two"],
  ["ignore-markers", {}, "<!-- htmlmin:ignore --><div>a    b<!--%version%--></div><!-- htmlmin:ignore -->"],
  ["own-absolute-url", { siteUrl: "https://example.org" }, "<div><p>One<p>Two</div>"],
  ["stylesheet-under-baseurl", { base: "/blog" }, `<body><div class=poem>${POEM}</div>`],
  ["stylesheet-under-baseurl", { siteUrl: "https://example.org/blog/" }, `<body><div class=poem>${POEM}</div>`],
])("%s %o", async (name, options, expected) => {
  expect(await minifySite(name, options)).toEqual({ html: expect.stringContaining(expected), warnings: [] });
});

test.each([
  ["own-absolute-url", "add --site-url https://example.org/.", "</p>\n<p>"],
  ["stylesheet-under-baseurl", "add --base /blog.", POEM],
])("%s with no flag: warns, names the flag, and harms nothing", async (name, remedy, kept) => {
  expect(await minifySite(name)).toMatchObject({
    html: expect.stringContaining(kept),
    warnings: [{ remedy: expect.stringContaining(remedy) }],
  });
});

const page = (head) => `<!doctype html>${head}<body><p>a  b</p> <div> c </div>`;
const PRE = "p { white-space: pre }";

test("one page of a site is told its root", async () => {
  const folder = tempFolder({ "site/post/a.html": page("<link rel=stylesheet href=/a.css>"), "site/a.css": PRE });
  const { status, stderr } = await runTool("htminl", ["site/post/a.html"], { cwd: folder });
  expect([status, stderr]).toEqual([0, expect.stringContaining("add --root site.")]);
  expect(snapshot(folder)["site/post/a.html"]).toContain("a  b");
});

test("a missing stylesheet is one warning for all pages, and a remote one is none", async () => {
  const remote = "<link rel=stylesheet href=https://cdn.example/b.css>";
  const folder = tempFolder({
    "a.html": page(`<link rel=stylesheet href=css/a.css>${remote}`),
    "b/c.html": page("<link rel=stylesheet href=../css/a.css?v=2>"),
  });
  expect((await minifyFiles(folder)).warnings).toMatchObject([
    { file: join(folder, "a.html"), cause: expect.stringContaining("css/a.css was not read") },
  ]);
  expect((await minifyHtml(page("<link rel=stylesheet href=a.css>"))).warnings).toMatchObject([
    { remedy: expect.stringContaining("--root") },
  ]);
});

test.each([
  ["https://example.org/blog/post/", "/blog/a.css", true],
  ["https://example.org/blog/post/index.html", "https://example.org/blog/a.css", true],
  ["https://example.org/blog/post", "/a.css", true],
  ["https://example.org/blog/other/", "/blog/a.css", false],
  ["https://elsewhere.example/blog/post/", "https://example.org/blog/a.css", false],
])("the canonical link %s makes it certain where %s is: %s", async (canonical, href, isCertain) => {
  const head = `<link rel=canonical href=${canonical}><link rel=stylesheet href=${href}>`;
  const folder = tempFolder({ "post/index.html": page(head), "a.css": PRE });
  const { warnings } = await minifyFiles(folder);
  expect(warnings).toHaveLength(isCertain ? 0 : 1);
  expect(snapshot(folder)["post/index.html"]).toContain(isCertain ? "<p>a  b<div>c" : "<p>a  b</p> <div> c");
});

test("--explain names the rule, marker or stylesheet, the costliest first", async () => {
  const blank = (count) => `a${" ".repeat(count + 1)}b`;
  const folder = tempFolder({
    "a.css": ".log { color: red } main .log { white-space: pre }",
    "rule.html": `<!doctype html><link rel=stylesheet href=a.css><main><div class=log><p>${blank(300)}</div><pre>${blank(999)}`,
    "marker.html": `<!doctype html><script></script><div><!--$-->${blank(192)}</div>`,
    "unread.html": "<!doctype html><link rel=stylesheet href=//cdn.example/b.css><p>a</p> <p>b</p>",
  });
  const { stdout, stderr } = await runTool("htminl", ["--explain", "."], { cwd: folder });
  expect(stdout).toBe("");
  expect(stderr.trim().split("\n")).toEqual([
    "Info: 300 B kept by the rule main .log { white-space: pre } in a.css (rule.html)",
    "Info: 200 B kept by the hydration marker <!--$--> (marker.html)",
    "Info: 1 B kept by the unread stylesheet //cdn.example/b.css (unread.html)",
  ]);
});
