import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { ToolError } from "@tools/core/diagnostics";
import { writeFiles } from "@tools/core/testing/folder";
import { testWith } from "@tools/core/testing/judges";
import fc from "fast-check";
import { expect, test } from "vitest";
import { manifestLine, parseManifest } from "../src/manifest.ts";
import { projectOf } from "./project.ts";

const DIGEST = "af1349b9f5f9a1a6a0404dea36dcc9499bcb25c9adc112b7cc9a93cae41f3262";

test("lists what was added, removed and changed", async () => {
  const project = projectOf({ "s/kept": "", "s/edited": "1", "s/gone": "", "s/Icon\r": "" });
  const input = (await project.cli(["--manifest", "s"])).stdout;
  const verify = () => project.cli(["--verify", "-", "s"], { input });
  expect(await verify()).toMatchObject({ status: 0, stdout: "", stderr: "" });
  rmSync(project.at("s/gone"));
  writeFiles(project.folder, { "s/edited": "2", "s/new\nline": "" });
  expect(await verify()).toMatchObject({ status: 1, stdout: "added: new\\nline\nremoved: gone\nchanged: edited\n" });
});

test.each([" ", "\r"])("a path that ends in %j is another path, and a warning points to it", async (padding) => {
  const project = projectOf({ "s/a": "", "s/b": "", sums: `${DIGEST}  a${padding}\n${DIGEST}  b\n` });
  const { same, warnings } = await project.json("--verify", "sums", "s");
  expect([same, warnings[0].cause]).toEqual([false, expect.stringContaining("ends in white space")]);
});

testWith("b3sum")("says when b3sum's paths differ only by a prefix", async () => {
  const project = projectOf({ "www/site/a": "1", "www/site/d/b": "2" });
  const verify = async (path, ...files) => {
    const input = execFileSync("b3sum", files, { cwd: project.at("www") });
    return project.cli(["--verify", "-", path], { input });
  };
  const says = (text) => ({ status: 1, stderr: expect.stringContaining(text) });
  expect(await verify("www/site", "site/a", "./site/d/b")).toMatchObject(says('start with the prefix "site/"'));
  expect(await verify("www", project.at("www/site/a"))).toMatchObject(says(`prefix "${project.at("www")}/"`));
  expect(await verify(".", "site/a", "site/d/b")).toMatchObject(says('lack the prefix "www/"'));
});

test("one file that moved into a folder is not taken for a prefix", async () => {
  const project = projectOf({ "s/a": "", "s/b": "", "s/d/c": "", sums: `${DIGEST}  a\n${DIGEST}  b\n${DIGEST}  c\n` });
  expect(await project.json("--verify", "sums", "s")).toMatchObject({ same: false, warnings: [] });
});

test.each([
  ["NFC", "NFD"],
  ["NFD", "NFC"],
])("says when a path is in %s and the name in %s", async (listed, named) => {
  const project = projectOf({ [`s/${"café".normalize(named)}`]: "", sums: `${DIGEST}  ${"café".normalize(listed)}\n` });
  const { same, warnings } = await project.json("--verify", "sums", "s");
  expect([same, warnings[0].cause]).toEqual([false, expect.stringContaining("Unicode form")]);
});

test("a manifest may lie in its own tree", async () => {
  const project = projectOf({ a: "1", SUMS: "" });
  writeFileSync(project.at("SUMS"), (await project.cli(["--manifest", "."])).stdout);
  expect(await project.json("--verify", "SUMS", ".")).toMatchObject({ same: true });
  rmSync(project.at("a"));
  expect(await project.json("--verify", "SUMS", ".")).toMatchObject({ same: false, changes: { removed: ["a"] } });
});

test.each([
  ["is missing", {}, "sums: no such file"],
  ["is empty", { sums: "\n" }, "sums: the manifest is empty"],
  ["has a line with no path", { sums: `${DIGEST}  a\n${DIGEST}\n` }, "sums:2: this is not a digest and a path"],
  ["gives a path two digests", { sums: `${DIGEST}  a\n${"0".repeat(64)}  a\n` }, "sums:2: the path is listed before"],
])("a manifest that %s is an error", async (_, files, message) => {
  const ended = await projectOf({ ...files, "s/a": "" }).cli(["--verify", "sums", "s"]);
  expect(ended).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining(message) });
});

const plain = `${DIGEST}  a\n${DIGEST}  é b\n`;

test.each([
  ["CRLF and a BOM", Buffer.from(`\ufeff${plain.replaceAll("\n", "\r\n")}`)],
  ["UTF-16", Buffer.from(`\ufeff${plain}`, "utf16le")],
  ["windows-1252", Buffer.from(plain, "latin1")],
  ["blank lines and no last line end", Buffer.from(`\n${plain.replace("\n", "\n \n").trimEnd()}`)],
  ["capitals and ./", Buffer.from(plain.replaceAll(`${DIGEST}  `, `${DIGEST.toUpperCase()}  ./`))],
])("reads a manifest saved with %s", (_, bytes) => {
  expect(Object.fromEntries(parseManifest(bytes, "sums"))).toEqual({ a: DIGEST, "é b": DIGEST });
});

test("reads back every name that it writes", () => {
  const name = fc.string({ unit: fc.constantFrom(..."an r*\\\n\r\t\u2028é😀"), minLength: 1 });
  const property = fc.property(fc.uniqueArray(name), (odd) => {
    const names = [...odd, "plain"];
    const text = names.map((each) => manifestLine(DIGEST, each)).join("");
    expect([...parseManifest(Buffer.from(text), "sums").keys()]).toEqual(names);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("any bytes are read or refused with a message", () => {
  const piece = fc.oneof(fc.uint8Array(), fc.constantFrom(`${DIGEST}  `, "\\", "\n", "\r").map(Buffer.from));
  const property = fc.property(fc.array(piece), (pieces) => {
    try {
      expect(parseManifest(Buffer.concat(pieces), "sums").size).toBeGreaterThan(0);
    } catch (error) {
      expect(error).toBeInstanceOf(ToolError);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
