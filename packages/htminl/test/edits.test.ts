import { expect, test } from "vitest";
import { minify, minifyBody } from "./minify.ts";

test.each([
  ["whitespace", "<div>\n  a \t b \r\n c <b> d </b> </div> <div> </div>", "<div>a b\nc <b> d </b></div><div> </div>"],
  ["whitespace at a break", "a <br> b", "a<br>b"],
  ["comments", "a <!-- x --> b<!--y-->c", "a bc"],
  ["quotes", `<a  href="/a/" title = 'b c' id="" ></a><img alt="">`, `<a href=/a/ title='b c' id></a><img alt="">`],
  ["escaped quotes", '<a title="&quot;a&quot;"></a>', `<a title='"a"'></a>`],
  ["booleans", '<input checked="checked" Disabled="DISABLED" />', "<input checked Disabled>"],
  [
    "default types",
    '<script type="text/javascript"></script><style type="text/css"></style>',
    "<script></script><style></style>",
  ],
  ["references", "&gt; &quot;&eacute;&#8594; a&amp;b &amp; c", '> "é→ a&b & c'],
  ["end tags of lists", "<ul> <li><p>a</p></li> <li>b</li> </ul>", "<ul><li><p>a<li>b</ul>"],
  ["end tags of terms", "<dl><dt>a</dt><dd>b</dd><dt>c</dt></dl>", "<dl><dt>a<dd>b<dt>c</dt></dl>"],
  [
    "end tags of tables",
    "<table> <thead><tr><th>a</th></tr></thead> <tbody> <tr> <td>b</td> <td>c</td> </tr> </tbody> </table>",
    "<table><thead><tr><th>a<tbody><tr><td>b<td>c</table>",
  ],
  [
    "end tags of options",
    "<select> <option>a</option> <option>b</option> </select>",
    "<select><option>a<option>b</select>",
  ],
  ["whitespace in SVG", '<svg> <g id="a"> <path d="M0"/> </g> </svg>', '<svg><g id=a><path d="M0"/></g></svg>'],
  [
    "quotes of repeated tags",
    '<p><i id="a">b</i> <i id="a">c  d</i> <i id="a">e</i>',
    "<p><i id=a>b</i> <i id=a>c d</i> <i id=a>e</i>",
  ],
])("removes %s", async (_, body, expected) => {
  expect(await minifyBody(body)).toBe(expected);
});

test.each([
  "<pre>\n\n a  <!-- b --> <i>c  d</i></pre><code>a  b</code><textarea> a  &gt; </textarea><listing> a </listing>",
  "<div class=mermaid>\n  a --> b\n</div><div contenteditable>  a  </div><template> <p> a </p> </template>",
  "a \u00a0 \f \u3000 b",
  "<x-a> <div> a </div> </x-a> <unknown> b </unknown> c",
  "<form method=get><input type=text required=false></form><p hidden=until-found><x-a readonly=readonly></x-a>",
  '<a class=" a  b " @click=a :x [ngClass]=b></a><svg viewBox=a></svg><a title="a=b" id="{a}"></a>',
  '<meta name="a" content="b"><script src=a integrity="sha384-a" crossorigin="anonymous"> a  ( ) </script>',
  "<script type=module></script><script type=text/javascript language=a></script>",
  "&lt;b> &amp;lt; &amp;copy_a &amp;#1 &#64; &#123;&#123; &#x80a &#0;",
  "&am<!--a-->p; <<!--b-->i> {<!--c-->{",
  "<!--[if IE]>a<![endif]--><![endif]><!--! a --><!-- ko if: a --><!-- /ko --><![CDATA[a]]>",
  '<noscript> <img src="a"> <!-- b --> </noscript>',
  "<span><p>a</p></span><p>b</p>c<p>d</p><b>e</b>",
  "<ruby> <div>a</div> <rt>b</rt> </ruby>",
])("keeps %s", async (body) => {
  expect(await minifyBody(body)).toBe(body);
});

test("keeps the doctype, the start tags of the page and the end of its head", async () => {
  const doctype = '<!DOCTYPE HTML PUBLIC "-//W3C//DTD HTML 4.01 Transitional//EN">';
  const page = `${doctype}\n<html>\n<head>\n<title>a</title>\n</head>\n<body>\n<p>a</p><table></table>\n</body>\n</html>\n`;
  expect(await minify(page)).toBe(`${doctype}<html><head><title>a</title></head><body><p>a</p><table></table>`);
});

test("removes an XML declaration only if the encoding is declared again", async () => {
  expect(await minify('<?xml version="1.0"?><html><meta charset=utf-8>')).toBe("<html><meta charset=utf-8>");
  expect(await minify('<?xml version="1.0"?><html>')).toBe('<?xml version="1.0"?><html>');
});

test("a fragment loses no tag and no last space", async () => {
  const fragment = '  <ul>\n  <li class="a"> b </li>  <li>c</li></ul></main></body>  ';
  expect(await minify(fragment)).toBe(" <ul>\n<li class=a> b </li> <li>c</li></ul></main></body> ");
});

test("stops omitting and dropping at misnested markup", async () => {
  expect(await minifyBody("<p> a </p><b><i></b>  <p> b </p><p>")).toBe("<p>a</p><b><i></b> <p> b </p><p></body>");
  expect(await minifyBody("<p><code>a<p>b  c")).toBe("<p><code>a<p>b  c</body>");
});

test("keeps the last spaces where browsers flatten deep nesting", async () => {
  expect(await minifyBody(`${"<div>".repeat(520)}  a  </div>`)).toContain("<div> a </div>");
});

test("goes on after a tracking pixel in the head", async () => {
  expect(await minifyBody("<p> a </p> <p>b", {}, "<noscript><img src=a></noscript></head>")).toBe("<p>a<p>b");
});

test.each([
  '<a href="{{ a }}"  id="b">{{ "c  d" }}</a>',
  '<a {% if a > b %} title="c   d" {% endif %}>',
  "<?php if ($a > 1) echo \"<b  id='c'>  \"; ?>\n  a",
  '<% if (a  > b) { %><!-- <%= c %> --><a href="<!--#echo var="d" -->">',
  "---\ntags:\n  - a\n---\n",
])("keeps the template %s", async (template) => {
  expect(await minify(template)).toBe(template);
});

test.each(["<!--$-->", "<!-- -->", "<!--[-->", "<!---->", "<!--lit-part a-->", "<!-- HTML_TAG_START -->"])(
  "keeps the text of a region that holds %s",
  async (marker) => {
    const region = `<div> <p>a  b</p> <p>${marker} c  d <!--e--></p> </div>`;
    expect(await minifyBody(`<p> a  b </p> ${region} <p> c  d`)).toBe(`<p>a b${region}<p>c d`);
  },
);

test.each([
  [{ keepComments: true }, "<p id=a>b</p><!--c--><!--d-->"],
  [{ keepComment: ["^d"] }, "<p id=a>b</p><!--d-->"],
  [{ keepComment: [/c|d/g] }, "<p id=a>b</p><!--c--><!--d-->"],
  [{ keepEndTags: true }, "<p id=a>b</p></body>"],
  [{ keepQuotes: true }, '<p id="a">b'],
  [{ preserve: ["i, #a"] }, "<p id=a> b </p>"],
])("obeys %o", async (options, expected) => {
  expect(await minifyBody('<p id="a"> b </p><!--c--><!--d-->', options)).toBe(expected);
});
