import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { compareFolders, launchChromium } from "@tools/core/testing/browser";
import { tempFolder } from "@tools/core/testing/folder";
import { testWith } from "@tools/core/testing/judges";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { minifyFiles } from "../src/index.ts";
import { firstMoves } from "./judges/layout.ts";
import { styled } from "./markup.ts";
import { minify } from "./minify.ts";

/** Small pages, model-written after public bug reports about other minifiers. */
const CASES = join(import.meta.dirname, "fixtures/cases");
const MUST_CONTAIN = JSON.parse(readFileSync(join(CASES, "must-contain.json"), "utf8"));

async function openTab() {
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  return browser.newPage({ viewport: { width: 300, height: 600 } });
}

test.each(Object.entries(MUST_CONTAIN))("%s keeps what it must", async (name, strings) => {
  const result = Buffer.from(await minify(readFileSync(join(CASES, name)))).toString();
  for (const string of strings) expect(result).toContain(string);
});

testWith("chromium")(
  "nothing moves on the pages that trip other minifiers",
  async () => {
    const folder = tempFolder();
    cpSync(CASES, folder, { recursive: true });
    const { before, after, pages } = await minifyFiles([folder], { jobs: 1 });
    expect(after).toBeLessThan(before);
    const { verify, errors } = await compareFolders(CASES, folder, { verifyPages: "all" });
    expect(errors).toEqual([]);
    expect(verify.checked).toHaveLength(pages.length);
  },
  300_000,
);

const FINDS = [
  "<style>* { display: inline }</style> <body>a",
  "a <table><q>",
  "<ruby> <rt>a</rt> <!--c-->b",
  "<div style=display:table><b>a</b> <!--c-->b</div>",
  "<table><td>a <br style=white-space:break-spaces>",
  "a \f b",
  "<style>select { appearance: base-select } option { display: block }</style><select size=2><option> a </select>",
].map((html) => `<!doctype html>${html}`);

testWith("chromium")("nothing moves under generated stylesheets", async () => {
  const pages = [...FINDS, ...fc.sample(styled, { seed: 1, numRuns: 600 })];
  const moves = await firstMoves(await openTab(), pages, await Promise.all(pages.map((page) => minify(page))));
  for (const [at, page] of pages.entries()) expect(moves[at], page).toBeUndefined();
});

testWith("chromium")("the judge sees a lost space", async () => {
  const [move] = await firstMoves(await openTab(), ["<b>a</b> <b>b</b>"], ["<b>a</b><b>b</b>"]);
  expect(move).toContain("moves");
});
