// Builds a site with each real generator, runs the chain on it, and clicks through it before and after in Chromium.
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect } from "vitest";
import { type Capture, compareCaptures, originalsOf } from "../../../core/testing/browser.ts";
import { testWith } from "../../../core/testing/judges.ts";
import { runTool } from "../../../core/testing/run.ts";
import { GENERATORS } from "./generators.ts";
import { type Step, visit } from "./steps.ts";

/** Ends a hang, and leaves room for an install from an empty npm cache. */
const TIMEOUT = 15 * 60_000;

// Outside the workspace, so that a generator cannot find the workspace's packages or settings.
const scratch = mkdtempSync(join(tmpdir(), "tools-generators-"));
afterAll(() => rmSync(scratch, { recursive: true }));

/** Runs the chain on a copy of a built site, and gives the copy. */
async function runChain(built: string, flags: string[]): Promise<string> {
  const site = mkdtempSync(join(scratch, "site-"));
  cpSync(built, site, { recursive: true });
  expect(await runTool("htminl", [site])).toMatchObject({ status: 0 });
  expect(await runTool("cache-bust", [site, ...flags])).toMatchObject({ status: 0 });
  return site;
}

/** What differs at the first step where anything does. Each side has one or more visits, with a capture for each step. */
function firstDifferences(steps: Step[], before: Capture[][], after: Capture[][]): string[] {
  for (const [at, { name, allows }] of steps.entries()) {
    const atStep = (visits: Capture[][]) => visits.map((captures) => captures[at]);
    const differences = compareCaptures(atStep(before), atStep(after)).filter(({ kind }) => !allows?.includes(kind));
    if (differences.length > 0) return differences.map(({ message }) => `${name}: ${message}`);
  }
  return [];
}

describe.concurrent.each(GENERATORS)("$name", ({ needs, build, steps, fewestHashed = 0 }) => {
  async function buildAndVisit(): Promise<{ built: string; captures: Capture[] }> {
    const built = await build(mkdtempSync(join(scratch, "source-")));
    return { built, captures: await visit(built, steps) };
  }
  let original: ReturnType<typeof buildAndVisit> | undefined;

  for (const flags of [["--sri"], ["--sri", "-r"]])
    testWith("chromium", ...needs)(
      `looks and works the same after htminl and cache-bust ${flags.join(" ")}`,
      async () => {
        original ??= buildAndVisit();
        const { built, captures } = await original;
        const site = await runChain(built, flags);
        const [before, after] = [[captures], [await visit(site, steps)]];
        if (firstDifferences(steps, before, after).length > 0) {
          // On a busy machine a page can differ from itself. A second visit to each side tells that from a change.
          before.push(await visit(built, steps));
          after.push(await visit(site, steps));
        }
        expect(firstDifferences(steps, before, after)).toEqual([]);
        expect(originalsOf(site).size, "hashed files").toBeGreaterThanOrEqual(fewestHashed);
      },
      TIMEOUT,
    );
});
