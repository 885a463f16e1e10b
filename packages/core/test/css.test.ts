import { expect, test } from "vitest";
import { findCssReferences } from "../src/css/references.ts";
import { Token, tokenizeCss, unescapeCss } from "../src/css/tokens.ts";

const urlsIn = (css) =>
  findCssReferences(css).references.map(({ kind, start, end }) => `${kind} ${unescapeCss(css.slice(start, end))}`);

test("every token has css-tree's number", () => {
  const types: number[] = [];
  tokenizeCss(`a!f(@b#c"d""\nurl(e)url(e f)1,1%1px <!---->:;[](){}/**/`, (type) => types.push(type));
  expect(types.map((type) => Object.entries(Token).find(([, number]) => number === type)?.[0]).join(" ")).toBe(
    "Ident Delim Function AtKeyword Hash String BadString Url BadUrl Number Comma Percentage Dimension Whitespace " +
      "Cdo Cdc Colon Semicolon OpenSquare CloseSquare OpenParen CloseParen OpenCurly CloseCurly Comment",
  );
});

test("escapes are undone", () => {
  expect(unescapeCss("md\\:w-1\\/2 caf\\e9 \\31 0\\\r\n\\0 \\110000")).toBe("md:w-1/2 café10\ufffd\ufffd");
});

test.each([
  [
    `@import "a.css" print; @IMPORT url( b.css ); @import url('c.css');`,
    ["import a.css", "import b.css", "import c.css"],
  ],
  [`@import "a.css" supports(background: url(b.png));a{b:url(c.png)}`, ["import a.css", "url c.png"]],
  [`a{b:URL( "a b.png" ),url(c\\ d.png\\ )}`, ["url a b.png", "url c d.png "]],
  [`a{b:-webkit-image-set("a.png" 1x type("image/png"),url(b.png) 2x)}`, ["url a.png", "url b.png"]],
  [`@font-face{src:local("a"),url(a.woff) format("woff")}`, ["url a.woff"]],
  [`/* url(a.png) */a{content:"url(b.png)"}@namespace svg url(c);`, []],
  [`@supports (mask:url(a.svg)){a{mask:url(b.svg)}}`, ["url b.svg"]],
  [`a{}\n/*# sourceMappingURL=a.css.map*/`, ["source-map a.css.map"]],
])("finds the URLs in %s", (css, urls) => {
  expect(urlsIn(css)).toEqual(urls);
  expect(findCssReferences(css).fault).toBeUndefined();
});

test.each([`a{b:"c\n}`, `a{b:"c\\"`, "a{b:url(c d)}", "a{b:url(c", "a{b:/*/"])("finds the fault in %j", (css) => {
  expect(findCssReferences(css).fault?.at).toBe(4);
});
