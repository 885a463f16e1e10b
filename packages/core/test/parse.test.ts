import fc from "fast-check";
import { expect, test } from "vitest";
import { common } from "../src/cli/options.ts";
import { parseArguments } from "../src/cli/parse.ts";
import { UsageError } from "../src/diagnostics.ts";

const table = {
  ...common,
  "no-br": { type: "boolean", help: "" },
  out: { type: "string", short: "o", aliases: ["dest"], help: "" },
  group: { type: "string", choices: ["year", "month"], help: "" },
};
const parse = (...argv) => parseArguments(argv, table);

test.each([
  [["-pqj2"], { progress: true, quiet: true, jobs: 2, json: false }],
  [["-odist", "--no-br"], { out: "dist", noBr: true }],
  [["-o=a=b"], { out: "a=b" }],
  [["--out=-x"], { out: "-x" }],
  [["--out", "a", "--dest=b"], { out: "b" }],
  [["--dest", "b"], { out: "b" }],
  [['--out="a"'], { out: '"a"' }],
  [["--out", ""], { out: "" }],
  [["-o", "1", "-o", "007"], { out: "007" }],
  [["-l", "-", "--list", "b", "--dry-run"], { list: ["-", "b"], exclude: [], dryRun: true }],
])("parses %j", async (argv, flags) => {
  expect(await parse(...argv)).toMatchObject({ flags, args: [] });
});

test("arguments stay text", async () => {
  const words = ["false", "007", "1e3", "-5", "-", "-> done", "--- title ---", "", "'q'", "-x is wrong", "-q is too"];
  expect(await parse("-q", ...words, "--", "-x", "--")).toMatchObject({
    flags: { quiet: true },
    args: [...words, "-x", "--"],
    dashes: words.length,
  });
});

test.each([
  [["--dryrun"], "unknown flag --dryrun. Did you mean --dry-run?"],
  [["--jsno"], "Did you mean --json?"],
  [["--prog"], "Did you mean --progress?"],
  [["-exclude"], "Did you mean --exclude?"],
  [["--constructor"], "unknown flag --constructor"],
  [["-qZ"], "unknown flag -Z"],
  [["--quiet=no"], "--quiet takes no value"],
  [["--out"], "--out needs a value"],
  [["--out", "-q"], "--out needs a value"],
  [["-j0"], '--jobs takes a whole number from 1, not "0"'],
  [["-j", "1.5"], "whole number"],
  [["--group", "yaer"], "Did you mean year?"],
])("refuses %j", async (argv, message) => {
  await expect(parse(...argv)).rejects.toThrow(message);
});

test("words are read alike with a flag, which loads yargs-parser, and with none", async () => {
  const word = fc.string().filter((text) => !text.startsWith("-"));
  const words = fc.array(fc.oneof(word, fc.constantFrom("--", "-", "-5", "true", "007", "a=b")));
  const property = fc.asyncProperty(words, async (argv) => {
    const plain = await parse(...argv);
    expect(await parse("-q", ...argv)).toEqual({ ...plain, flags: { ...plain.flags, quiet: true } });
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test("any arguments are parsed or refused as bad usage, and none is invented", async () => {
  const piece = fc.constantFrom("-", "--", "=", "o", "q", "j", "l", "out", "no-br", "1", " ", ".", "\n", "_", "true");
  const argv = fc.array(fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.join("")));
  const parsesOrRefuses = async (words) => {
    try {
      return (await parse(...words)).args.every((arg) => words.includes(arg));
    } catch (error) {
      return error instanceof UsageError;
    }
  };
  await fc.assert(fc.asyncProperty(argv, parsesOrRefuses), { seed: 1, numRuns: 3000 });
});
