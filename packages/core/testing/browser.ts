// The pieces of --verify, for tests that drive a browser themselves.
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import type { Diagnostics } from "../src/diagnostics.ts";
import { STATE_FILES } from "../src/own-files.ts";
import type { SiteAddress } from "../src/site-url.ts";
import { findBrowser, loadPlaywright } from "../src/verify/browser/find.ts";
import { launchBrowser } from "../src/verify/browser/launch.ts";
import { Tab } from "../src/verify/browser/tab.ts";
import { PageWatcher } from "../src/verify/browser/watch.ts";
import { Site, type SiteOptions } from "../src/verify/server/site.ts";
import { type Listening, listenOnLoopback, serveFile } from "../src/verify/server/static-host.ts";
import type { Change, VerifyResult, ViewportName } from "../src/verify/types.ts";
import { createVerify } from "../src/verify/verify.ts";
import { walk } from "../src/walk.ts";

export type { Capture } from "../src/verify/capture.ts";
export { compareCaptures, type Difference } from "../src/verify/compare.ts";
export type { Browser, Page, Tab };

/** Serves a folder on loopback, under `base` if one is given ("/blog"). */
export async function serveFolder(folder: string, base = ""): Promise<Listening> {
  const site = new Site({ folder, base });
  const { url, close } = await listenOnLoopback(
    createServer((request, response) => serveFile(site, request, response)),
  );
  return { url: url + base, close };
}

/** The browser that --verify would use. It can reach nothing but loopback, whatever a page refers to. */
export function launchChromium(): Promise<Browser> {
  return launchBrowser(loadPlaywright([]), findBrowser());
}

/** From now on, collects the page's failed loads, script errors and console errors, integrity failures among them. */
export function watchFailures(page: Page): string[] {
  const failures: string[] = [];
  new PageWatcher(page, (failure) => failures.push(failure));
  return failures;
}

/** The original of each hashed copy that cache-bust has recorded in a folder. */
export function originalsOf(folder: string): Map<string, string> {
  const file = join(folder, STATE_FILES.cacheBust);
  const assets: Record<string, string[]> = existsSync(file) ? JSON.parse(readFileSync(file, "utf8")).assets : {};
  return new Map(Object.entries(assets).flatMap(([original, copies]) => copies.map((copy) => [copy, original])));
}

/** A tab on a folder. Its page's timers run only during `settle` and `capture`, so call one of them after a click. */
export function openTab(browser: Browser, site: SiteOptions, viewport: ViewportName = "desktop"): Promise<Tab> {
  return Tab.open(browser, new Site({ originals: originalsOf(site.folder), ...site }), viewport);
}

/** What --verify would say of a run that turns one folder into the other. */
export async function compareFolders(
  before: string,
  after: string,
  { verifyPages = 20, ...options }: SiteAddress & { verifyPages?: number | "all"; timeout?: number } = {},
): Promise<Diagnostics & VerifyResult> {
  const files = new Map<string, Change>();
  for (const { below } of (await walk([before])).files) files.set(below, "removed");
  for (const { below, path } of (await walk([after])).files) files.set(below, () => readFileSync(path));
  const changes = { files, originals: originalsOf(after) };
  const verify = createVerify({ ...options, verifyPages }, []);
  const result = { errors: [], warnings: [] };
  await verify({ folder: before, changes, remedies: [], replan: () => changes }, result);
  return result;
}
