import { tempFolder } from "@tools/core/testing/folder";
import { walk } from "@tools/core/walk";
import { expect, test } from "vitest";
import { loadGlibcBinary } from "../src/blake3.ts";
import { compareDigests, compareSnapshots, digestsByName } from "../src/changes.ts";
import { mergeWalks } from "../src/found.ts";
import { hash, remember } from "../src/index.ts";
import { nameFiles } from "../src/names.ts";
import { draftSnapshot } from "../src/snapshot.ts";

const FILES = Object.fromEntries(["a/b", "a.b", "a-b", "B", "😀", "～"].map((name) => [name, name]));

/** Three files, whose digests and stats all differ. */
const snapshot = () => ({
  names: ["a", "b", "c"],
  digests: Buffer.from(Array.from({ length: 96 }, (_, index) => index)),
  stats: Float64Array.from({ length: 12 }, (_, index) => index),
});

test("one walk of one folder names files as two merged walks do", async () => {
  const folder = tempFolder(FILES);
  const found = await walk([folder]);
  const backwards = { ...found, files: found.files.toReversed() };
  expect(nameFiles(mergeWalks([found]), folder)).toEqual(nameFiles(mergeWalks([backwards, found]), folder));
});

test("copying a snapshot whole equals copying it file by file", () => {
  const whole = draftSnapshot(["a", "b", "c"], snapshot());
  const oneByOne = draftSnapshot(["a", "b", "c", "new"], snapshot());
  expect([...whole.digests]).toEqual([...oneByOne.digests.subarray(0, 96)]);
  expect(whole.stats).toEqual(oneByOne.stats.slice(0, 12));
});

test.each([
  ["the same files", {}],
  ["another name", { names: ["a", "b", "d"] }],
  ["other digests", { digests: Buffer.alloc(96) }],
])("comparing snapshots with %s equals comparing them by name", (_, difference) => {
  const [before, after] = [snapshot(), { ...snapshot(), ...difference }];
  expect(compareSnapshots(before, after)).toEqual(compareDigests(digestsByName(before), digestsByName(after)));
});

test("the native binary is loaded directly just where there is glibc, and is the one that its package loads", async () => {
  const { Blake3Hasher } = await import("@napi-rs/blake-hash");
  const hasGlibc = process.report.getReport().header.glibcVersionRuntime !== undefined;
  expect(loadGlibcBinary()?.Blake3Hasher).toBe(hasGlibc ? Blake3Hasher : undefined);
});

test("a hash taken from the store equals a new one", async () => {
  const [folder, cacheDir] = [tempFolder(FILES), tempFolder()];
  for (const contentOnly of [false, false, true, true]) {
    const stored = await remember(folder, { cacheDir, key: "k", contentOnly });
    expect(stored.hash).toBe((await hash(folder, { contentOnly })).hash);
  }
});
