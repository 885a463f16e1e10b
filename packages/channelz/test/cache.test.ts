import { readdirSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { snapshot, tempFolder, writeFiles } from "@tools/core/testing/folder";
import { expect, test } from "vitest";
import { noise, prose, siteOf } from "./site.ts";

const files = { "a.js": prose(2000), "b.css": prose(2000, 2) };
const daysAgo = (days) => Date.now() / 1000 - days * 24 * 60 * 60;

test("a wiped site gets the same bytes from the cache, under any name", async () => {
  const cacheDir = join(tempFolder(), "new/cache");
  const [first, second] = [siteOf(files), siteOf({ ...files, "b.css": "", "moved.css": files["b.css"] })];
  expect(await first.run({ cacheDir })).toMatchObject({ compressed: 4, cached: 0 });
  expect(await second.run({ cacheDir })).toMatchObject({ compressed: 0, cached: 4, reused: 4 });
  expect(second.read("moved.css.br")).toEqual(first.read("b.css.br"));
  second.expectCopies("a.js");
});

test("an entry made with --fast is not used without it", async () => {
  const cacheDir = tempFolder();
  await siteOf(files).run({ cacheDir, fast: true });
  expect(await siteOf(files).run({ cacheDir })).toMatchObject({ compressed: 4, cached: 0 });
});

test("a file that does not shrink is cached too", async () => {
  const cacheDir = tempFolder();
  expect((await siteOf({ "a.pdf": noise(500) }).run({ cacheDir })).written).toEqual([]);
  expect(readdirSync(cacheDir)).toHaveLength(2);
});

test.each([
  ["empty", () => ""],
  ["junk", () => "junk"],
  ["of other content", (name) => (name.endsWith(".gz") ? gzipSync : brotliCompressSync)("other")],
])("an entry that is %s is a miss, and is mended", async (_, damage) => {
  const cacheDir = tempFolder();
  await siteOf(files).run({ cacheDir });
  const before = snapshot(cacheDir);
  for (const name of readdirSync(cacheDir)) writeFileSync(join(cacheDir, name), damage(name));
  const site = siteOf(files);
  expect(await site.run({ cacheDir })).toMatchObject({ compressed: 4, errors: [], warnings: [] });
  site.expectCopies("a.js");
  expect(snapshot(cacheDir)).toEqual(before);
});

test("entries unused for 30 days go, and nothing else", async () => {
  const cacheDir = tempFolder({ "notes.txt.gz": "mine" });
  await siteOf(files).run({ cacheDir });
  const age = (days) => {
    for (const name of readdirSync(cacheDir)) utimesSync(join(cacheDir, name), daysAgo(days), daysAgo(days));
  };
  const onlyA = () => siteOf({ "a.js": files["a.js"] }).run({ cacheDir });
  age(29);
  await onlyA();
  expect(readdirSync(cacheDir)).toHaveLength(5);
  age(31);
  expect(await onlyA()).toMatchObject({ cached: 2 });
  expect(readdirSync(cacheDir)).toHaveLength(3);
  expect(statSync(join(cacheDir, "notes.txt.gz")).size).toBe(4);
});

test("a cache inside the site is neither compressed nor cleaned", async () => {
  const site = siteOf(files);
  const options = { cacheDir: site.at(".cache"), force: true, clean: true };
  await site.run(options);
  expect(await site.run(options)).toMatchObject({ files: 2, cached: 4, removed: [] });
});

test("a cache that cannot be used is one warning", async () => {
  const site = siteOf({ ...files, cache: "a file" });
  const { errors, warnings } = await site.run({ cacheDir: site.at("cache") });
  expect([errors, warnings.map(({ file }) => file)]).toEqual([[], ["cache"]]);
  site.expectCopies("a.js");
});

test("opens an entry of version 1", async () => {
  const cacheDir = tempFolder();
  const entry = Buffer.from("1f8b08000000000002ff2b4b2d2acecccf53c8cf4b5528a3231b0015db2b1078000000", "hex");
  writeFiles(cacheDir, { "v1-3e25078459496e74a7b04a6d859eec3d-libdeflate0.1.0-12.gz": entry });
  const site = siteOf({ "a.txt": "version one ".repeat(10) });
  expect(await site.run({ cacheDir, noBr: true })).toMatchObject({ cached: 1 });
  expect(site.read("a.txt.gz")).toEqual(entry);
});

test("a file of several chunks has the entry name that version 1 gives it", async () => {
  const cacheDir = tempFolder();
  await siteOf({ "a.txt": "0123456789".repeat(120_000) }).run({ cacheDir, fast: true, noGz: true });
  expect(readdirSync(cacheDir)).toEqual([expect.stringMatching(/^v1-bffa6175ed3bd2e9f583b2f1a77242cd-brotli/)]);
});
