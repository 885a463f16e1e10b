import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, renameSync, symlinkSync, truncateSync, utimesSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { toolBin } from "@tools/core/build/tools";
import { tempFolder, writeFiles } from "@tools/core/testing/folder";
import { testWith } from "@tools/core/testing/judges";
import { run } from "@tools/core/testing/run";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { hashOf, loadNative, loadWasm } from "../src/blake3.ts";
import { hash, manifest } from "../src/index.ts";
import { projectOf } from "./project.ts";

const LINES = "find -L . -type f -printf '%P\\0' | LC_ALL=C sort -z | xargs -0 b3sum --";
const shell = (script, cwd) => execFileSync("sh", ["-c", script], { cwd, encoding: "utf8", stdio: "pipe" });
const b3sumOf = (folder) => shell(`${LINES} | b3sum`, folder).slice(0, 64);
const hashAt = async (paths, options) => (await hash(paths, { jobs: 1, ...options })).hash;
const counting = (length) => Buffer.alloc(length, Buffer.from(Array.from({ length: 251 }, (_, index) => index)));

const ODD_NAMES = [
  "a/b",
  "a.b",
  "a-b",
  "B",
  ".cache-bust.json",
  "007",
  "café menu",
  "new\nline",
  "back\\slash",
  "😀",
  "～",
];
const oddFiles = { ...Object.fromEntries(ODD_NAMES.map((name) => [name, name])), empty: "", link: { link: "a" } };

describe("beside b3sum", () => {
  testWith("b3sum")("the same lines and hash for odd names and links, and b3sum checks them", async () => {
    const project = projectOf(oddFiles);
    const { stdout } = await project.cli(["--manifest", "."]);
    expect(stdout).toBe(shell(LINES, project.folder));
    expect(await project.cli(["."])).toMatchObject({ status: 0, stdout: `${b3sumOf(project.folder)}\n`, stderr: "" });
    execFileSync("b3sum", ["--check"], { cwd: project.folder, input: stdout });
  });

  testWith("b3sum")("the same hash for generated trees", async () => {
    const part = fc.string({ unit: fc.constantFrom(..."aZ0 !.\\\né\uffee😀"), minLength: 1, maxLength: 3 });
    const path = fc.tuple(fc.array(part, { maxLength: 2 }), part);
    const tree = fc.array(fc.tuple(path, fc.uint8Array()), { minLength: 1 });
    const property = fc.asyncProperty(tree, async (entries) => {
      const named = entries.map(([[folders, name], bytes]) => [
        join(...folders.map((f) => `${f}d`), `${name}f`),
        bytes,
      ]);
      const folder = tempFolder(Object.fromEntries(named));
      expect(await hashAt([folder])).toBe(b3sumOf(folder));
    });
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  testWith("b3sum")("the same hash on several threads, with files of every size", async () => {
    const sizes = [2 ** 18 - 1, 2 ** 18, 2 ** 18 + 1, 2 ** 22, 2 ** 22 + 1];
    const project = projectOf(Object.fromEntries(sizes.map((size) => [size, counting(size)])));
    writeFiles(project.folder, Object.fromEntries(Array.from({ length: 1500 }, (_, n) => [`${n % 9}/${n}`, `${n}`])));
    writeFileSync(project.at("huge"), "sparse");
    truncateSync(project.at("huge"), 450_000_000);
    expect(await project.cli(["-j", "3", "."])).toMatchObject({ stdout: `${b3sumOf(project.folder)}\n`, stderr: "" });
  });

  testWith("b3sum")("contentOnly hashes the raw digests, in the order of the names", async () => {
    const folder = tempFolder({ a: "1", b: "2" });
    const expected = shell("(b3sum --raw a; b3sum --raw b) | b3sum", folder).slice(0, 64);
    renameSync(join(folder, "b"), join(folder, "c"));
    expect(await hashAt([folder], { contentOnly: true })).toBe(expected);
  });

  testWith("b3sum")("both back ends give its digests", async () => {
    const [native, wasm] = [await loadNative(), await loadWasm()];
    for (const input of [0, 1, 64, 1023, 1024, 1025, 16_385, 300_000].map(counting).concat("é😀")) {
      const expected = execFileSync("b3sum", ["--no-names"], { input, encoding: "utf8" }).trim();
      expect([hashOf(native, input), hashOf(wasm, input)]).toEqual([expected, expected]);
    }
  });
});

test("without its native package it gives the same hash and opens the same store", async () => {
  const bare = tempFolder({ "node_modules/.keep": "" });
  cpSync(dirname(toolBin("checksame")), bare, { recursive: true });
  const wasm = dirname(createRequire(import.meta.url).resolve("blake3-wasm/package.json"));
  symlinkSync(wasm, join(bare, "node_modules/blake3-wasm"));
  const project = projectOf({ ...oddFiles, large: counting(5_000_000) });
  const { hash } = await project.json("-c", ".");
  const command = [process.execPath, join(bare, "bin.cjs"), "--json", "--rehash", "-c", "."];
  const { stdout } = await run(command, { cwd: project.folder, env: { TMPDIR: project.temp, NODE_PATH: undefined } });
  expect(JSON.parse(stdout)).toMatchObject({ hash, status: 0 });
});

describe("names", () => {
  const files = { "p/src/a": "1", "p/src/deep/b": "2", "p/src-2/c": "3", "p/empty/skip.log": "", "p/top": "4" };

  test.each([
    ["inside the one folder given", ["p/src"], ["a", "deep/b"]],
    ["in the folder of the one file given", ["p/src/deep/b"], ["b"]],
    ["in the folder that holds two files", ["p/src/deep/b", "p/src/a"], ["a", "deep/b"]],
    ["above two folders whose names start alike", ["p/src/deep", "p/src-2"], ["src-2/c", "src/deep/b"]],
    ["in the outermost of paths that overlap", ["p/src/deep", "p/src", "p/src/../src/a"], ["a", "deep/b"]],
    ["above a folder given, even if it gives no file", ["p/src/deep", "p/empty"], ["src/deep/b"]],
    ["before the first wildcard", ["p/src/**/b"], ["deep/b"]],
  ])("start %s", async (_, paths, names) => {
    const folder = tempFolder(files);
    const given = paths.map((path) => `${folder}/${path}`);
    const { entries } = await manifest(given, { exclude: ["*.log"] });
    expect(entries.map(({ path }) => path)).toEqual(names);
  });

  test("a rename counts; the tree's place, spelling, order, times and modes do not", async () => {
    const [first, second] = [projectOf(files), projectOf(files)];
    utimesSync(second.at("p/top"), 1, 1);
    chmodSync(second.at("p/top"), 0o700);
    const expected = await first.say("p/src", "p/top");
    expect(expected).toMatch(/^[0-9a-f]{64}$/);
    expect(await second.say("./p/top", second.at("p/src/"))).toBe(expected);
    renameSync(second.at("p/src/a"), second.at("p/src/A"));
    expect(await second.say("p/src", "p/top")).not.toBe(expected);
  });

  test("lists name the same files as arguments", async () => {
    const project = projectOf({ ...files, list: Buffer.from("\ufeff p/src \r\n\r\n", "utf16le") });
    const { stdout } = await project.cli(["-l", "list", "-l", "-"], { input: "p/top\n" });
    expect(stdout).toBe(`${await project.say("p/src", "p/top")}\n`);
  });
});
