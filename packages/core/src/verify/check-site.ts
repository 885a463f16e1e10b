import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type { Browser } from "playwright-core";
import { comparePaths } from "../paths.ts";
import type { RunOptions } from "../run-options.ts";
import type { SiteAddress } from "../site-url.ts";
import { Visitor } from "./browser/visitor.ts";
import { PageCheck } from "./check-page.ts";
import { Remedies } from "./remedy.ts";
import { findMisplaced, type PageReport } from "./report.ts";
import { Site } from "./server/site.ts";
import type { Changes, Finding, PlannedRun } from "./types.ts";

export interface VerifySettings extends SiteAddress, RunOptions {
  verifyPages: number | "all";
  /** How many milliseconds one load may take. */
  timeout?: number;
}

const TIMEOUT_MS = 30_000;
/** How often each version of a page is loaded before a difference is believed. Once the run has failed, less is at stake. */
const LOADS = { first: 4, later: 2 };
/** A broken page takes many loads, and one cause usually breaks them all. */
const MOST_FINDINGS = 10;
/** Each takes two tabs, one for each width. */
const MOST_PAGES_AT_ONCE = 4;

/** The comparison of a site with what one run would make of it. */
export class SiteCheck {
  readonly before: Site;
  readonly #after: Site;
  readonly #run: PlannedRun;
  readonly #settings: VerifySettings;
  readonly #remedies: Remedies;
  readonly #screenshots: [finding: Finding, version: "before" | "after", png: Buffer][] = [];

  constructor(run: PlannedRun, settings: VerifySettings) {
    this.#run = run;
    this.#settings = settings;
    this.before = this.#siteWith({ files: new Map(), originals: run.changes.originals });
    this.#after = this.#siteWith(run.changes);
    this.#remedies = new Remedies(run, this.before);
  }

  async checkPages(browser: Browser, pages: readonly string[]): Promise<PageReport[]> {
    const { jobs = availableParallelism(), onProgress } = this.#settings;
    const reports: PageReport[] = [];
    const queue = pages.values();
    let findings = 0;
    const work = async (): Promise<void> => {
      const visitors = [new Visitor(browser, "desktop"), new Visitor(browser, "phone")];
      try {
        for (const page of queue) {
          if (findings >= MOST_FINDINGS) return;
          const report = await this.#checkPage(page, visitors, findings === 0 ? LOADS.first : LOADS.later);
          if (report.finding) findings++;
          const done = reports.push(report);
          onProgress?.({ done, total: pages.length, fraction: done / pages.length });
        }
      } finally {
        await Promise.all(visitors.map((visitor) => visitor.close()));
      }
    };
    await Promise.all(Array.from({ length: Math.min(Math.ceil(jobs / 2), MOST_PAGES_AT_ONCE) }, work));
    return reports.sort((a, b) => comparePaths(a.page, b.page));
  }

  /** Called at the very end, so that an interrupted run leaves no folder. */
  saveScreenshots(): void {
    let folder: string | undefined;
    for (const [finding, version, png] of this.#screenshots) {
      folder ??= mkdtempSync(join(tmpdir(), "verify-screenshots-"));
      const path = join(folder, `${finding.page}.${version}.png`);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, png);
      finding.screenshots[version] = path;
    }
  }

  #siteWith(changes: Changes): Site {
    return new Site({
      folder: this.#run.folder,
      base: this.#settings.base,
      siteUrl: this.#settings.siteUrl,
      ...changes,
    });
  }

  async #checkPage(page: string, visitors: Visitor[], loads: number): Promise<PageReport> {
    const timeout = this.#settings.timeout ?? TIMEOUT_MS;
    const checks = await Promise.all(
      visitors.map((visitor) => new PageCheck(page, visitor, timeout).run(this.before, this.#after, loads)),
    );
    const broken = checks.filter(({ differences }) => differences.length > 0);
    const first = <Value>(get: (check: PageCheck) => Value | undefined): Value | undefined =>
      checks.map(get).find(Boolean);
    return {
      page,
      failure: broken.length > 0 ? undefined : first((check) => check.failure?.reason),
      variation: first((check) => check.variation?.message),
      edited: first((check) => check.edited),
      misplaced: findMisplaced(first((check) => check.before[0]?.requests) ?? [], this.before),
      finding: await this.#describe(broken),
    };
  }

  /** Takes the checks of one page at the widths where it differs. */
  async #describe(broken: PageCheck[]): Promise<Finding | undefined> {
    const [check] = broken;
    const [difference] = check?.differences ?? [];
    if (check === undefined || difference === undefined) return undefined;
    const { kind, message } = difference;
    const remedy = await this.#remedies.find(check, async (changes) => {
      const site = this.#siteWith(changes);
      return (await Promise.all(broken.map((each) => each.agreesWith(site)))).every(Boolean);
    });
    const finding = { page: check.page, viewport: check.visitor.viewport, kind, message, remedy, screenshots: {} };
    for (const version of kind === "load" ? (["before"] as const) : (["before", "after"] as const)) {
      const png = await check.screenshot(version === "before" ? this.before : this.#after);
      if (png) this.#screenshots.push([finding, version, png]);
    }
    return finding;
  }
}
