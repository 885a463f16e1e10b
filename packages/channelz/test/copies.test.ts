import { execFileSync } from "node:child_process";
import { chmodSync, chownSync, lstatSync, statSync, truncateSync, utimesSync, writeFileSync } from "node:fs";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { snapshot } from "@tools/core/testing/folder";
import { testWith } from "@tools/core/testing/judges";
import { run, toolCommand } from "@tools/core/testing/run";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bytesOf, collect } from "../src/content.ts";
import { encoderFor, IN_MEMORY_LIMIT } from "../src/encode.ts";
import { makeJob } from "../src/make.ts";
import { resolveOptions } from "../src/options.ts";
import { noise, prose, siteOf, zstdRun } from "./site.ts";

const page = prose(3000);

describe("which files get copies", () => {
  test("every listed type in any case, and no other", async () => {
    const types =
      `appcache atom bmp cjs css csv doc docx eot geojson htc htm HTML ico ics js Json jsonld manifest map md mjs
      otf pdf rdf rss svg ttf txt vcard vcs vtt wasm webmanifest xhtm xhtml xls xlsx xml xsl yaml yml`.split(/\s+/);
    const taken = [...types.map((type) => `a.${type}`), ".hidden/007.js", "café\nmenu.css"];
    const others = ["a.png", "a.woff2", "html", "a.html.bak", "folder.js/a.bin", ".cache-bust.json"];
    const site = siteOf(Object.fromEntries([...taken, ...others].map((name) => [name, page])));
    const { written } = await site.run();
    expect(written.toSorted()).toEqual(taken.flatMap((name) => [`${name}.br`, `${name}.gz`]).sort());
    for (const name of taken) site.expectCopies(name);
  });

  test("ext adds types, force takes all, and neither takes a copy", async () => {
    const files = { "a.glb": page, "b.TSV": page, README: page, "c.x.gz": page, "d.BR": page, "e.zst": page };
    const added = await siteOf(files).run({ ext: [".GLB", "tsv", "gz"], noGz: true });
    expect(added.written).toEqual(["a.glb.br", "b.TSV.br"]);
    expect((await siteOf(files).run({ force: true, noGz: true })).written).toEqual([
      "README.br",
      "a.glb.br",
      "b.TSV.br",
    ]);
  });

  test("a copy that saves nothing is not written, and the totals count its source instead", async () => {
    const site = siteOf({ "empty.js": "", "noise.pdf": noise(2000), "short.txt": "a".repeat(20), "a.js": page });
    const result = await site.run();
    expect(result.written).toEqual(["a.js.br", "a.js.gz", "short.txt.br"]);
    expect(result).toMatchObject({ files: 4, bytes: 5020, errors: [] });
    expect(result.formats.gz).toEqual({ copies: 1, bytes: 2020 + site.read("a.js.gz").length });
  });

  test("nothing is written or removed in .git, even through a link", async () => {
    const files = { ".git/HEAD": page, ".git/gone.js.br": "x", "theme/.git/a.js": page, repo: { link: ".git" } };
    const site = siteOf({ ...files, "a.js": page });
    const result = await site.run({ force: true, clean: true });
    expect(result).toMatchObject({ written: ["a.js.br", "a.js.gz"], removed: [], errors: [] });
  });

  test("a folder that holds package.json gets a warning", async () => {
    const { warnings } = await siteOf({ "a.js": page, "package.json": "{}" }).run();
    expect(warnings).toMatchObject([{ cause: expect.stringContaining("not the built site") }]);
  });

  test("minSize is the least size that gets a copy", async () => {
    const site = siteOf({ "a.js": prose(499), "b.js": prose(500) });
    expect((await site.run({ minSize: 500, noGz: true })).written).toEqual(["b.js.br"]);
  });
});

describe("what a copy is", () => {
  testWith("brotli", "libdeflate-gzip")("as small as the native tools make it, and they decode it", async () => {
    const site = siteOf({ "a.html": prose(70_000) });
    await site.run();
    const piped = (file, ...args) => execFileSync(file, ["-c", ...args], { cwd: site.folder });
    expect(site.read("a.html.br").length).toBeLessThanOrEqual(piped("brotli", "-q", "11", "a.html").length * 1.001);
    expect(site.read("a.html.gz").length).toBeLessThanOrEqual(piped("libdeflate-gzip", "-12", "a.html").length * 1.001);
    expect(piped("brotli", "-d", "a.html.br")).toEqual(site.read("a.html"));
    expect(piped("libdeflate-gzip", "-d", "a.html.gz")).toEqual(site.read("a.html"));
  });

  // RFC 7932, 9.1: the window is in the first seven bits.
  test.each([
    [1008, 0b0100001],
    [1009, 0b0110001],
    [30_000, 0b1110001],
  ])("the Brotli window fits %i bytes", async (size, bits) => {
    const site = siteOf({ "a.js": prose(size) });
    await site.run({ noGz: true });
    expect(site.read("a.js.br")[0] & 0x7f).toBe(bits);
  });

  test.each([false, true])("the gzip header has no name, time or system (fast: %s)", async (fast) => {
    const site = siteOf({ "a.js": page });
    await site.run({ fast });
    expect(site.read("a.js.gz").toString("hex", 0, 10)).toMatch(/^1f8b080000000000..ff$/);
  });

  test("it has its source's mode and time, also when only those change", async () => {
    const site = siteOf({ "a.js": page, "same.js": page });
    const inodes = new Set();
    for (const [mode, time] of [
      [0o640, 1e9],
      [0o444, 1.5e9],
    ]) {
      chmodSync(site.at("same.js"), mode);
      utimesSync(site.at("same.js"), time, time);
      await site.run();
      const stats = statSync(site.at("same.js.br"));
      expect([stats.mode & 0o777, stats.mtimeMs]).toEqual([mode, time * 1000]);
      expect(statSync(site.at("a.js.br")).mode).toBe(statSync(site.at("a.js")).mode);
      inodes.add(stats.ino);
    }
    expect(inodes.size).toBe(1);
  });

  test.each([
    ["br", false],
    ["br", true],
    ["gz", true],
  ])("one call gives the bytes that a stream does (%s, fast: %s)", async (format, fast) => {
    const source = await collect([Buffer.from(prose(100_000))]);
    const encode = async (atOnce) =>
      bytesOf(await collect(encoderFor(format, source.size, fast).encode(source, atOnce)));
    expect((await encode(true)).equals(await encode(false))).toBe(true);
  });

  // Only root can give a file to another user.
  const asRoot = test.runIf(process.getuid?.() === 0);
  const ownerOf = (path) => [statSync(path).uid, statSync(path).gid, statSync(path).mode & 0o777];

  asRoot("new, rewritten and fresh copies take their source's owner and group", async () => {
    const site = siteOf({ "a.js": page });
    chmodSync(site.at("a.js"), 0o640);
    for (const [content, id] of [
      [page, 1001],
      [prose(3000, 2), 1002],
      [prose(3000, 2), 1003],
    ]) {
      writeFileSync(site.at("a.js"), content);
      chownSync(site.at("a.js"), id, id + 10);
      expect(await site.run()).toMatchObject({ errors: [], warnings: [] });
      for (const copy of ["a.js.br", "a.js.gz"]) expect(ownerOf(site.at(copy))).toEqual([id, id + 10, 0o640]);
    }
  });

  asRoot("a member of the source's group keeps the group, though not the owner", async () => {
    const site = siteOf({ "a.js": page });
    chownSync(site.at("a.js"), 1001, 33);
    chmodSync(site.at("a.js"), 0o640);
    const withoutChown = ["setpriv", "--groups=33", "--bounding-set=-chown", "--inh-caps=-all", "--"];
    expect(await run([...withoutChown, ...toolCommand("channelz", [site.folder])])).toMatchObject({ status: 0 });
    expect(ownerOf(site.at("a.js.br"))).toEqual([0, 33, 0o640]);
  });

  test("a file that is streamed, or too large for memory, is done and checked like any other", async () => {
    const site = siteOf({ "large.txt": prose(600_000), "huge.txt": page, "same.txt": page });
    for (const name of ["huge.txt", "same.txt"]) truncateSync(site.at(name), IN_MEMORY_LIMIT + 1);
    const first = await site.cli(["--fast", "--json", "."]);
    expect(JSON.parse(first.stdout)).toMatchObject({ compressed: 4, reused: 2, errors: [] });
    for (const name of ["large.txt", "same.txt"]) site.expectCopies(name);
    expect(await site.cli(["--check", "."])).toMatchObject({ status: 0, stderr: "" });
    writeFileSync(site.at("large.txt"), `${prose(599_999)}!`);
    expect(JSON.parse((await site.cli(["--json", "."])).stdout).written).toEqual(["large.txt.br", "large.txt.gz"]);
    site.expectCopies("large.txt");
    expect(site.names()).toHaveLength(9);
  });
});

describe("running again", () => {
  test("leaves fresh copies alone, whoever made them, until clean", async () => {
    const site = siteOf({ "a.js": page, "b.js": page, "b.js.gz": gzipSync(page, { level: 1 }) });
    await site.run({ fast: true });
    const before = snapshot(site.folder);
    expect(await site.run()).toMatchObject({ written: [], removed: [], reused: 4, compressed: 0 });
    expect(snapshot(site.folder)).toEqual(before);
    await site.run({ clean: true });
    const fresh = siteOf({ "a.js": page, "b.js": page });
    await fresh.run();
    expect(snapshot(site.folder)).toEqual(snapshot(fresh.folder));
    expect(site.read("a.js.br").length).toBeLessThan(before["a.js.br"].length);
  });

  test("sees an edit that keeps size and time", async () => {
    const site = siteOf({ "a.js": page });
    utimesSync(site.at("a.js"), 1e9, 1e9);
    await site.run();
    writeFileSync(site.at("a.js"), `${page.slice(0, -1)}!`);
    utimesSync(site.at("a.js"), 1e9, 1e9);
    expect((await site.run()).written).toEqual(["a.js.br", "a.js.gz"]);
    site.expectCopies("a.js");
  });

  test.each([
    ["becomes empty", "", {}],
    ["stops shrinking", noise(500), {}],
    ["falls under minSize", page, { minSize: 5000 }],
  ])("removes the copies of a source that %s", async (_, content, options) => {
    const site = siteOf({ "a.js": page });
    await site.run();
    writeFileSync(site.at("a.js"), content);
    expect((await site.run(options)).removed).toEqual(["a.js.br", "a.js.gz"]);
    expect(site.names()).toEqual(["a.js"]);
  });

  test("removes a fresh copy that is no smaller", async () => {
    const site = siteOf({ "a.js": "x", "a.js.gz": gzipSync("x") });
    expect((await site.run()).removed).toEqual(["a.js.gz"]);
  });

  test("in a format that is switched off, a fresh copy stays and a stale one goes", async () => {
    const text = "a".repeat(200);
    const site = siteOf({ "a.js": text, "a.js.gz": gzipSync(text), "a.js.zst": zstdRun(200) });
    expect(await site.run({ noGz: true })).toMatchObject({ written: ["a.js.br"], removed: [] });
    writeFileSync(site.at("a.js"), `${text}a`);
    expect((await site.run({ noGz: true })).removed).toEqual(["a.js.gz", "a.js.zst"]);
  });

  test("after any edits and runs, every copy is fresh and every file that gains has one", async () => {
    const contents = ["", "x", prose(300), prose(300, 2), prose(900), noise(200)];
    const edit = fc.tuple(fc.constantFrom("a.js", "b.js", "a.js.br", "b.js.gz"), fc.constantFrom(...contents));
    const options = fc.constantFrom({}, { noBr: true }, { noGz: true }, { minSize: 400 }, { cleanOnly: true });
    const history = fc.array(fc.tuple(fc.array(edit), options), { maxLength: 4 });
    const property = fc.asyncProperty(history, async (steps) => {
      const site = siteOf({ "a.js": page, "b.js": page });
      for (const [edits, flags] of steps) {
        for (const [name, content] of edits) writeFileSync(site.at(name), content);
        expect((await site.run(flags)).errors).toEqual([]);
      }
      await site.run();
      const fresh = siteOf({ "a.js": site.read("a.js"), "b.js": site.read("b.js") });
      await fresh.run();
      expect(snapshot(site.folder)).toEqual(snapshot(fresh.folder));
    });
    await fc.assert(property, { seed: 1, numRuns: 25 });
  });
});

describe("identical files", () => {
  test("are compressed once", async () => {
    const site = siteOf({ "a.js": page, "b/c.css": page, "d.js": page, "other.js": prose(3000, 2) });
    expect(await site.run()).toMatchObject({ compressed: 4, reused: 4 });
    for (const name of ["a.js", "b/c.css", "d.js", "other.js"]) site.expectCopies(name);
  });

  test("an equal fingerprint is not taken on trust", async () => {
    const site = siteOf({ "a.js": page, "b.js": prose(3000, 2) });
    const make = await makeJob.start(resolveOptions({ cacheDir: site.at("cache") }));
    const paths = ["a.js", "b.js"].map(site.at);
    for (const format of ["br", "gz"]) await make({ format, size: 3000, fingerprint: "0".repeat(32), paths });
    for (const name of ["a.js", "b.js"]) site.expectCopies(name);
  });
});

describe("links", () => {
  test("a link to a file gets its own copies, and nothing is written in a folder outside", async () => {
    const site = siteOf({
      "out/a.js": page,
      "out/gone.js.gz": gzipSync(page),
      "s/file.js": { link: "../out/a.js" },
      "s/folder": { link: "../out" },
    });
    const result = await site.run({ clean: true }, ["s"]);
    expect(result).toMatchObject({ written: ["s/file.js.br", "s/file.js.gz"], removed: [], errors: [] });
    expect(result.warnings).toMatchObject([{ file: "s/folder/a.js" }]);
  });

  test("a file in a folder with two paths is done once", async () => {
    const site = siteOf({ "v2/a.js": page, latest: { link: "v2" } });
    expect(await site.run()).toMatchObject({ files: 1, written: ["v2/a.js.br", "v2/a.js.gz"] });
  });

  test("a copy that is a link is never written through", async () => {
    const site = siteOf({
      "out/stale": gzipSync("other"),
      "out/fresh": brotliCompressSync(page),
      "s/a.js": page,
      "s/a.js.gz": { link: "../out/stale" },
      "s/a.js.br": { link: "../out/fresh" },
    });
    chmodSync(site.at("s/a.js"), 0o600);
    const outside = () => [snapshot(site.at("out")), statSync(site.at("out/fresh")).mode];
    const before = outside();
    expect((await site.run({}, ["s"])).written).toEqual(["s/a.js.gz"]);
    expect(lstatSync(site.at("s/a.js.gz")).isFile()).toBe(true);
    expect(outside()).toEqual(before);
  });

  test("a pipe in a copy's place is replaced, and a folder is named", async () => {
    const site = siteOf({ "a.js": page, "a.js.br/keep": "" });
    execFileSync("mkfifo", [site.at("a.js.gz")]);
    expect(await site.run()).toMatchObject({ written: ["a.js.gz"], errors: [{ file: "a.js.br" }] });
    expect(site.names()).toContain("a.js.br/keep");
  });
});
