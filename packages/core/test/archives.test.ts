import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { possibleArchivesOf } from "../src/archives.ts";
import { tempFolder } from "../testing/folder.ts";

const theirs = gzipSync("text").fill(3, 9, 10);
const ours = gzipSync("text").fill(255, 9, 10);

test.each([
  ["a script has none", "a.js", theirs, []],
  ["another program's .gz may be one, and so may the .br", "a.csv", theirs, [".br", ".gz", ".zst"]],
  ["our .gz is none, and neither is the .br beside it", "a.csv", ours, [".zst"]],
])("possible archives: %s", (_, name, gzip, endings) => {
  const path = join(tempFolder({ [`${name}.gz`]: gzip }), name);
  expect(possibleArchivesOf(path)).toEqual(endings.map((ending) => path + ending));
});
