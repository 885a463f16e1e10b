import type { Browser } from "playwright-core";
import { diagnose } from "../diagnostics.ts";
import { walk } from "../walk.ts";
import { findBrowser, loadPlaywright } from "./browser/find.ts";
import { launchBrowser } from "./browser/launch.ts";
import { SiteCheck, type VerifySettings } from "./check-site.ts";
import { choosePages } from "./choose-pages.ts";
import { errorOf, warningsOf } from "./report.ts";
import type { Verify } from "./types.ts";

async function listPages(folder: string): Promise<string[]> {
  const { files } = await walk([folder], {
    accept: (name) => /\.html?$/i.test(name),
    skipFolders: [".git", "node_modules"],
  });
  return files.map(({ below }) => below);
}

/** Throws a UsageError if the browser or playwright-core is missing. `paths` are further places to look for the package. */
export function createVerify(settings: VerifySettings, paths: readonly string[]): Verify {
  const program = findBrowser();
  const chromium = loadPlaywright(paths);
  const { signal } = settings;

  const withBrowser = async <Result>(work: (browser: Browser) => Promise<Result>): Promise<Result> => {
    signal?.throwIfAborted();
    const browser = await launchBrowser(chromium, program);
    let closing: Promise<void> | undefined;
    const close = (): Promise<void> => (closing ??= browser.close());
    // Whatever waits for the browser then fails.
    signal?.addEventListener("abort", close);
    try {
      signal?.throwIfAborted();
      return await work(browser);
    } finally {
      signal?.removeEventListener("abort", close);
      await close();
    }
  };

  return async (run, result) => {
    const check = new SiteCheck(run, settings);
    try {
      const all = run.pages ?? (await listPages(run.folder));
      const chosen = await choosePages(check.before, all, settings.verifyPages, signal);
      const reports = chosen.length > 0 ? await withBrowser((browser) => check.checkPages(browser, chosen)) : [];
      signal?.throwIfAborted();
      check.saveScreenshots();
      const checked = reports.flatMap(({ page, failure }) => (failure ? [] : page));
      const findings = reports.flatMap(({ finding }) => finding ?? []);
      result.verify = { pages: all.length, checked, findings };
      result.warnings.push(...warningsOf(reports, run.folder));
      const errors = findings.map((finding) => errorOf(finding, run.folder));
      if (chosen.length > 0 && checked.length === 0)
        errors.push({
          file: run.folder,
          cause: "no page could be checked, so nothing was written",
          remedy: "Run without --verify.",
        });
      result.errors.push(...errors);
      return errors.length === 0;
    } catch (error) {
      signal?.throwIfAborted();
      result.errors.push(diagnose(error));
      return false;
    }
  };
}
