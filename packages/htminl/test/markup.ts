import fc from "fast-check";

const oneOf = (list: string) => fc.constantFrom(...list.split(/\s*\|\s*/).map((item) => item.replaceAll("_", " ")));
const joined = (part, maxLength) => fc.array(part, { maxLength, size: "max" }).map((parts) => parts.join(""));
const weighted = (...pairs) => fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));

const space = fc.constantFrom(" ", "  ", "\n", " \n  ", "\t", "\r\n");
const name =
  oneOf(`p|p|p|div|div|li|li|ul|ol|dl|dt|dd|b|a|i|span|code|pre|h1|h2|table|table|tr|td|td|th|tbody|thead|tfoot|
  caption|colgroup|col|select|option|optgroup|ruby|rt|rp|rb|rtc|button|form|object|template|noscript|svg|math|mi|g|
  foreignObject|desc|title|style|script|textarea|iframe|br|hr|img|input|link|meta|html|head|body|x-y|dialog|search|nobr|
  address|section|datalist|details|summary|font|listing|annotation-xml|frameset|P|TD`);
const attribute =
  oneOf(`_a|_a=""|_a=b|_a="b"|_a='b/'|_A_=_"b_c"|_a="&quot;'"|_a="&amp;b=1&amp;lt;&#39;"|_a=&eacute;|b="c"|
  _=d|_/|_a=|_checked="checked"|_hidden=HIDDEN|_type="text/javascript"|_type=text/css|_style="white-space:pre"|_a=">"|
  _color=red|_encoding="text/html"`);
const startTag = fc
  .tuple(name, weighted([2, fc.constant("")], [1, joined(attribute, 3)]), oneOf(">|>|>|>|>|>|/>|_>|_/>"))
  .map((parts) => `<${parts.join("")}`);
const text = oneOf("a|b__c|d_|_e|x|y");
const oddity =
  oneOf(`<!--c-->|<!--c-->|<!--c-->|<!--!k-->|<!--$-->|<!-->|&amp;|&am|p;|&gt;|&lt;|&#32;|&nbsp;|&|lt;|<|</>|>|"|
  <![CDATA[_x__]]>|<!doctype_html>|</p_a=">">|{{|}}|{|<?x__?>|<!--|-->|é|</body></html>`);
const opening = oneOf(`<!doctype_html><meta_charset=utf-8><body>|<!doctype_html><body>|<!doctype_html>|<html>|<b></b>|
  <!doctype_html><link_rel=stylesheet_href=//remote/a.css><body>`);
const ending = fc.constantFrom("", "</body></html>", "\n</body>\n</html>\n");

/** Tags in any order. */
export const soup = fc
  .tuple(
    opening,
    joined(weighted([5, startTag], [4, name.map((tag) => `</${tag}>`)], [3, space], [2, text], [2, oddity]), 24),
    ending,
  )
  .map((parts) => parts.join(""));

/** Empty SVG shapes with every kind of last attribute, in and out of SVG. */
export const shapes = fc
  .tuple(
    opening,
    joined(
      weighted(
        [3, oneOf("<svg>|<svg>|<svg>|</svg>|<math>|<foreignObject>|<desc>|<g>|</g>|<p>|<b>|<table>|<template>")],
        [
          4,
          fc
            .tuple(oneOf("path|image|USE"), joined(attribute, 2), oneOf(">|>|_>|/>"), oneOf("||||_|<!--c-->|a"))
            .map(([tag, given, end, inner]) => `<${tag}${given}${end}${inner}</${tag}>`),
        ],
        [1, oddity],
      ),
      8,
    ),
  )
  .map((parts) => parts.join(""));

/** Elements that mostly nest as they should. `attributes` and `leaf` fill them. */
function nested(attributes, leaf, containers) {
  const gap = weighted([2, space], [2, fc.constant("")], [1, oneOf("_<!--c-->_|_<!--c-->|<!--c-->_")]);
  const element = (names, contents) =>
    fc
      .tuple(oneOf(names), attributes, contents, fc.nat(19), gap)
      .map(([tag, given, inner, luck, after]) => `<${tag}${given}>${inner}${luck > 0 ? `</${tag}>` : ""}${after}`);
  const list = (item) => fc.tuple(gap, joined(item, 3)).map((parts) => parts.join(""));
  const flow = fc.memo((depth) => {
    if (depth <= 1) return list(leaf);
    const inner = flow(depth - 1);
    const rows = list(element("tr", list(element("td|th", inner))));
    const parts = fc.oneof(
      element("thead|tbody|tfoot", rows),
      element("caption", inner),
      element("colgroup", gap),
      rows,
    );
    const options = list(element("option", list(text)));
    return list(
      weighted(
        [6, leaf],
        [3, element("p|h1", list(leaf))],
        [6, element(containers, inner)],
        [2, element("ul|ol", list(element("li", inner)))],
        [1, element("dl", list(element("dt|dd", inner)))],
        [1, element("table", list(parts))],
        [1, element("select", list(fc.oneof(options, element("optgroup", options))))],
        [1, element("ruby", list(fc.oneof(text, element("rt|rp", inner))))],
      ),
    );
  });
  return flow(4);
}

/** Pages that are close to valid, where there is much to omit. */
export const almostValid = fc
  .tuple(
    opening,
    nested(
      weighted([4, fc.constant("")], [1, attribute]),
      weighted([6, text], [4, space], [1, oddity], [1, startTag]),
      "div|div|span|a|b|p|section|form|button|pre|code|noscript|template|x-y|dialog|object|svg|foreignObject|li",
    ),
    ending,
  )
  .map((parts) => parts.join(""));

const declaration = oneOf(`display:inline|display:inline|display:block|display:inline-block|display:none|display:flex|
  display:inline-flex|display:grid|display:contents|display:table|display:table-cell|display:table-row|display:list-item|
  display:ruby|display:-webkit-box|display:var(--d)|all:unset|float:left|position:absolute|white-space:pre|
  white-space:pre-line|white-space:nowrap|white-space-collapse:break-spaces|list-style:square_inside|text-align:right|
  text-align:justify|padding:3px|width:40px|content:'x'|content:'y_';display:block|direction:rtl`);
const selector = fc
  .tuple(
    oneOf("_|_|_|.a_|.b>|#c_|div_|p+|.a~|div>*>|:is(ul,.b)_|tbody_|[title^=t]_|:not(.a)>"),
    oneOf("li|p|div|span|td|tr|br|dd|ul|b|.a|.a|.b|.b|#c|div.a|*|:is(p,.b)|[title]|:is(.a>*)|[class*=b]"),
    oneOf("_|_|_|_|_|:empty|:first-child|::before|::before|:after"),
  )
  .map((parts) => parts.join(""));
const flatRule = fc.tuple(selector, declaration).map(([given, declared]) => `${given}{${declared}}`);
const nestedRule = fc.tuple(oneOf("div|.a|.b,ul"), oneOf("_|>|&_|&+"), flatRule);
const rule = weighted([4, flatRule], [1, nestedRule.map(([outer, joint, inner]) => `${outer}{${joint}${inner}}`)]);

/** Inside this, words must stay apart in `textContent` too. */
export const SPHINX_MAIN = "<script src=_static/doctools.js type=text/plain></script><div role=main><section>";

/** Pages with a stylesheet that bears on whitespace. */
export const styled = fc
  .tuple(
    oneOf("<!doctype_html>|<!doctype_html>|<html>"),
    joined(rule, 5),
    fc.constantFrom("", "", SPHINX_MAIN),
    nested(
      weighted(
        [5, fc.constant("")],
        [4, oneOf("_class=a|_class=b|_class=a|_class=b|_id=c|_title=t|_hidden|_align=left")],
        [1, declaration.map((declared) => ` style="${declared}"`)],
      ),
      weighted(
        [6, oneOf("one|two__three|four_|_five")],
        [5, space],
        [
          2,
          oneOf(
            `<br>|<br>|<hr>|<input>|<b>_six_</b>|<script></script>|<wbr>|</p>|<svg_height=20>_<g>_<text_y=9>_a__b_</text>_</g>_</svg>`,
          ),
        ],
      ),
      "div|div|div|span|span|b|a|label|p|button|x-y|details|summary|fieldset|legend|q|li|noscript",
    ),
  )
  .map(
    ([doctype, css, main, body]) =>
      `${doctype}\n<style>:root{--d:inline}${css}</style>\n<body>${main}${body}\n</body>\n</html>\n`,
  );
