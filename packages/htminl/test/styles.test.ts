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
  "@media print { @layer x { ul > #c { display: inline } } }",
  ".md\\:b { display: var(--x) }",
  ".é { all: unset }",
  "[title] { /* } */ display: contents }",
  ".a:not(.b) { content: '}'; display: inline }",
  "ul { & > :is(p, li) { display: inline } }",
  "li { ul:hover & { @media print { display: inline } } }",
  "@keyframes x { 50% { display: inline } }",
  "%%% { display: inline }",
  "html > head + body > ul li ~ li, li:first-child { display: inline }",
  "li[title=D][class*=md], li[class^=a][class$=é] { display: inline }",
  ":where(ol, :is(ul)) > * { display: inline }",
  "ul { > li { display: inline } }",
  "@scope (ul) { :scope > li { display: inline } }",
])("keeps the space between items under %s", async (css) => {
  expect(await withStyle(css)).toContain("e f</li> <li");
});

test.each([
  "li { color: red; display: block; white-space: nowrap }",
  "p, .other, #other, [lang], li::marker, li::before { display: inline }",
  "ol li, body > li, .absent > #c, .a.absent, p + li { display: inline }",
  "li[title=e], li[class^=b], li[title$=x], li[lang] { display: inline }",
  ":is(.row > *), :where(ol, dl) li, li:is(.x, .y) { display: inline }",
  "ol { li { display: inline } } li { .dark & { display: inline } &.x { display: inline } }",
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

test.each([
  ["a second class", ".a.open { display: inline }", "li.classList.add('open')"],
  ["a class on an ancestor", ".dark li { display: inline }", "html.className = 'dark'"],
  ["a class that it builds from parts", ".theme-dark li { display: inline }", "html.className = 'theme-' + name"],
  ["a data attribute", "[data-menu-open] li { display: inline }", "body.dataset.menuOpen = 1"],
  ["an attribute's value", "li[title=x] { display: inline }", "li.title = 'x'"],
  ["a wrapper", "nav li { display: inline }", "wrap(document.createElement('nav'))"],
])("a rule counts when a script may add %s", async (_, css, script) => {
  expect(await withStyle(css, `${LIST}<script>${script}</script>`)).toContain("e f</li> <li");
  expect(await withStyle(css, LIST)).toContain("e f<li");
});

test("a rule counts whatever its ancestors, where the browser has to repair the tree", async () => {
  // The paragraph is moved out of the `b`, and becomes a child of the `div`.
  expect(await withStyle("div > p { white-space: pre }", "<div><b><p>a  b</b></p></div>")).toContain("a  b");
});

test("matches the elements that the parser implies", async () => {
  expect(await withStyle("table > tbody > tr > td { white-space: pre }", "<table><td>a  b</table>")).toContain("a  b");
});

test("falls back on the subjects of rules whose matching would take quadratic time", async () => {
  const count = 2000;
  const css = Array.from({ length: count }, (_, n) => `.a${n} ~ .b${n} { white-space: pre }`).join("");
  const body = Array.from({ length: count }, (_, n) => `<div class=b${n}>a  b</div>`).join("");
  expect(await withStyle(css, body)).toBe(body);
});

test.each([
  ["md:whitespace-pre", true],
  ["text-pre-wrap", true],
  ["wp-block-preformatted", true],
  ["pre-load", false],
  ["preview", false],
])("under an unread stylesheet, the class %s preserves: %s", async (name, preserves) => {
  const result = await minifyBody(`<p class=${name}>a  b`, {}, "<link rel=stylesheet href=//example.com/a.css>");
  expect(result).toContain(preserves ? "a  b" : "a b");
});

test("a font service's stylesheet hides nothing but the class of its icons", async () => {
  const head = "<link rel=stylesheet href='https://fonts.googleapis.com/icon?family=Material+Icons'>";
  const icons = "<div class=material-icons>a</div> <div class=material-icons>b</div>";
  expect(await minifyBody(`<p> a </p> ${icons}`, {}, head)).toBe(`<p>a${icons}`);
});

test("on a Sphinx page, words stay apart in the text that its search shows", async () => {
  const text = "<h1>a</h1>\n<ul>\n<li><p>b</p></li>\n<li><p class=note>c</p>\n</li>\n</ul>\n<p>d</p>";
  const head = "<script src=_static/doctools.js></script><style>.note::after { content: ':' }</style>";
  const page = `<!doctype html>${head}<body><p>x</p> <div role=main><section>${text}</section></div>`;
  expect(await minifySite({ "index.html": page })).toContain(
    "<p>x<div role=main><section><h1>a</h1> <ul><li><p>b <li><p class=note>c</p> </ul><p>d</section>",
  );
});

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
