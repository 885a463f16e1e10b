import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readChunks, readUnchanged, writeChunks, writeInBackground } from "../src/chunks.ts";
import { chainedXxh128Of, xxh3Of } from "../src/xxh3.ts";
import { snapshot, tempFolder } from "../testing/folder.ts";

const digits = (length) => Buffer.alloc(length, "0123456789");
const md5 = (text) => createHash("md5").update(text).digest("hex");

test.each([0, 1, 2 ** 18 - 1, 2 ** 18, 2 ** 18 + 1, 2 ** 20])("a file of %i bytes is copied in chunks", (size) => {
  const folder = tempFolder({ from: digits(size) });
  writeChunks(join(folder, "to"), readChunks(join(folder, "from")));
  expect(readFileSync(join(folder, "to")).equals(digits(size))).toBe(true);
});

test("small and large chunks are written in order", () => {
  const path = join(tempFolder(), "to");
  const chunks = [3, 2 ** 19, 0, 200_000, 200_000, 7].map((size, index) => Buffer.alloc(size, index));
  writeChunks(path, chunks);
  expect(readFileSync(path).equals(Buffer.concat(chunks))).toBe(true);
});

test("a source that changed since it was hashed leaves the target as it was", () => {
  const folder = tempFolder({ from: "new", to: "old" });
  const copy = (digest) =>
    writeChunks(join(folder, "to"), readUnchanged(join(folder, "from"), createHash("md5"), digest));
  expect(() => copy(md5("other"))).toThrow("it changed during the run");
  expect(snapshot(folder)).toEqual({ from: "new", to: "old" });
  copy(md5("new"));
  expect(snapshot(folder)).toEqual({ from: "new", to: "new" });
});

test("writes that are under way together keep their own bytes, and one that fails leaves nothing", async () => {
  const folder = tempFolder({ a: "old", "b/inner": "kept" });
  const writes = ["a", "b", "c"].map((name) => writeInBackground(join(folder, name), [Buffer.from(`new ${name}`)]));
  const [, failed] = await Promise.allSettled(writes);
  expect(failed.reason.message).toContain("cannot be written");
  expect(snapshot(folder)).toEqual({ a: "new a", "b/inner": "kept", c: "new c" });
});

test("the digests are those that xxhsum prints", () => {
  expect(xxh3Of([])).toBe("2d06800538d394c2");
  expect(xxh3Of([Buffer.from("hello "), Buffer.from("world")])).toBe("d447b1ea40e6988b");
  expect(xxh3Of(readChunks(join(tempFolder({ large: digits(1_200_000) }), "large")))).toBe("95b48dd0ac031484");
  expect(chainedXxh128Of([Buffer.from("hello world")])).toBe("df8d09e93f874900a99b8775cc15b6c7");
});
