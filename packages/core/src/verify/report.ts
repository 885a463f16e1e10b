import { join } from "node:path";
import type { Diagnostic } from "../diagnostics.ts";
import { formatCount } from "../messages.ts";
import { VIEWPORTS } from "./browser/tab.ts";
import type { CapturedRequest } from "./capture.ts";
import { formatRemedy } from "./remedy.ts";
import type { Site } from "./server/site.ts";
import type { Finding } from "./types.ts";

/** What is kept of the check of one page. */
export interface PageReport {
  page: string;
  /** Why it could not be compared. */
  failure?: string;
  /** What differs between two loads of it. */
  variation?: string;
  /** A file that it uses, which was edited after an earlier run. */
  edited?: string;
  /** A stylesheet or script of the site that it asks for at an address where we do not serve it. */
  misplaced?: CapturedRequest;
  finding?: Finding;
}

/** Finds a sign that `--base` or `--site-url` is missing: a request that fails, though its URL ends with a file of the site. */
export function findMisplaced(requests: readonly CapturedRequest[], site: Site): CapturedRequest | undefined {
  return requests.find(({ name, type, failure }) => {
    if (failure === undefined || (type !== "stylesheet" && type !== "script")) return false;
    const parts = name.split("/");
    // A CDN has its own ".../5.3/css/bootstrap.css". So of "https://host/blog/css/a.css", leave out "blog" at most.
    const starts = failure === "blocked" ? [3, 4] : [...parts.keys()].slice(1);
    return starts.some((start) => site.contentOf(parts.slice(start).join("/")) !== undefined);
  });
}

export function errorOf({ page, viewport, message, remedy, screenshots }: Finding, folder: string): Diagnostic {
  const advice = remedy ? `Run again with ${formatRemedy(remedy)}.` : "No flag that was tried avoids it.";
  const pictures = Object.entries(screenshots).map(([version, path]) => `\n  ${version}: ${path}`);
  return {
    file: join(folder, page),
    cause: `would break at ${viewport} width (${VIEWPORTS[viewport].viewport.width} px): ${message}`,
    remedy: advice + pictures.join(""),
  };
}

/** A warning that applies to many pages is given once, for the first. */
export function warningsOf(reports: readonly PageReport[], folder: string): Diagnostic[] {
  const once = (describe: (report: PageReport) => Omit<Diagnostic, "file"> | "" | undefined): Diagnostic[] => {
    const [first, ...others] = reports.filter(describe);
    const warning = first && describe(first);
    if (!warning) return [];
    const more = others.length > 0 ? `; likewise ${formatCount(others.length, "more page")}` : "";
    return [{ file: join(folder, first.page), ...warning, cause: warning.cause + more }];
  };
  return [
    ...reports.flatMap(({ page, failure }) =>
      failure
        ? {
            file: join(folder, page),
            cause: `was not checked, since it ${failure}`,
            remedy: "Look at it yourself after the run.",
          }
        : [],
    ),
    ...once(
      ({ variation }) =>
        variation && {
          cause: `differs from itself on two loads (${variation}), so only what is steady in it was judged`,
        },
    ),
    ...once(
      ({ edited }) =>
        edited && {
          cause: `uses ${edited}, which has changed since an earlier run, so only errors and failed requests were judged`,
          remedy: "Verify a fresh build to judge its looks too.",
        },
    ),
    ...once(
      ({ misplaced }) =>
        misplaced && {
          cause: `was checked without ${misplaced.name}, which seems to be a file of the site`,
          remedy: `If it is, give ${misplaced.failure === "blocked" ? "--site-url" : "--base"}.`,
        },
    ),
  ];
}
