import { rmSync, writeFileSync } from "node:fs";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { snapshot } from "@tools/core/testing/folder";
import { testWith } from "@tools/core/testing/judges";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { copiesOf, noise, outputOf, prose, siteOf } from "./site.ts";

const full = prose(20_000);
const sample = full.slice(0, 2000);
const RUNS = [{}, { clean: true }, { cleanOnly: true }];

/** The format, and a command that compresses the file `input`. */
const PROGRAMS = [
  ["gz", "gzip -c input"],
  ["gz", "gzip -9nc input"],
  ["gz", "pigz -9nc input"],
  ["gz", "zopfli -c input"],
  ["gz", "libdeflate-gzip -1 -c input"],
  ["gz", "libdeflate-gzip -c input"],
  ["gz", "libdeflate-gzip -9 -c input"],
  ["zst", "zstd -c input"],
  ["zst", "zstd --no-check < input"],
  ["zst", "pzstd -qc input"],
  ["br", "brotli -w 24 -c input"],
  ["br", "brotli --large_window=30 -c input"],
];

const withProgram = (command) => testWith(command.split(" ")[0]);

describe("beside a data file", () => {
  for (const [format, command] of [...PROGRAMS, ["br", "brotli -c input"]]) {
    withProgram(command)(`a differing file from "${command}" is kept, and fails the check`, async () => {
      const file = `data.csv.${format}`;
      const archive = outputOf(command, full);
      const site = siteOf({ "data.csv": sample, [file]: archive });
      for (const options of RUNS) {
        expect(await site.run(options)).toMatchObject({ archives: [file], warnings: [{ file }], errors: [] });
        expect(site.read(file)).toEqual(archive);
      }
      await site.run();
      expect((await site.run({ check: true })).errors).toMatchObject([{ file }]);
    });
  }

  testWith("brotli", "zstd")("archives in all three formats are kept together", async () => {
    const site = siteOf({
      "data.csv": sample,
      "data.csv.br": outputOf("brotli -c input", full),
      "data.csv.gz": outputOf("gzip -c input", full),
      "data.csv.zst": outputOf("zstd -c input", full),
    });
    const before = snapshot(site.folder);
    for (const options of [...RUNS, { noGz: true }, { minSize: 5000 }]) await site.run(options);
    expect(snapshot(site.folder)).toEqual(before);
  });

  test.each(["data.csv", "data.csv.gz", "*.gz", "files/data.csv.gz"])("excluding %s ends the warning", async (glob) => {
    const site = siteOf({ "a.js": sample, "files/data.csv": sample, "files/data.csv.gz": gzipSync(full) });
    for (const check of [false, true]) {
      expect(await site.run({ exclude: [glob], check })).toMatchObject({ warnings: [], errors: [] });
    }
    expect(site.read("files/data.csv.gz")).toEqual(gzipSync(full));
  });

  test("our .br is renewed while another program's file has the place of the .gz", async () => {
    const site = siteOf({ "sitemap.xml": sample, "sitemap.xml.gz": gzipSync(sample) });
    await site.run();
    // As a generator that writes both files would, with a change of date that keeps the size.
    const next = prose(sample.length, 2);
    writeFileSync(site.at("sitemap.xml"), next);
    writeFileSync(site.at("sitemap.xml.gz"), gzipSync(next));
    expect(await site.run()).toMatchObject({ written: ["sitemap.xml.br"], warnings: [] });
  });

  test("another program's copy that equals its source is cleaned like ours", async () => {
    const site = siteOf({ "data.csv": sample, "data.csv.gz": gzipSync(sample) });
    expect((await site.run({ cleanOnly: true })).removed).toEqual(["data.csv.gz"]);
  });

  test("a corrupt copy is replaced", async () => {
    const copies = Object.entries(await copiesOf("data.csv", sample));
    const site = siteOf({
      "data.csv": sample,
      ...Object.fromEntries(copies.map(([name, bytes]) => [name, bytes.subarray(0, -5)])),
    });
    expect((await site.run()).warnings).toEqual([]);
    site.expectCopies("data.csv");
  });

  test("our own old copies never count as archives, whatever the content and flags", async () => {
    const contents = ["", "x", "a".repeat(20), "the time of the world", noise(200), prose(300), prose(300, 2), full];
    const flags = fc.constantFrom({}, { fast: true }, { noBr: true }, { noGz: true }, { fast: true, noBr: true });
    const edits = fc.array(fc.tuple(fc.constantFrom(...contents), fc.boolean()), { minLength: 2, maxLength: 4 });
    const property = fc.asyncProperty(flags, edits, async (options, steps) => {
      const site = siteOf({});
      for (const [content, clean] of steps) {
        writeFileSync(site.at("data.json"), content);
        expect(await site.run({ ...options, clean })).toMatchObject({ archives: [], warnings: [], errors: [] });
        expect((await site.run({ ...options, check: true })).errors).toEqual([]);
      }
      rmSync(site.at("data.json"));
      await site.run({ cleanOnly: true });
      expect(site.names()).toEqual([]);
    });
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test.each([
    [
      "its best levels",
      "a1b803c02f0d52e6f6a60a49ad16c8c18613",
      "1f8b08000000000002ff2b4b2d2acecccf53c8cf4b5528a3231b0015db2b1078000000",
      "28b52ffd2078a500006876657273696f6e206f6e6520760100e869f902",
    ],
    [
      "--fast",
      "a1b80300200d52e6f6a60e49ad96d4fad67002",
      "1f8b08000000000000ff2b4b2d2acecccf53c8cf4b5528a3231b0015db2b1078000000",
      "28b52ffd20789d00006076657273696f6e206f6e65200100e9694902",
    ],
  ])("what the first release wrote with %s is ours", async (_, ...copies) => {
    const [br, gz, zst] = copies.map((hex) => Buffer.from(hex, "hex"));
    const site = siteOf({ "a.csv": sample, "a.csv.br": br, "a.csv.gz": gz, "a.csv.zst": zst });
    expect(await site.run()).toMatchObject({ written: ["a.csv.br", "a.csv.gz"], removed: ["a.csv.zst"], warnings: [] });
    const orphans = siteOf({ "a.csv.br": br, "b.csv.gz": gz, "c.csv.zst": zst });
    await orphans.run({ cleanOnly: true });
    expect(orphans.names()).toEqual([]);
  });

  test("a run that is stopped while it compresses leaves no old .br without its .gz", async () => {
    const site = siteOf({ "data.csv": sample, ...(await copiesOf("data.csv", full)) });
    const controller = new AbortController();
    const onProgress = () => site.names().includes("data.csv.br") || controller.abort();
    await expect(site.run({ signal: controller.signal, onProgress })).rejects.toThrow();
    expect((await site.run()).warnings).toEqual([]);
    site.expectCopies("data.csv");
  });
});

test.each(["a.html", "a.HTM", "a.css", "a.js", "a.mjs", "a.js.map"])(
  "beside %s, another program's differing copy is stale and is replaced",
  async (name) => {
    const site = siteOf({ [name]: sample, [`${name}.gz`]: gzipSync(full), [`${name}.br`]: brotliCompressSync("old") });
    expect((await site.run()).warnings).toEqual([]);
    site.expectCopies(name);
  },
);

describe("with no source", () => {
  for (const [format, command] of PROGRAMS) {
    withProgram(command)(`a file from "${command}" is not cleaned`, async () => {
      const file = `changelog.html.${format}`;
      const site = siteOf({ [file]: outputOf(command, full) });
      expect(await site.run({ cleanOnly: true })).toMatchObject({ archives: [file], removed: [], errors: [] });
      expect(site.names()).toEqual([file]);
    });
  }

  test("a .br with Node's default window is not cleaned", async () => {
    const site = siteOf({ "game.wasm.br": brotliCompressSync(sample) });
    expect((await site.run({ cleanOnly: true })).archives).toEqual(["game.wasm.br"]);
  });
});

test.each(RUNS)("archives of types that only --force takes are kept with %j", async (options) => {
  const site = siteOf({
    "dump.sql.gz": gzipSync(full),
    "data.bin.br": "x",
    "same.tar": sample,
    "same.tar.gz": gzipSync(sample),
    "other.tar": sample,
    "other.tar.gz": gzipSync(full),
  });
  const before = snapshot(site.folder);
  const result = await site.run({ ...options, force: true });
  expect(snapshot(site.folder)).toMatchObject(before);
  expect(result).toMatchObject({ warnings: [{ file: "other.tar.gz" }], errors: [] });
});
