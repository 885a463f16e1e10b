import { expect, test } from "vitest";
import { minify, minifyBody } from "./minify.ts";

test.each([
  ["whitespace", "<div>\n  a \t b \r\n c <b> d </b> </div> <div> </div>", "<div>a b c <b> d </b></div><div> </div>"],
  ["whitespace that starts a line inside a link", "<p><a> <b> a</b></a><p><q> b</q>", "<p><a><b>a</b></a><p><q> b</q>"],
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
    "end tags of empty shapes",
    '<svg><path d="M0 0"></path><line x1="1" ></line><rect></rect><use a=""><!-- b --></use></svg>',
    '<svg><path d="M0 0"/><line x1=1 /><rect/><use a/></svg>',
  ],
])("removes %s", async (_, body, expected) => {
  expect(await minifyBody(body)).toBe(expected);
});

test.each([
  ["whitespace and comments in pre", "<pre>\n\n a  <!-- b --> <i>c  d</i></pre>"],
  ["whitespace in code and listing", "<code>a  b</code><listing> a </listing>"],
  ["the text of a textarea", "<textarea> a  &gt; </textarea>"],
  ["the source of a diagram", "<div class=mermaid>\n  a --> b\n</div>"],
  ["the source of slides", "<section data-markdown>\n  - a\n    - b\n</section>"],
  ["editable text", "<div contenteditable>  a  </div><p contenteditable=plaintext-only>  b  </p>c"],
  ["whitespace in a template", "<template> <p> a </p> </template>"],
  [
    "text that a shadow root may slot into a pre",
    "<div><template shadowrootmode=open></template> a  <b>b  c</b></div>",
  ],
  ["spaces that CSS does not collapse", "a \u00a0 \f \u3000 b"],
  ["spaces around custom and unknown elements", "<x-a> <div> a </div> </x-a> <unknown> b </unknown> c"],
  ["default values, which a selector may test", "<form method=get><input type=text></form>"],
  ["values that only look boolean", "<input required=false><p hidden=until-found><x-a readonly=readonly></x-a>"],
  ["whitespace in a value", '<a class=" a  b "></a>'],
  ["the spelling of names", "<a @click=a :x [ngClass]=b></a><svg viewBox=a></svg>"],
  ["quotes that HTML or a template needs", '<a title="a=b" id="{a}"></a>'],
  ["the quotes in meta", '<meta name="a" content="b">'],
  ["integrity as cache-bust writes it", '<script src=a integrity="sha384-a" crossorigin="anonymous"></script>'],
  ["the text of a script", "<script> a  ( ) </script>"],
  ["a type that is not the default", "<script type=module></script><script type=text/javascript language=a></script>"],
  ["references that would be read as markup", "&lt;b> &amp;lt; &amp;copy_a &amp;#1"],
  ["references that hide ASCII, or are faulty", "&#64; &#123;&#123; &#x80a &#0;"],
  ["a comment whose neighbours would join", "&am<!--a-->p; <<!--b-->i> {<!--c-->{"],
  ["conditional comments", "<!--[if IE]>a<![endif]--><![endif]>"],
  ["licences, Knockout's comments and CDATA", "<!--! a --><!-- ko if: a --><!-- /ko --><![CDATA[a]]>"],
  ["the contents of noscript", '<noscript> <img src="a"> <!-- b --> </noscript>'],
  ["the end of a paragraph that nothing else closes", "<span><p>a</p></span><p>b</p>c<p>d</p><b>e</b>"],
  ["the end tag of a shape that holds something", "<svg><rect><title>a</title></rect></svg>"],
  ["the end tag of a shape outside SVG", "<path></path><svg><foreignObject><rect></rect></foreignObject></svg>"],
  ["spaces in ruby, which makes blocks inline", "<ruby> <div>a</div> <rt>b</rt> </ruby>"],
  ["what html-minifier's markers enclose", '<!-- htmlmin:ignore --><p id="a">  b  </p><p><!-- htmlmin:ignore -->'],
])("keeps %s", async (_, body) => {
  expect(await minifyBody(body)).toBe(body);
});

test.each([
  ["text that is not editable", '<p contenteditable="false">  a  b', "<p contenteditable=false>a b"],
  ["a lone ignore marker", "<!-- htmlmin:ignore --><p>  a  b", "<!-- htmlmin:ignore --><p>a b"],
  ["a script that holds <%", '<script>a = "<%"</script> <p> b </p> <p>5%>', '<script>a = "<%"</script><p>b<p>5%>'],
  ["a script that holds <?", "<script>/<?/</script> <p> b </p> <p>", "<script>/<?/</script><p>b<p>"],
  [
    "braces in two samples of code",
    "<p><code>{{</code>  or  <code>}}</code></p> <p> b",
    "<p><code>{{</code> or <code>}}</code><p>b",
  ],
])("is not held back by %s", async (_, body, expected) => {
  expect(await minifyBody(body)).toBe(expected);
});

test.each([
  ["between words", "a\nb\r\n  <b>c</b>\n<b>é</b>\n—", "a b <b>c</b> <b>é</b> —"],
  ["in the block after some TeX", "<p>$a$</p><p>b\nc", "<p>$a$<p>b c"],
])("writes a line break as a space %s", async (_, body, expected) => {
  expect(await minifyBody(body)).toBe(expected);
});

test.each([
  ["in TeX, where it ends a comment", "\\[ a % b\nc \\]"],
  ["in TeX that tags interrupt", "$$ a<br>b <i>c</i> d\ne $$"],
  ["in text that a script may read", "<div class=chart>a\nb</div><x-chart>c\nd</x-chart><script></script>"],
  ["between Chinese characters", "中\n文"],
  ["between them across tags", "<b>中</b>\n<a>文</a>"],
  ["after one", "。\na"],
  ["before one in code", "a\n<code>あ</code>"],
  ["beside a zero-width space", "a\u200b\nb"],
])("keeps a line break %s", async (_, body) => {
  expect(await minifyBody(body)).toBe(body);
});

test("keeps a line break beside East Asian text that is written as a reference", async () => {
  expect(await minify("<!doctype html><p>&#20013;\na b\n&#x6587;")).toContain("&#20013;\na b\n&#x6587;");
});

test("keeps a line break under a stylesheet that was not read", async () => {
  expect(await minifyBody("a \n b", {}, "<link rel=stylesheet href=//example.com/a.css>")).toBe("a\nb");
});

test.each([
  ["a script tests it", "<script>o.getAttribute('selected') === 'selected'</script>"],
  ["a script cannot be seen", "<script src=//example.com/a.js></script>"],
  ["a stylesheet cannot be read", "<link rel=stylesheet href=//example.com/a.css>"],
])("keeps a boolean's value when %s", async (_, head) => {
  expect(await minifyBody('<select><option selected="selected">a</select>', {}, head)).toContain("selected=selected");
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
