import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { type DefaultTreeAdapterTypes, parse } from "parse5";
import { expect, test } from "vitest";
import { attributeValue } from "../src/html/attributes.ts";
import { cspDigest, metaCspHashes } from "../src/html/csp.ts";
import { viewPage } from "../src/html/page.ts";
import { scanHtml } from "../src/html/scan.ts";
import * as table from "../src/html/token-table.ts";
import type { StartTag } from "../src/html/token-types.ts";
import { isBinary, viewBytes } from "../src/html/view.ts";
import { testWith } from "../testing/judges.ts";

const KINDS = ["text", "start", "end", "rawText", "comment", "cdata", "doctype", "ignored"];
/** Shared, so that every test also shows that no earlier page changes what a table holds of the next. */
const reused = new table.TokenTable();

function tokens(source: string) {
  const scanned = scanHtml(source, reused);
  const rows = Array.from({ length: scanned.count }, (_, row) => row);
  return {
    found: rows.map((row) => [KINDS[scanned.kind[row]], scanned.textOf(row)]),
    tags: rows.filter((row) => scanned.kind[row] === table.START_TAG).map((row) => scanned.startTag(row)),
  };
}

test("takes no wide character for markup, and tells names apart that differ only beyond ASCII", () => {
  // The low bytes of these are `<`, `>` and `"`.
  const { found, tags } = tokens('\u013cb><a\u013e t="\u0122"><a\u0122>');
  expect(found.map(([kind]) => kind)).toEqual(["text", "start", "start"]);
  expect(tags.map(({ name }) => name)).toEqual(["a\u013e", "a\u0122"]);
});

test("numbers names that differ only before their last eight bytes, and any count of names", () => {
  const names = Array.from({ length: 1000 }, (_, n) => `a${n}-same-ending`);
  const { tags } = tokens([...names, ...names].map((name) => `<${name} ${name.toUpperCase()}>`).join(""));
  expect(tags.map(({ name, attributes }) => [name, attributes[0].name])).toEqual(
    [...names, ...names].map((name) => [name, name]),
  );
});

test("flags what each text and value holds", () => {
  const { flags, attributeFlags } = scanHtml(" \n<a b c=d e=\"&\" f='{ é'/>x&");
  const { HAS_SPACE, HAS_NON_SPACE, HAS_AMPERSAND, HAS_VALUE, QUOTED, NEEDS_QUOTES } = table;
  expect([...flags.slice(0, 3)]).toEqual([
    HAS_SPACE | NEEDS_QUOTES,
    table.SELF_CLOSING | table.ODD_SPACING,
    HAS_NON_SPACE | HAS_AMPERSAND,
  ]);
  expect([...attributeFlags.slice(0, 4)]).toEqual([
    0,
    HAS_VALUE | HAS_NON_SPACE,
    HAS_VALUE | HAS_NON_SPACE | QUOTED | HAS_AMPERSAND,
    HAS_VALUE | HAS_NON_SPACE | QUOTED | HAS_SPACE | NEEDS_QUOTES | table.HAS_BRACE | table.HAS_NON_ASCII,
  ]);
});

test.each([
  ["<script><!--<script></script>x</script>", "start:<script>|rawText:<!--<script></script>x|end:</script>"],
  ["<script><!--><script></script>x", "start:<script>|rawText:<!--><script>|end:</script>|text:x"],
  ["a<![CDATA[ > <b>]]>", "text:a|comment:<![CDATA[ >|text: |start:<b>|text:]]>"],
  ["<svg><![CDATA[ > ]]><title/><a>", "start:<svg>|cdata:<![CDATA[ > ]]>|start:<title/>|start:<a>"],
  ["<svg><p><title><a>", "start:<svg>|start:<p>|start:<title>|rawText:<a>"],
  ['</a x=">">b</>1 < 2<a b="', 'end:</a x=">">|text:b|ignored:</>|text:1 < 2|ignored:<a b="'],
  ["<?x?></ x><!doctype html><!--", "comment:<?x?>|comment:</ x>|doctype:<!doctype html>|comment:<!--"],
  ["<noscript><iframe/></noscript><a>", "start:<noscript>|start:<iframe/>|rawText:|end:</noscript>|start:<a>"],
])("reads %s as a browser does", (source, expected) => {
  expect(
    tokens(source)
      .found.map((token) => token.join(":"))
      .join("|"),
  ).toBe(expected);
});

test("covers any source, and finds the tags, values and comments that parse5 finds", () => {
  const pieces = `<x-a <X-B </x-a > /> / = " ' b C &amp; < </ <! <? <!-- --> --!> - <![CDATA[ ]]> <script> </script>
    </script <style> </style> <textarea> </textarea> <!doctype`.split(/\s+/);
  const source = fc.array(fc.constantFrom(...pieces, " ", "\n", ' d:e="f>"', 'G=""'), { maxLength: 25, size: "max" });
  const check = (parts: string[]) => {
    const html = `<body>${parts.join("")}`;
    const expected: unknown[] = [];
    let comments = 0;
    const visit = (node: DefaultTreeAdapterTypes.Node) => {
      if (node.nodeName === "#comment") comments++;
      if ("attrs" in node && node.sourceCodeLocation)
        expected.push([node.tagName, node.sourceCodeLocation.startTag?.endOffset, node.attrs]);
      if ("childNodes" in node) node.childNodes.forEach(visit);
    };
    visit(parse(html, { sourceCodeLocationInfo: true }));
    const { found, tags } = tokens(html);
    const attrs = (tag: StartTag) =>
      [...new Set(tag.attributes.map(({ name }) => name))].map((name) => ({
        name,
        value: attributeValue(html, tag, name),
      }));
    expect(found.map(([, text]) => text).join("")).toBe(html);
    expect(tags.map((tag) => [tag.name, tag.end, attrs(tag)])).toEqual(expected);
    expect(found.filter(([kind]) => kind === "comment").length).toBe(comments);
  };
  fc.assert(fc.property(source, check), { seed: 1, numRuns: 5000 });
});

test("a view gives back any bytes in any encoding", () => {
  const encodings = ["utf-8", "utf-16le", "utf-16be", "shift_jis", "gbk", "big5", "euc-kr", "iso-2022-jp", undefined];
  const marks = fc.constantFrom<number[]>([], [0xef, 0xbb, 0xbf], [0xff, 0xfe], [0xfe, 0xff], [0x1b, 0x24, 0x42]);
  const property = fc.property(marks, fc.uint8Array(), fc.constantFrom(...encodings), (mark, rest, encoding) => {
    const bytes = Buffer.from([...mark, ...rest]);
    const view = viewBytes(bytes, encoding);
    expect(view.toBytes(view.text)).toEqual(bytes);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test.each([
  ["<meta charset=Shift_JIS>", "\x95\x5c", "shift_jis", "表"],
  ['<META HTTP-EQUIV="content-type" CONTENT="text/html; charset=big5">', "\xb3\x5c", "big5", "許"],
  ['<?xml version="1.0" encoding="gbk"?>', "\x81\x5c", "gbk", "乗"],
  ["<meta charset=iso-2022-jp>", "\x1b$B<7\x1b(B", "iso-2022-jp", "七"],
  [`<!--${"x".repeat(2000)}<meta charset=gbk>--><meta charset=latin1>`, "\x80", "windows-1252", "€"],
  ["<p>", "\xc3\xa9", "utf-8", "é"],
])("finds the encoding, and shows no ASCII inside a character (%#)", (head, character, encoding, text) => {
  const page = viewPage(Buffer.from(head + character, "latin1"));
  expect(page.encoding).toBe(encoding);
  expect(page.text.slice(head.length)).not.toMatch(/[ -~]/);
  expect(page.decode(page.text.slice(head.length))).toBe(text);
});

test("tells binary files from text", () => {
  expect(isBinary(viewPage(Buffer.from("89504e470d0a1a0a0000000d49484452", "hex")))).toBe(true);
  expect(isBinary(viewPage(Buffer.from("<p>text</p>", "utf16le")))).toBe(false);
});

testWith("openssl")("finds a policy's hashes, and computes them as openssl does", () => {
  const digest = execFileSync("openssl", ["dgst", "-sha256", "-binary"], { input: "é\n" }).toString("base64");
  const written = digest.replace("=", "&#61;");
  const source = `<meta http-equiv=Content-Security-Policy content="script-src &#39;sha256-${written}&#39;">`;
  const hashes = tokens(source).tags.flatMap((tag) => metaCspHashes(source, tag));
  expect(hashes.map((hash) => [hash.digest, source.slice(hash.start, hash.end)])).toEqual([[digest, written]]);
  expect(cspDigest("sha256", "é\r\n")).toBe(digest);
});
