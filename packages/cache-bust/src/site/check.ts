import { type Diagnostics, diagnose } from "@tools/core/diagnostics";
import type { RunOptions } from "@tools/core/run-options";
import { SiteUrls } from "@tools/core/site-url";
import { withThreads } from "../threads.ts";
import {
  brokenReferences,
  diagnosticsOf,
  parseFaults,
  strayReferences,
  summarise,
  wrongIntegrity,
} from "./findings.ts";
import { Site } from "./site.ts";
import { readState } from "./state.ts";
import { listSite, requireFolder, type SurveyOptions, survey } from "./survey.ts";

export interface CheckOptions extends SurveyOptions, RunOptions {}

export interface CheckResult extends Diagnostics {
  /** How many references to files of the site were looked at. */
  references: number;
}

/** Follows a site's references as they are written. A broken one, or a wrong integrity value, is an error. */
export async function checkSite(folder: string, options: CheckOptions = {}): Promise<CheckResult> {
  const result: CheckResult = { references: 0, errors: [], warnings: [] };
  // Refuses a bad address before any work.
  new SiteUrls(options);
  await withThreads(options, async (pool) => {
    try {
      requireFolder(folder);
      const site = new Site(folder, await listSite(folder, false, result));
      const { base, siteUrl, exclude } = options;
      const graph = await survey(site, { base, siteUrl, exclude }, pool, result);
      result.references = graph.nodes.reduce((sum, { scan }) => sum + scan.references.length, 0);
      result.errors = result.errors.concat(summarise([...brokenReferences(graph, site), ...wrongIntegrity(graph)]));
      result.warnings = result.warnings.concat(diagnosticsOf(parseFaults(graph)), summarise(strayReferences(graph)));
      readState(folder);
    } catch (error) {
      options.signal?.throwIfAborted();
      result.errors.push(diagnose(error));
    }
  });
  return result;
}
