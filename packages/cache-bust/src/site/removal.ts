import type { Diagnostics } from "@tools/core/diagnostics";
import type { Pool } from "@tools/core/pool";
import { COPY_ENDINGS } from "@tools/core/write";
import { type Content, mentionJob } from "./mention-job.ts";
import type { Published } from "./publish.ts";
import type { Site } from "./site.ts";

export interface Removal {
  removable: string[];
  /** Each candidate that must stay, with a file that needs it. */
  kept: Map<string, string>;
}

/** A file cannot go while another path to it stays: the link would dangle, or both are one entry of a linked folder. */
function otherPaths(site: Site): (path: string) => string[] {
  const byReal = new Map<string | undefined, string[]>();
  for (const { real, below } of site.files.values()) byReal.set(real, [...(byReal.get(real) ?? []), below]);
  return (path) => byReal.get(site.files.get(path)?.real) ?? [];
}

/** What each file of the site now holds; or, in a dry run, would hold. */
function contentsOf(site: Site, { copies, edited, dryRun }: Published): Map<string, Content> {
  const contents = new Map<string, Content>([...site.files].map(([below, { path }]) => [below, path]));
  for (const [path, { destination, rendition }] of [...copies, ...edited])
    contents.set(path, dryRun ? rendition : destination);
  return contents;
}

/**
 * Sorts the candidates into those that can go and those whose name occurs in a text file that stays, a kept candidate
 * included. If a file cannot be read, nothing can go.
 */
export async function findRemovable(
  site: Site,
  candidates: readonly string[],
  run: { published: Published; assetMap: string | undefined },
  pool: Pool,
  { errors }: Diagnostics,
): Promise<Removal> {
  const kept = new Map<string, string>();
  if (candidates.length === 0) return { removable: [], kept };
  const texts = [...contentsOf(site, run.published)].filter(
    ([path]) => path !== run.assetMap && !COPY_ENDINGS.some((ending) => path.endsWith(ending)),
  );
  const tasks = texts.map(([, content]) => content);
  const outcomes = await pool.run(mentionJob, tasks, candidates);
  const failures = outcomes.flatMap(({ error }) => error ?? []);
  for (const failure of failures) errors.push(failure);
  if (failures.length > 0) return { removable: [], kept };

  const mentions = new Map(texts.map(([path], at) => [path, outcomes[at]?.result ?? []]));
  const aliasesOf = otherPaths(site);
  const removable = new Set(candidates);
  const staying = [...mentions.keys()].filter((path) => !removable.has(path));
  for (const path of staying) {
    for (const needed of [...(mentions.get(path) ?? []), ...aliasesOf(path)]) {
      if (!removable.delete(needed)) continue;
      kept.set(needed, path);
      staying.push(needed);
    }
  }
  // Links go before their targets, so that a kill leaves none dangling.
  const rank = (path: string): number => (site.files.get(path)?.linked ? 0 : 1);
  return { removable: [...removable].sort((a, b) => rank(a) - rank(b)), kept };
}
