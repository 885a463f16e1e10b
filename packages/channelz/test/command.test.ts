import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, existsSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { toolBin } from "@tools/core/build/tools";
import { snapshot, tempFolder } from "@tools/core/testing/folder";
import { testWith } from "@tools/core/testing/judges";
import { run, start, toolCommand } from "@tools/core/testing/run";
import { expect, test } from "vitest";
import { compress, UsageError } from "../src/index.ts";
import { hasZstd } from "../src/node-zstd.ts";
import { prose, siteOf } from "./site.ts";

const page = prose(2000);

test("is silent, unless -p asks for the summary", async () => {
  const site = siteOf({ "a.js": page, "sitemap.xml.gz": "x" });
  expect(await site.cli(["."])).toMatchObject({ status: 0, stdout: "", stderr: "" });
  const [br, gz] = ["a.js.br", "a.js.gz"].map((name) => site.read(name).length);
  const saved = (size) => `${size} B (${(100 - size / 20).toFixed(1)}% saved)`;
  expect((await site.cli(["-p", "."])).stderr).toContain(
    `1 file, 2.0 kB, Brotli ${saved(br)}, gzip ${saved(gz)}; 0 copies compressed, 2 copies reused; 1 orphan left`,
  );
});

test("takes lists, globs and --ext", async () => {
  const files = { "a.js": page, "b.glb": page, "c.tsv": page, "d.css": page, "e.js": page, list: "\ufeffa.js\r\n" };
  const site = siteOf(files);
  const args = ["--no-gz", "--json", "--ext", "glb, tsv", "-l", "list", "-l", "-", "*.{glb,tsv}"];
  const { stdout } = await site.cli(args, { input: "d.css\n" });
  expect(JSON.parse(stdout).written).toEqual(["a.js.br", "b.glb.br", "c.tsv.br", "d.css.br"]);
});

test.each([
  [[], "no path given"],
  [["--claen", "."], "--clean"],
  [["--no-br", "--no-gz", "."], "nothing to write"],
  [["--clean-only", "--no-br", "--no-gz", "."], "nothing to remove"],
  [["--check", "--clean", "."], "cannot clean"],
  [["--ext", "a/b", "."], "--ext takes extensions"],
  [["--min-size", "1k", "."], "whole number"],
])("%j is bad usage", async (args, message) => {
  const site = siteOf({ "a.js": page });
  expect(await site.cli(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(site.names()).toEqual(["a.js"]);
});

test.each([
  [
    ["--clean-only", "--fast", "--min-size", "0", "--cache-dir", "c"],
    ["--fast", "--min-size", "--cache-dir"],
  ],
  [
    ["--clean-only", "--clean", "--zstd"],
    ["--clean", "--zstd"],
  ],
  [["--clean-only", "--no-gz", "--zstd", "--ext", "glb", "-j1", "-p", "--exclude", "x", "--dry-run", "--json"], []],
  [["--check", "--dry-run"], ["--dry-run"]],
  [["--force", "--ext", "glb"], ["--ext"]],
  [
    ["--ext", "glb,.HTML,gz"],
    ["--ext .HTML", "--ext gz"],
  ],
])("%j warns that %j have no effect", async (args, flags) => {
  const { status, stderr } = await siteOf({ "a.js": "x" }).cli([...args, "."]);
  expect([status, stderr.match(/--.*(?= has no effect)/g) ?? []]).toEqual([0, flags]);
});

test("the library takes a string as one path", async () => {
  const site = siteOf({ "site.v2/a.js": page, "b.js": page });
  expect((await compress(site.at("site.v2"))).written).toEqual(["site.v2/a.js.br", "site.v2/a.js.gz"].map(site.at));
});

test.each([
  ["no paths", () => [undefined]],
  ["a number among the paths", (folder) => [[folder, 1]]],
  ["a string for the options", (folder) => [folder, "fast"]],
  ["a string for a list", (folder) => [folder, { ext: "glb" }]],
  ["a string for a switch", (folder) => [folder, { clean: "false" }]],
  ["a string for a number", (folder) => [folder, { minSize: "1k" }]],
  ["a negative size", (folder) => [folder, { minSize: -1 }]],
  ["true for a folder", (folder) => [folder, { cacheDir: true }]],
  ["a misspelled dryRun", (folder) => [folder, { "dry-run": true }]],
])("the library rejects %s before any work", async (_, argumentsFor) => {
  const site = siteOf({ "a.js": page });
  await expect(compress(...argumentsFor(site.folder))).rejects.toBeInstanceOf(UsageError);
  expect(site.names()).toEqual(["a.js"]);
});

test("finding nothing to compress is an error", async () => {
  const ended = await siteOf({ "a.png": page, "a.js.gz": "x" }).cli(["."]);
  expect(ended).toMatchObject({ status: 1, stderr: expect.stringContaining("found no files") });
});

test("a missing or unreadable file is named once, and the rest is done", async () => {
  const site = siteOf({ "a.js": page, "secret.js": page });
  chmodSync(site.at("secret.js"), 0);
  const { status, stderr } = await site.cli([".", "nope"], { unprivileged: true });
  expect(stderr.match(/(?<=Error: ).*?\.(?= )/g)).toEqual([
    "nope: no such file or folder.",
    "secret.js: permission denied.",
  ]);
  expect(status).toBe(1);
  site.expectCopies("a.js");
});

test("a stale copy goes even if the new one cannot be written", async () => {
  const site = siteOf({ "a.js": page });
  await site.run();
  writeFileSync(site.at("a.js"), prose(50_000));
  expect((await site.cli(["."], { ulimit: "-f 1" })).status).toBe(1);
  expect(site.names()).toEqual(["a.js"]);
});

test("any number of threads gives the same bytes", async () => {
  const files = Object.fromEntries([1, 2, 3, 4, 5, 6].map((seed) => [`${seed}.html`, prose(60_000, seed)]));
  const [one, three] = [siteOf(files), siteOf(files)];
  await one.cli(["-j", "1", "."]);
  await three.cli(["-j", "3", "."]);
  expect(one.names()).toHaveLength(18);
  expect(snapshot(three.folder)).toEqual(snapshot(one.folder));
});

test("Ctrl-C ends a run in the middle of a large file", async () => {
  const site = siteOf({ "large.txt": prose(8_000_000), "empty.txt": "", "empty.txt.gz": "stale" });
  const { child, ended } = start(toolCommand("channelz", ["-j", "1", "."]), { cwd: site.folder });
  // Copies are removed just before the compressing starts.
  while (existsSync(site.at("empty.txt.gz"))) await setTimeout(20);
  await setTimeout(300);
  child.kill("SIGINT");
  expect((await ended).signal).toBe("SIGINT");
  expect(site.names()).toEqual(["empty.txt", "large.txt"]);
});

test("works with none of its native packages", async () => {
  const bare = tempFolder();
  cpSync(dirname(toolBin("channelz")), bare, { recursive: true });
  const site = siteOf({ "a.js": page, "b.js": page });
  const command = [process.execPath, join(bare, "bin.cjs"), "--json", site.folder];
  const { stdout } = await run(command, { env: { NODE_PATH: undefined } });
  expect(JSON.parse(stdout)).toMatchObject({ compressed: 2, reused: 2, errors: [] });
});

test("the library leaves its host's error handling alone", async () => {
  const script = `require(process.argv[1]).compress(["."]).then(({ compressed }) =>
    console.log(compressed, process.listenerCount("uncaughtException"), process.listenerCount("unhandledRejection")))`;
  const library = join(dirname(toolBin("channelz")), "index.cjs");
  const { stdout } = await run([process.execPath, "-e", script, library], { cwd: siteOf({ "a.js": page }).folder });
  expect(stdout).toBe("2 0 0\n");
});

if (hasZstd) {
  testWith("zstd")("--zstd writes what the zstd tool decodes within a browser's window", async () => {
    const site = siteOf({ "a.js": page, "large.txt": prose(100_000).repeat(100) });
    expect((await site.cli(["--zstd", "--no-br", "--no-gz", "."])).status).toBe(0);
    for (const name of ["a.js", "large.txt"]) {
      const decoded = execFileSync("zstd", ["-dc", "--memory=8MiB", site.at(`${name}.zst`)], { maxBuffer: 2 ** 25 });
      expect(decoded.equals(site.read(name))).toBe(true);
    }
    expect((await site.cli(["--zstd", "--no-br", "--no-gz", "--check", "."])).status).toBe(0);
  });
} else {
  test("--zstd says which Node has it", async () => {
    const ended = await siteOf({ "a.js": page }).cli(["--zstd", "."]);
    expect(ended).toMatchObject({ status: 2, stderr: expect.stringContaining("needs Node 22.15") });
  });
}
