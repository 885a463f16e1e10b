import { expect, test } from "vitest";
import { minifyHtml } from "../src/index.ts";
import { minify } from "./minify.ts";

const latin1 = (text: string) => Buffer.from(text, "latin1");

test.each([
  ["windows-1252", "\xe9\xa0\x80\x85"],
  ["euc-kr", "\xc7\xd1\x81\x41"],
  ["shift_jis", "\x95\x5c\x96\x7b\x81\x60"],
  ["big5", "\xb3\x5c\xa4\x7b"],
  ["gb18030", "\x81\x30\x81\x30\x81\x7b"],
  ["iso-2022-jp", '\x1b$B<7"&<a{{\x1b(B'],
])("a page in %s comes out in it", async (encoding, word) => {
  const head = `<!DOCTYPE html><meta charset=${encoding}>`;
  const result = await minify(
    latin1(`${head}\r\n<P TITLE="${word}">\r\n  ${word}  &eacute;  ${word}  </P>\r\n</BODY>`),
  );
  expect(result).toEqual(latin1(`${head}<P TITLE=${word}>${word} &eacute; ${word}`));
});

test.each([
  ["UTF-8 with a mark", (text: string) => Buffer.from(`\ufeff${text}`)],
  ["UTF-16LE", (text: string) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["UTF-16BE", (text: string) => Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
  ["UTF-16 with no mark", (text: string) => Buffer.from(text, "utf16le")],
])("a page in %s comes out in it", async (_, encode) => {
  const result = await minify(encode('<!doctype html>\n<p title="\u0120😀">  \u203c  &gt; é </p></body>'));
  expect(result).toEqual(encode("<!doctype html><p title=\u0120😀>\u203c > é"));
});

test("writes a reference as a character only where the page declares UTF-8", async () => {
  expect(await minify("<meta charset=utf-8>&eacute;")).toBe("<meta charset=utf-8>é");
  expect(await minify("<p>é&eacute;")).toBe("<p>é&eacute;");
});

test.each([
  "<meta charset=utf-8>\xc3<!--a-->\xa9",
  "<meta charset=shift_jis>\x95<!--a-->b",
  "<meta charset=iso-2022-jp>\x1b$B<7\x1b(B<!--a-->\x1b$B<7\x1b(B",
  '<!--a--><?xml encoding="koi8-r"?>',
])("keeps a comment that holds bytes apart (%#)", async (page) => {
  expect(await minify(latin1(page))).toEqual(latin1(page));
});

test("gives binary data back with an error", async () => {
  const bytes = latin1("\x89PNG\r\n\x1a\n\0\0  <!--a-->");
  expect(await minifyHtml(bytes)).toMatchObject({ html: bytes, errors: [{ cause: "binary data, not HTML" }] });
});
