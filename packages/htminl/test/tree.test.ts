import fc from "fast-check";
import { parse } from "parse5";
import { expect, test, vi } from "vitest";
import { treeOf } from "./judges/tree.ts";
import { almostValid, SPHINX_MAIN, shapes, soup, styled } from "./markup.ts";
import { minify } from "./minify.ts";

async function keepsTree(html: string, trim = true) {
  const result = await minify(html);
  for (const scripting of [true, false])
    expect(treeOf(result, { scripting, trim })).toBe(treeOf(html, { scripting, trim }));
}

test("tags in any order give the same tree, and a second run changes nothing", async () => {
  await fc.assert(fc.asyncProperty(soup, keepsTree), { seed: 1, numRuns: 4000 });
});

test("so do pages that are almost valid", async () => {
  await fc.assert(fc.asyncProperty(almostValid, keepsTree), { seed: 1, numRuns: 1000 });
});

test("so do empty shapes", async () => {
  await fc.assert(fc.asyncProperty(shapes, keepsTree), { seed: 1, numRuns: 1500 });
});

test("a page comes out the same whether it is a thread's first or follows others", async () => {
  for (const html of fc.sample(fc.oneof(soup, almostValid, styled), { seed: 1, numRuns: 30 })) {
    vi.resetModules();
    const fresh = await import("../src/html.ts");
    expect(await minify(html)).toBe((await fresh.minifyHtml(html)).html);
  }
});

test("in Sphinx's main text, no two words are joined", async () => {
  const textOf = (node) => node.value ?? (node.childNodes ?? []).map(textOf).join("");
  const sectionIn = (node) => (node.tagName === "section" ? node : node.childNodes?.map(sectionIn).find(Boolean));
  const wordsOf = (html) =>
    textOf(sectionIn(parse(html)))
      .trim()
      .split(/\s+/);
  const property = fc.asyncProperty(styled, async (html) => {
    fc.pre(html.includes(SPHINX_MAIN));
    expect(wordsOf(await minify(html))).toEqual(wordsOf(html));
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test("with a remote stylesheet, no text loses its last space", async () => {
  const remote = almostValid.map((html) => `<!doctype html><link rel=stylesheet href=//remote/a.css><body>${html}`);
  await fc.assert(
    fc.asyncProperty(remote, (html) => keepsTree(html, false)),
    { seed: 1, numRuns: 300 },
  );
});

test.each([
  ["a boolean before a slash", "<address hidden=HIDDEN />"],
  ["text that is moved before a table", "<body>a <table>b"],
  ["a blank that a comment parts from such text", "<body>a<table>\n<!--c-->b"],
  ["an end tag that would close an inner item", "<body><dd><dl><dd></dd></dd>a"],
  ["an item that hides another", "<body><li><div><dd></dd><li>a"],
  ["an early </html>", "<!doctype html><p></html></p></html>"],
  ["a reference that starts the body", "<!doctype html>&gt; <p>"],
  ["rows in a template", "<body><template><tr><td></td><th></th><ol><li></li><li>"],
  ["a late body tag", '</br>\t<body style="white-space:pre">'],
  ["a body tag after a frameset", '<body> a<frameset><body style="white-space:pre">'],
  ["spaces around a comment before the body", " <!--c--> a"],
  ["a noscript that closes its parent", "<body><p><noscript><div></noscript></div></p>  a"],
  ["an escaped script in a script", "<body><script><!--<script></script> a  b </script>"],
  ["a title after breaking out of SVG", "<body><svg><p><title> <!--a--> </title>"],
])("keeps the tree of %s", (_, html) => keepsTree(html));

test.each([
  ["siblings", "<li> a </li>"],
  ["depth", "<div> <b> "],
  ["stray end tags", "<span></em></li></p></h1>"],
  ["unclosed templates", "<p>{{ a {% b"],
  ["CDATA that never ends", "<![CDATA[>"],
  ["nested rules", "<style>a { &, & { display: none</style>"],
])("survives a great many %s", async (_, unit) => {
  expect(await minify(`<!doctype html>${unit.repeat(30_000)}end`)).toMatch(/end$/);
});
