import { posix } from "node:path";
import { type Diagnostics, diagnose } from "@tools/core/diagnostics";
import { comparePaths } from "@tools/core/paths";
import type { Pool } from "@tools/core/pool";
import { COPY_ENDINGS, removeFile } from "@tools/core/write";
import { groupBy } from "../groups.ts";
import { fold } from "../references/name-search.ts";
import { allWrites, type Writes } from "./publish.ts";
import { type Content, searchJob } from "./search-job.ts";
import type { Site } from "./site.ts";

const NOTHING_REMOVED = {
  cause: "nothing was removed, since a file with an error may need it",
  remedy: "Mend that and run again.",
};

interface Run {
  writes: Writes;
  dryRun: boolean | undefined;
}

interface Removal {
  removed: Set<string>;
  /** Each candidate that must stay, with a file that needs it. */
  kept: Map<string, string>;
}

/** The candidates' names in each file of the site, as it has been written or, in a dry run, would be. */
async function findNames(
  site: Site,
  candidates: string[],
  run: Run,
  pool: Pool,
  log: Diagnostics,
): Promise<Map<string, string[]>> {
  const contents = new Map<string, Content>(
    [...site.files, ...site.packageFiles].map(([below, { path }]) => [below, path]),
  );
  for (const { path, destination, content } of allWrites(run.writes))
    contents.set(path, !run.dryRun ? destination : content.edits.length > 0 ? content : content.file);
  // The asset map names every original, and needs none.
  const paths = [...contents.keys()]
    .filter((path) => path !== site.assetMap && !COPY_ENDINGS.some((ending) => path.endsWith(ending)))
    .sort(comparePaths);
  const tasks = paths.map((path) => contents.get(path) as Content);
  const outcomes = await pool.run(searchJob, tasks, candidates);
  for (const { error } of outcomes) if (error) log.errors.push(error);
  return new Map(paths.map((path, at) => [path, outcomes[at]?.result ?? []]));
}

/** A candidate stays if a file that stays names it, or is another path to it: a link would dangle, or go with it. */
function findKept(site: Site, candidates: string[], names: Map<string, string[]>): Removal["kept"] {
  const byName = groupBy(candidates, (path) => fold(posix.basename(path)));
  const byReal = groupBy(candidates, (path) => site.files.get(path)?.real);
  // Each group is looked at once, since thousands of folders may each have a cover.svg that their page names.
  const take = <Key>(groups: Map<Key, string[]>, key: Key): string[] => {
    const group = groups.get(key) ?? [];
    groups.delete(key);
    return group;
  };
  const kept = new Map<string, string>();
  const unneeded = new Set(candidates);
  const staying = [...names.keys()].filter((path) => !unneeded.has(path));
  for (const path of staying) {
    const named = (names.get(path) ?? []).flatMap((name) => take(byName, name));
    for (const needed of [...named, ...take(byReal, site.files.get(path)?.real ?? "")]) {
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
  const names = log.errors.length === 0 ? await findNames(site, candidates, run, pool, log) : undefined;
  if (!names || log.errors.length > 0) {
    if (!log.warnings.includes(NOTHING_REMOVED)) log.warnings.push(NOTHING_REMOVED);
    return removal;
  }
  removal.kept = findKept(site, candidates, names);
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
