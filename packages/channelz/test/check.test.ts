import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { brotliCompressSync, brotliDecompressSync, constants, gzipSync } from "node:zlib";
import { snapshot } from "@tools/core/testing/folder";
import { testWith } from "@tools/core/testing/judges";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { CHUNK_SIZE, collect } from "../src/content.ts";
import { checkCopy } from "../src/decode.ts";
import { copiesOf, noise, outputOf, prose, siteOf, zstdRun } from "./site.ts";

const page = prose(2000);
const quickBrotli = (bytes) => brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 2 } });
const contentOf = (bytes) => collect([Buffer.from(bytes)]);

test("names each missing, stale and corrupt copy, and writes nothing", async () => {
  const site = siteOf({ "a.js": page, "b.js": page, "c.js": page, "tiny.js": "x", "noise.pdf": noise(300) });
  await site.run();
  writeFileSync(site.at("sitemap.xml.gz"), gzipSync(page));
  expect(await site.cli(["--check", "."])).toMatchObject({ status: 0, stdout: "", stderr: "" });

  rmSync(site.at("a.js.gz"));
  writeFileSync(site.at("b.js"), prose(2000, 2));
  writeFileSync(site.at("c.js.br"), site.read("c.js.br").subarray(0, -5));
  writeFileSync(site.at("tiny.js.gz"), gzipSync("x"));
  const before = snapshot(site.folder);
  const { status, stderr } = await site.cli(["--check", "."]);
  expect(stderr.match(/\S+: the copy \w+ \w+/g)).toEqual([
    "a.js.gz: the copy is missing",
    "b.js.br: the copy is stale",
    "b.js.gz: the copy is stale",
    "c.js.br: the copy is corrupt",
    "tiny.js.gz: the copy should not",
  ]);
  expect(status).toBe(1);
  expect(snapshot(site.folder)).toEqual(before);
});

test("in a format that is switched off, only a stale copy fails", async () => {
  const site = siteOf({ "a.js": page, "b.js": page, "b.js.br": quickBrotli("old") });
  for (const name of ["a.js.gz", "b.js.gz"]) writeFileSync(site.at(name), gzipSync(page));
  expect((await site.run({ check: true, noBr: true })).errors).toMatchObject([{ file: "b.js.br" }]);
});

const zstd = (input) => execFileSync("zstd", ["-c", "--no-check"], { input });

describe.each([
  ["zlib's gzip", "gz", false, gzipSync, test],
  ["zlib's Brotli", "br", false, quickBrotli, test],
  ["brotli-wasm", "br", true, quickBrotli, test],
  ["fzstd", "zst", false, zstd, testWith("zstd")],
])("%s", (_, format, independent, encode, test) => {
  const stateOf = async (copy, source) =>
    checkCopy(await contentOf(copy), format, await contentOf(source), independent);

  for (const size of [2000, 2 * CHUNK_SIZE + 1]) {
    test(`tells fresh, stale and corrupt apart, ${size > CHUNK_SIZE ? "streaming" : "in one call"}`, async () => {
      const source = prose(size);
      const copy = encode(source);
      expect(await stateOf(copy, source)).toBe("fresh");
      for (const other of [source.slice(0, -1), `${source}!`, `${source.slice(0, -1)}!`, ""]) {
        expect(await stateOf(copy, other)).toBe("stale");
      }
      for (const damaged of [
        "",
        copy.subarray(0, -1),
        copy.subarray(0, 3),
        Buffer.concat([copy, Buffer.from("\0x")]),
      ]) {
        expect(await stateOf(damaged, source)).toBe("corrupt");
      }
    });
  }

  test("stops decoding once it passes the source's size", async () => {
    // Decoded to its end, this would prove to be corrupt.
    const bomb = encode(Buffer.alloc(40_000_000)).subarray(0, -1);
    for (const size of [100, CHUNK_SIZE + 1]) expect(await stateOf(bomb, Buffer.alloc(size))).toBe("stale");
  });
});

describe("a copy that a browser would refuse", () => {
  // RFC 8878, 3.1.1.1.2: the window is 2 ** bits, and as many eighths more.
  const frame = (bits, eighths = 0) => [
    0x28,
    0xb5,
    0x2f,
    0xfd,
    0,
    ((bits - 10) << 3) | eighths,
    ...zstdRun(100).subarray(6),
  ];
  const skippable = [0x50, 0x2a, 0x4d, 0x18, 1, 0, 0, 0, 0];

  test.each([
    ["8 MiB", [...frame(23), ...frame(23)], "fresh"],
    ["9 MiB", [...frame(23, 1), ...frame(23)], "unsupported"],
    ["16 MiB in a later frame", [...frame(20), ...frame(24)], "unsupported"],
    ["16 MiB after a skippable frame", [...skippable, ...frame(24), ...frame(20)], "unsupported"],
    ["256 MiB, more than the zstd command decodes", [...frame(20), ...frame(28)], "corrupt"],
  ])("a zstd window of %s", async (_, bytes, state) => {
    expect(await checkCopy(await contentOf(bytes), "zst", await contentOf("a".repeat(200)))).toBe(state);
  });

  for (const [format, command] of [
    ["zst", "cat input | zstd --long=24"],
    ["br", "brotli --large_window=30 -c input"],
    ["gz", "head -c 1000 input | gzip; tail -c +1001 input | gzip"],
  ]) {
    testWith("zstd", "brotli")(`from "${command}" fails the check, and a run mends it`, async () => {
      const copies = { ...(await copiesOf("a.json", page)), [`a.json.${format}`]: outputOf(command, page) };
      const site = siteOf({ "a.json": page, ...copies });
      const cause = expect.stringContaining("would fail in a browser");
      expect((await site.run({ check: true })).errors).toMatchObject([{ file: `a.json.${format}`, cause }]);
      expect(await site.run()).toMatchObject({ errors: [], warnings: [] });
      expect((await site.run({ check: true })).errors).toEqual([]);
    });
  }
});

test("brotli-wasm and zlib agree on damaged copies", async () => {
  const copy = brotliCompressSync(page);
  const source = await contentOf(page);
  const damage = fc.array(fc.tuple(fc.nat(copy.length - 1), fc.nat(255)), { maxLength: 3 });
  const property = fc.asyncProperty(damage, async (flips) => {
    const bytes = Buffer.from(copy);
    for (const [at, value] of flips) bytes[at] = value;
    let zlibAgrees = false;
    try {
      zlibAgrees = brotliDecompressSync(bytes).toString() === page;
    } catch {}
    expect((await checkCopy(await contentOf(bytes), "br", source, true)) === "fresh").toBe(zlibAgrees);
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});
