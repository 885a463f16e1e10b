import { writeFileSync } from "node:fs";
import { snapshot } from "@tools/core/testing/folder";
import { describe, expect, test } from "vitest";
import { copiesOf, prose, siteOf, zstdRun } from "./site.ts";

const page = prose(2000);

test("a plain run lists orphans, and clean removes them", async () => {
  const orphans = ["gone.CSS.br", "gone.CSS.gz", "gone.js.zst"];
  const site = siteOf({ "a.js": page, ...(await copiesOf("gone.CSS", page)), "gone.js.zst": zstdRun(9) });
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

describe("cleaning takes only the formats that are switched on", () => {
  const text = "a".repeat(200);
  const builtSite = async () =>
    siteOf({
      "a.js": text,
      "a.js.zst": zstdRun(200),
      ...(await copiesOf("a.js", text)),
      ...(await copiesOf("gone.js", text)),
    });

  test.each([
    [{ noGz: true }, ["a.js.br", "gone.js.br"]],
    [{ noBr: true }, ["a.js.gz", "gone.js.gz"]],
    [{ noBr: true, noGz: true, zstd: true }, ["a.js.zst"]],
    [{}, ["a.js.br", "a.js.gz", "a.js.zst", "gone.js.br", "gone.js.gz"]],
  ])("cleanOnly with %j", async (options, removed) => {
    const site = await builtSite();
    const before = site.names();
    expect(await site.run({ cleanOnly: true, ...options })).toMatchObject({ removed, errors: [] });
    expect(site.names()).toEqual(before.filter((name) => !removed.includes(name)));
  });

  test("clean with noGz keeps a fresh .gz and the .gz orphans", async () => {
    const result = await (await builtSite()).run({ clean: true, noGz: true });
    expect(result).toMatchObject({ written: ["a.js.br"], removed: ["gone.js.br"], orphans: ["gone.js.gz"] });
  });
});

test("--dry-run names the files that would go", async () => {
  const site = siteOf({ "a.js": page, ...(await copiesOf("gone\n.js", page)) });
  const stdout = "Would remove gone\\n.js.br\nWould remove gone\\n.js.gz\n";
  expect(await site.cli(["--clean", "--dry-run", "."])).toMatchObject({ status: 0, stdout, stderr: "" });
  expect(JSON.parse((await site.cli(["--clean", "--dry-run", "--json", "."])).stdout).removed).toHaveLength(2);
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
