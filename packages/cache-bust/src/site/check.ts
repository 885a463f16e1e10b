import { checkArgument, checkOptions, types } from "@tools/core/arguments";
import { type Diagnostics, diagnose } from "@tools/core/diagnostics";
import { SiteUrls } from "@tools/core/site-url";
import { CHECK_OPTION_TYPES, type CheckOptions } from "../options.ts";
import { withThreads } from "../threads.ts";
import {
  brokenReferences,
  diagnosticsOf,
  likelySiteUrl,
  outsideReferences,
  parseFaults,
  summarise,
  wrongIntegrity,
} from "./findings.ts";
import { createPathTest, listSite, readSite, requireFolder } from "./read-site.ts";
import { Site } from "./site.ts";
import { readState } from "./state.ts";

export interface CheckResult extends Diagnostics {
  /** How many references to files of the site were looked at. */
  references: number;
}

/** Follows a site's references as they are written. A broken one, or a wrong integrity value, is an error. */
export async function checkSite(folder: string, given: CheckOptions = {}): Promise<CheckResult> {
  const result: CheckResult = { references: 0, errors: [], warnings: [] };
  checkArgument("folder", folder, types.path);
  const options = checkOptions(given, CHECK_OPTION_TYPES, result.warnings);
  // Refuses a bad address before any work.
  new SiteUrls(options);
  await withThreads(options, async (pool) => {
    try {
      requireFolder(folder);
      const isExcluded = await createPathTest(folder, options.exclude);
      const site = new Site(folder, await listSite(folder, false, result), { isExcluded });
      const graph = await readSite(site, options, pool, result);
      for (const { scan } of graph.referenced) result.references += scan.references.length;
      result.errors = result.errors.concat(summarise([...brokenReferences(graph, site), ...wrongIntegrity(graph)]));
      result.warnings = result.warnings.concat(
        diagnosticsOf([...parseFaults(graph), ...likelySiteUrl(graph, site, options)]),
        summarise(outsideReferences(graph)),
      );
      readState(folder);
    } catch (error) {
      options.signal?.throwIfAborted();
      result.errors.push(diagnose(error));
    }
  });
  return result;
}
