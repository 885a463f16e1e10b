import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync } from "node:fs";
import { toolCommand } from "@tools/core/testing/run";
import { expect, test } from "vitest";
import { hash, manifest, remember, reset, runIfChanged, UsageError, verify } from "../src/index.ts";
import { projectOf } from "./project.ts";

test.each([
  ["a missing path", [".", "nope"], "nope: no such file"],
  ["a missing list", ["-l", "nope", "."], "nope: no such file"],
  ["an unreadable file", ["secret"], "secret: permission denied"],
  ["an unreadable file in a manifest", ["--manifest", "."], "secret: permission denied"],
  ["an unreadable file with -c", ["-c", "."], "secret: permission denied"],
  ["excluding everything", ["--exclude", "*", "."], "found no files"],
  ["a pipe given as a path", ["a", "pipe"], "pipe: a pipe cannot be hashed"],
])("%s is an error, and nothing is printed", async (_, args, message) => {
  const project = projectOf({ a: "", secret: "" });
  chmodSync(project.at("secret"), 0);
  execFileSync("mkfifo", [project.at("pipe")]);
  const ended = await project.cli(args, { unprivileged: true });
  expect(ended).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining(message) });
});

test.each([
  ["no arguments", [], "no path given"],
  ["a command without paths", ["--", "true"], "no path given"],
  ["nothing after --", [".", "--"], "no command given"],
  ["two modes at once", ["-c", "--manifest", "."], "cannot be combined"],
  ["--output without a command", ["-c", "--output", "dist", "."], "--output works only with a command"],
  ["--key without a store", ["--key", "k", "."], "--key works only with --cache"],
  ["a value in --env", ["--env", "A=b", ".", "--", "true"], "name of a variable"],
  ["no name in --env", ["--env", ",", ".", "--", "true"], "name of a variable"],
])("%s is bad usage", async (_, args, message) => {
  const ended = await projectOf({ a: "" }).cli(args);
  expect(ended).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test.each([
  ["--cache-dir has no effect with a plain hash", ["a", "--cache-dir", "store"]],
  ["--rehash has no effect with --manifest", ["a", "--manifest", "--rehash"]],
  ["--dry-run has no effect with a plain hash", ["a", "--dry-run"]],
  ["--cache has no effect with a command", ["a", "-c", "--", "true"]],
  ["--exclude has no effect without a path", ["--reset", "--exclude", "a"]],
  [".env,.npmrc: this optional path is taken as it is written", ["a", "--optional", ".env,.npmrc"]],
  ["--exclude '!b' matches only names that start with", ["a", "--exclude", "!b"]],
])("warns that %s", async (warning, args) => {
  expect(await projectOf({ a: "" }).cli(args)).toMatchObject({ status: 0, stderr: expect.stringContaining(warning) });
});

test("a script that runs itself through checksame is an error", async () => {
  const line = toolCommand("checksame", [".", "--", "sh", "build.sh"]).map((word) => `'${word}'`);
  // The count ends the loop if checksame does not.
  const project = projectOf({ "build.sh": `export COUNT=x$COUNT; [ $COUNT = xxx ] || ${line.join(" ")}` });
  const ended = await project.cli([".", "--", "sh", "build.sh"]);
  expect(ended).toMatchObject({ status: 1, stderr: expect.stringContaining("starts itself") });
});

test("--cache-dir and --dry-run have an effect on --reset", async () => {
  const ended = await projectOf({ a: "" }).cli(["a", "--reset", "--cache-dir", "store", "--dry-run"]);
  expect(ended).toMatchObject({ status: 0, stderr: "" });
});

test("the library takes a string as one path", async () => {
  const { at, temp } = projectOf({ "src/a": "", list: "" });
  expect(await manifest(at("src"), { list: at("list"), optional: at("src/b") })).toMatchObject({
    entries: [{ path: "a" }],
    errors: [],
  });
  const build = () => runIfChanged(at("src"), ["touch", at("out")], { cacheDir: temp, output: at("out") });
  expect([(await build()).ran, (await build()).ran]).toEqual([true, false]);
});

test.each([
  ["paths that are a number", () => hash(1)],
  ["no paths", () => manifest()],
  ["options in place of the manifest", ({ at }) => verify(at("a"), {})],
  ["a second path in place of the options", ({ at }) => hash(at("a"), at("a"))],
  ["a flag as a string", ({ at, temp }) => remember(at("a"), { cacheDir: temp, gitignore: "false" })],
  ["a command as a string", ({ at, temp }) => runIfChanged(at("a"), "make all", { cacheDir: temp })],
  ["variables as an object", ({ at, temp }) => runIfChanged(at("a"), ["true"], { cacheDir: temp, env: { A: "1" } })],
  ["a folder in place of the options", ({ temp }) => reset(temp)],
])("the library rejects %s before any work", async (_, call) => {
  const project = projectOf({ a: "" });
  await expect(call(project)).rejects.toThrow(UsageError);
  expect(readdirSync(project.temp)).toEqual([]);
});
