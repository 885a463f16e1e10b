import { readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ToolError } from "../src/diagnostics.ts";
import { readList } from "../src/list.ts";
import { PARSE_LIMIT, readWhole } from "../src/read.ts";
import { Scratch } from "../src/scratch.ts";
import { tempFolder, writeFiles } from "../testing/folder.ts";

const text = "café – 5€.html\n007\n";
const utf16 = (string) => Buffer.from(string, "utf16le");

test.each([
  ["UTF-8", text],
  ["a BOM and CRLF", `\ufeff${text.replaceAll("\n", "\r\n")}`],
  ["CR", text.replaceAll("\n", "\r")],
  ["padding and blank lines", `\n  ${text.replaceAll("\n", " \t\n\n")}`],
  ["a final Ctrl-Z", `${text}\x1a`],
  ["UTF-16LE", utf16(`\ufeff${text}`)],
  ["UTF-16BE", utf16(`\ufeff${text}`).swap16()],
  ["UTF-16LE with no mark", utf16(text)],
  ["UTF-16BE with no mark", utf16(text).swap16()],
  ["windows-1252", Buffer.from("caf\xe9 \x96 5\x80.html\n007\n", "latin1")],
])("reads a list in %s", (_, list) => {
  expect(readList(join(tempFolder({ list }), "list"))).toEqual(["café – 5€.html", "007"]);
});

test("says what is wrong with a list that is missing or not text", () => {
  const folder = tempFolder({ list: "first.html\nsecond.html\0third.html\0" });
  expect(() => readList(join(folder, "absent"))).toThrow("absent: no such file");
  expect(() => readList(join(folder, "list"))).toThrow("list:2: the list holds a NUL");
});

test("any bytes give usable paths or a message", () => {
  const folder = tempFolder();
  const readsOrRefuses = (list) => {
    writeFiles(folder, { list });
    try {
      return readList(join(folder, "list")).every((path) => /^[^\0\r\n]+$/.test(path));
    } catch (error) {
      return error instanceof ToolError;
    }
  };
  fc.assert(fc.property(fc.uint8Array(), readsOrRefuses), { seed: 1, numRuns: 300 });
});

test("borrowed memory holds just the file, also when its stated size is wrong", () => {
  const folder = tempFolder({ long: "a long file", short: "short" });
  const scratch = new Scratch();
  const read = (path) => readWhole(path, scratch).toString();
  expect([read(join(folder, "long")), read(join(folder, "short"))]).toEqual(["a long file", "short"]);
  // Linux gives the size of this one as 0.
  if (process.platform === "linux") expect(read("/proc/version")).toBe(readFileSync("/proc/version", "utf8"));
});

test("refuses to parse a file over the limit", () => {
  const path = join(tempFolder({ big: "" }), "big");
  truncateSync(path, PARSE_LIMIT + 1);
  expect(() => readWhole(path)).toThrow("larger than 128 MiB");
});
