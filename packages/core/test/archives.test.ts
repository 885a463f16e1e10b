import { readdirSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { removeFile } from "../src/write.ts";
import { tempFolder } from "../testing/folder.ts";

// What `printf 'a,b' | zstd` writes.
const FROM_ZSTD = Buffer.from("28b52ffd0458190000612c6260ccbb78", "hex");

function leftAfterRemoving(name, compressed, zst = "") {
  const copies = { [`${name}.br`]: brotliCompressSync(compressed), [`${name}.gz`]: gzipSync(compressed) };
  const folder = tempFolder({ [name]: "a,b", ...copies, [`${name}.zst`]: zst });
  removeFile(join(folder, name));
  return readdirSync(folder).sort();
}

test.each(["a,b and many more rows", "a,c", "a"])("removing a data file keeps archives that hold %j", (content) => {
  expect(leftAfterRemoving("data.csv", content, FROM_ZSTD)).toEqual(["data.csv.br", "data.csv.gz", "data.csv.zst"]);
});

test("removing a data file removes the copies that equal it, whoever wrote them", () => {
  expect(leftAfterRemoving("data.csv", "a,b")).toEqual([]);
});

test("removing a script removes its copies, whatever they hold", () => {
  expect(leftAfterRemoving("app.js", "an old build", FROM_ZSTD)).toEqual([]);
});
