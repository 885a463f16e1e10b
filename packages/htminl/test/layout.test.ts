import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { launchChromium, serveFolder } from "@tools/core/testing/browser";
import { tempFolder } from "@tools/core/testing/folder";
import { testWith } from "@tools/core/testing/judges";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { minifyFiles } from "../src/index.ts";
import { firstMove, layoutAt, layoutsOf } from "./judges/layout.ts";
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

testWith("chromium")("nothing moves on the pages that trip other minifiers", async () => {
  const folder = tempFolder();
  for (const copy of ["before", "after"]) cpSync(CASES, join(folder, copy), { recursive: true });
  const { before, after } = await minifyFiles([join(folder, "after")], { jobs: 1 });
  expect(after).toBeLessThan(before);
  const site = await serveFolder(folder);
  onTestFinished(site.close);
  const tab = await openTab();
  for (const name of readdirSync(CASES).filter((file) => file.endsWith(".html"))) {
    const original = await layoutAt(tab, `${site.url}/before/${name}`);
    expect(firstMove(original, await layoutAt(tab, `${site.url}/after/${name}`)), name).toBeUndefined();
  }
});

const FINDS = [
  "<style>* { display: inline }</style> <body>a",
  "a <table><q>",
  "<ruby> <rt>a</rt> <!--c-->b",
  "<div style=display:table><b>a</b> <!--c-->b</div>",
  "<table><td>a <br style=white-space:break-spaces>",
  "a \f b",
].map((html) => `<!doctype html>${html}`);

testWith("chromium")("nothing moves under generated stylesheets", async () => {
  const pages = [...FINDS, ...fc.sample(styled, { seed: 1, numRuns: 600 })];
  const tab = await openTab();
  const before = await layoutsOf(tab, pages);
  const after = await layoutsOf(tab, await Promise.all(pages.map((page) => minify(page))));
  for (const [at, page] of pages.entries()) expect(firstMove(before[at], after[at]), page).toBeUndefined();
});

testWith("chromium")("the judge sees a lost space", async () => {
  const [spaced, joined] = await layoutsOf(await openTab(), ["<b>a</b> <b>b</b>", "<b>a</b><b>b</b>"]);
  expect(firstMove(spaced, joined)).toContain("<b>");
});
