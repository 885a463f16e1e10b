import { type Diagnostics, diagnose } from "@tools/core/diagnostics";
import { comparePaths } from "@tools/core/paths";
import type { Pool } from "@tools/core/pool";
import { COPY_ENDINGS, removeFile } from "@tools/core/write";
import { type Content, mentionJob } from "./mention-job.ts";
import type { Writes } from "./publish.ts";
import type { Site } from "./site.ts";

interface Run {
  writes: Writes;
  /** Its path in the site. It names every original, and needs none. */
  assetMap: string | undefined;
  dryRun: boolean | undefined;
}

interface Removal {
  removed: Set<string>;
  /** Each candidate that must stay, with a file that needs it. */
  kept: Map<string, string>;
}

/** The candidates that each file of the site names, now that it is written; or, in a dry run, would name. */
async function findMentions(
  site: Site,
  candidates: string[],
  run: Run,
  pool: Pool,
  log: Diagnostics,
): Promise<Map<string, string[]>> {
  const contents = new Map<string, Content>([...site.files].map(([below, { path }]) => [below, path]));
  const { copies, others, pages } = run.writes;
  for (const { path, destination, rendition } of [...copies, ...others, ...pages])
    contents.set(path, !run.dryRun ? destination : rendition.edits.length > 0 ? rendition : rendition.file);
  const paths = [...contents.keys()]
    .filter((path) => path !== run.assetMap && !COPY_ENDINGS.some((ending) => path.endsWith(ending)))
    .sort(comparePaths);
  const tasks = paths.map((path) => contents.get(path) as Content);
  const outcomes = await pool.run(mentionJob, tasks, candidates);
  for (const { error } of outcomes) if (error) log.errors.push(error);
  return new Map(paths.map((path, at) => [path, outcomes[at]?.result ?? []]));
}

/** A candidate stays if a file that stays names it, or is another path to it: a link would dangle, or go with it. */
function findKept(site: Site, candidates: string[], mentions: Map<string, string[]>): Removal["kept"] {
  const byReal = new Map<string | undefined, string[]>();
  for (const { real, below } of site.files.values()) byReal.set(real, [...(byReal.get(real) ?? []), below]);
  const kept = new Map<string, string>();
  const unneeded = new Set(candidates);
  const staying = [...mentions.keys()].filter((path) => !unneeded.has(path));
  for (const path of staying) {
    for (const needed of [...(mentions.get(path) ?? []), ...(byReal.get(site.files.get(path)?.real) ?? [])]) {
      if (!unneeded.delete(needed)) continue;
      kept.set(needed, path);
      staying.push(needed);
    }
  }
  return kept;
}

/** Removes each candidate whose name occurs in no text file that stays. */
export async function removeUnnamed(
  site: Site,
  candidates: string[],
  run: Run,
  pool: Pool,
  log: Diagnostics,
): Promise<Removal> {
  const removal: Removal = { removed: new Set(), kept: new Map() };
  if (candidates.length === 0) return removal;
  const mentions = log.errors.length === 0 ? await findMentions(site, candidates, run, pool, log) : undefined;
  if (!mentions || log.errors.length > 0) {
    log.warnings.push({
      cause: "nothing was removed, since a file with an error may need it",
      remedy: "Mend that and run again.",
    });
    return removal;
  }
  removal.kept = findKept(site, candidates, mentions);
  // Links go before their targets, so that a kill leaves none dangling.
  const rank = (path: string): number => (site.files.get(path)?.linked ? 0 : 1);
  for (const path of candidates.filter((path) => !removal.kept.has(path)).sort((a, b) => rank(a) - rank(b))) {
    try {
      if (!run.dryRun) removeFile(site.locate(path));
      removal.removed.add(path);
    } catch (error) {
      log.errors.push(diagnose(error, site.locate(path)));
    }
  }
  return removal;
}
