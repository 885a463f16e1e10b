import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { snapshot } from "@tools/core/testing/folder";
import { expect, test } from "vitest";
import { prose, siteOf, zstdRun } from "./site.ts";

const page = prose(2000);

/** As `gzip FILE` writes it (RFC 1952, 2.3). */
function labelled(text, label) {
  const bytes = gzipSync(text);
  if (label === "time") return bytes.fill(1, 4, 8);
  return Buffer.concat([bytes.subarray(0, 10).fill(8, 3, 4), Buffer.from("name\0"), bytes.subarray(10)]);
}

test("a plain run lists orphans, and clean removes them", async () => {
  const orphans = ["gone.CSS.br", "gone.js.zst", "sitemap.xml.gz"];
  const site = siteOf({ "a.js": page, ...Object.fromEntries(orphans.map((name) => [name, gzipSync(page)])) });
  expect(await site.run()).toMatchObject({ orphans, removed: [] });
  expect(await site.run({ clean: true })).toMatchObject({ orphans: [], removed: orphans, compressed: 2 });
  expect(site.names()).toEqual(["a.js", "a.js.br", "a.js.gz"]);
});

test("cleanOnly makes nothing, and nothing to clean is no error", async () => {
  const site = siteOf({ "a.js": page, "a.js.zst": "x", "gone.js.br": "x", "empty/a.png": "" });
  await site.run();
  expect((await site.run({ cleanOnly: true })).removed).toEqual(["a.js.br", "a.js.gz", "gone.js.br"]);
  expect(await site.run({ cleanOnly: true }, ["empty"])).toMatchObject({ errors: [], removed: [] });
  expect(site.names()).toEqual(["a.js", "empty", "empty/a.png"]);
});

test("a copy whose source is excluded or not given is no orphan", async () => {
  const site = siteOf({ "a.js": page, "b.css": page });
  await site.run();
  expect((await site.run({ cleanOnly: true }, ["a.js.gz"])).removed).toEqual([]);
  expect((await site.run({ cleanOnly: true, exclude: ["*.js"] })).removed).toEqual(["b.css.br", "b.css.gz"]);
});

test.each([{}, { clean: true }, { cleanOnly: true }])("archives are never touched with %j", async (options) => {
  const archives = {
    "backup.tar.gz": gzipSync(page),
    "dump.sql.gz": gzipSync(page),
    "data.bin.br": "x",
    "named.xml.gz": labelled(page, "name"),
    "timed.xml.gz": labelled(page, "time"),
    "beside.sql.gz": labelled("last week's", "name"),
    "piped.tar.gz": gzipSync("last week's"),
    "piped.tar.zst": zstdRun(9, { checksum: true }),
  };
  const site = siteOf({ ...archives, "beside.sql": page, "piped.tar": page });
  const before = snapshot(site.folder);
  const result = await site.run({ ...options, force: true, ext: ["tar", "sql"] });
  expect(snapshot(site.folder)).toMatchObject(before);
  expect(result.warnings.map(({ file }) => file)).toEqual(["beside.sql.gz", "piped.tar.gz", "piped.tar.zst"]);
  expect(result.errors).toEqual([]);
});

test("beside a listed source, a stale gzip file is replaced whatever its header says", async () => {
  const site = siteOf({ "a.js": page, "a.js.gz": labelled("old", "name") });
  await site.run();
  site.expectCopies("a.js");
});

test.each([false, true])("our own copies of a forced file are renewed and cleaned (fast: %s)", async (fast) => {
  const site = siteOf({ "a.bin": page });
  await site.run({ force: true, fast });
  writeFileSync(site.at("a.bin"), prose(2000, 2));
  await site.run({ force: true, fast });
  site.expectCopies("a.bin");
  await site.run({ force: true, cleanOnly: true });
  expect(site.names()).toEqual(["a.bin"]);
});

test("a dry run reports what the real one does, and changes nothing", async () => {
  const site = siteOf({ "a.js": page, "b.js": "", "b.js.gz": "x", "gone.js.br": "x" });
  const options = { clean: true, cacheDir: site.at("cache") };
  const before = snapshot(site.folder);
  const dry = await site.run({ ...options, dryRun: true });
  expect(snapshot(site.folder)).toEqual(before);
  expect(site.names()).not.toContain("cache");
  expect(dry).toEqual(await site.run(options));
});
