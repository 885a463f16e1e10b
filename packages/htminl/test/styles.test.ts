import { join } from "node:path";
import { snapshot, tempFolder } from "@tools/core/testing/folder";
import { expect, test } from "vitest";
import { minifyFiles } from "../src/index.ts";
import { minifyBody } from "./minify.ts";

const LIST = '<ul> <li class="a md:b é" id=c title=d>e  f</li> <li class="a md:b é" id=c title=d>g</li> </ul>';
const withStyle = (css: string, body = LIST) => minifyBody(body, {}, `<style>${css}</style>`);

test.each([
  "li { display: inline }",
  "LI.A:hover { DISPLAY : inline-block ! important }",
  "@media print { @layer x { .absent > #c { display: inline } } }",
  ".md\\:b { display: var(--x) }",
  ".é { all: unset }",
  "[title] { /* } */ display: contents }",
  ".a.set-later { content: '}'; display: inline }",
  "ul { & > :is(p, li) { display: inline } }",
  "li { .dark & { @media print { display: inline } } }",
  "@keyframes x { 50% { display: inline } }",
  "%%% { display: inline }",
])("keeps the space between items under %s", async (css) => {
  expect(await withStyle(css)).toContain("e f</li> <li");
});

test.each([
  "li { color: red; display: block; white-space: nowrap }",
  "p, .other, #other, [lang], li::marker, li::before { display: inline }",
  "/* li { display: inline } */ a { content: 'li { display: inline }' }",
])("drops it under %s", async (css) => {
  expect(await withStyle(css)).toContain("e f<li");
});

test.each(["pre", "pre-wrap", "pre-line", "break-spaces", "var(--x)"])(
  "white-space: %s is inherited",
  async (value) => {
    expect(await withStyle(`ul { white-space: ${value} }`)).toContain("e  f</li> <li");
  },
);

test("keeps the space beside generated content", async () => {
  expect(await withStyle("p:before { content: 'a' } div::after { content: 'b' }", "<p> c </p><div> d </div>")).toBe(
    "<p> c<div>d </div>",
  );
});

test("keeps the values that selectors test", async () => {
  const body = "<input checked=checked><script type=text/javascript></script>";
  expect(await withStyle("[checked=checked], script[type] + p {}", body)).toBe(body);
});

test("heeds a style element at the end of the page, or in SVG", async () => {
  expect(await minifyBody("<p>a  b</p><style>p { white-space: pre }</style>")).toContain("a  b");
  expect(await minifyBody("<p>a  b</p><svg><style><![CDATA[p { white-space: pre }]]></style></svg>")).toContain("a  b");
});

async function minifySite(files, { page = "index.html", path = ".", root = undefined } = {}) {
  const folder = tempFolder(files);
  const { errors } = await minifyFiles([join(folder, path)], { jobs: 1, root: root && join(folder, root) });
  expect(errors).toEqual([]);
  return snapshot(folder)[page];
}

const PRE = "p { white-space: pre }";
const pageWith = (head: string) => `<!doctype html>${head}<body><p>a  b</p> <div> c </div>`;

test.each([
  ["<link rel=stylesheet href='../css/a.css?v=1'>", {}],
  ["<link rel=stylesheet href=/css/a.css>", {}],
  ["<link rel=preload as=style href=/css/a.css>", {}],
  ["<base href=/css/><link rel='Alternate StyleSheet' href=a.css>", {}],
  ["<style>@import '/css/a.css';</style>", {}],
  ["<link rel=stylesheet href=../css/a.css>", { path: "docs/page.html" }],
  ["<link rel=stylesheet href=/css/a.css>", { path: "docs", root: "." }],
])("reads the stylesheets of %s through their imports %o", async (head, options) => {
  const files = {
    "docs/page.html": pageWith(head),
    "css/a.css": '@import url("more/b%20é.css") print;',
    "css/more/b é.css": Buffer.from(`\ufeff@import "../a.css"; ${PRE}`, "utf16le"),
  };
  expect(await minifySite(files, { page: "docs/page.html", ...options })).toContain("<p>a  b<div>c</div>");
});

test.each(["https://example.com/a.css", "missing.css", "imports-missing.css", "."])(
  "collapses but never drops when %s cannot be read",
  async (href) => {
    const page = `${pageWith(`<link rel=stylesheet href=${href}>`)}<p class="md:whitespace-pre-wrap">d  e`;
    const result = await minifySite({ "index.html": page, "imports-missing.css": "@import 'missing.css';" });
    expect(result).toContain("<p>a b</p> <div> c </div><p class=md:whitespace-pre-wrap>d  e");
  },
);

test("a page that is served from two places gets the stylesheets of both", async () => {
  const files = { "index.html": pageWith("<link rel=stylesheet href=a.css>"), "a.css": "", "b/a.css": PRE };
  expect(await minifySite({ ...files, "b/index.html": { link: "../index.html" } })).toContain("a  b");
});

const MENU = "<ul class=menu><li>a</li> <li>b</li></ul><ul><li>c</li> <li>d</li></ul>";

test.each([
  ["", "<li>c<li>d"],
  ["<script src=other.js></script>", "<li>c<li>d"],
  ["<script src=menu.js></script>", "<li>c</li> <li>d"],
  ["<script src=imports.js type=module></script>", "<li>c</li> <li>d"],
  ["<script src=//example.com/a.js></script>", "<li>c</li> <li>d"],
  ["<script>list.className = 'menu'</script>", "<li>c</li> <li>d"],
  ["<a onclick=\"list.classList.toggle('menu')\"></a>", "<li>c</li> <li>d"],
])("confines a rule to its ancestor unless a script may move that: %s", async (script, expected) => {
  const result = await minifySite({
    "index.html": `<!doctype html><style>.menu li { display: inline }</style>${MENU}${script}`,
    "other.js": "const menu = 1;",
    "menu.js": "list.classList.add('menu');",
    "imports.js": "import './menu.js';",
  });
  expect(result).toContain("<li>a</li> <li>b");
  expect(result).toContain(expected);
});
