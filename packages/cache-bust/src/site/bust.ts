import { type Diagnostics, diagnose } from "@tools/core/diagnostics";
import { comparePaths } from "@tools/core/paths";
import type { Pool } from "@tools/core/pool";
import type { RunOptions } from "@tools/core/run-options";
import { SiteUrls } from "@tools/core/site-url";
import { type AssetMap, writeAssetMap } from "../asset-map.ts";
import { chooseAlgorithms, type SriAlgorithm } from "../integrity.ts";
import { withThreads } from "../threads.ts";
import { decideFates } from "./fates.ts";
import { HashedNames } from "./hashed-names.ts";
import { withLock } from "./lock.ts";
import { Plan } from "./plan.ts";
import { type PlannedWrite, planWrites, publish } from "./publish.ts";
import { removeUnnamed } from "./removal.ts";
import { Site } from "./site.ts";
import { readState, type State, writeState } from "./state.ts";
import { listSite, requireFolder, type SurveyOptions, survey } from "./survey.ts";
import { warningsOf } from "./warnings.ts";

export interface CacheBustOptions extends SurveyOptions, RunOptions {
  /** A copy's file name. Defaults to "{name}-{hash}{ext}". */
  pattern?: string;
  /** How many hex digits, up to 16. Defaults to 8. */
  length?: number;
  /** Removes each original whose name no longer occurs in the site. */
  rename?: boolean;
  /** Likewise removes the copies of earlier content. */
  prune?: boolean;
  sri?: boolean;
  /** Defaults to sha384. Giving it implies `sri`. */
  sriAlgorithm?: SriAlgorithm | readonly SriAlgorithm[];
  /** A file to write `assets` to. */
  assetMap?: string;
  dryRun?: boolean;
}

/** Paths are below the site's folder, with `/`, and sorted. */
export interface CacheBustResult extends Diagnostics {
  /** Every hashed asset that the site refers to. */
  assets: AssetMap;
  /** The copies that this run made. */
  written: string[];
  /** The pages, and other files that keep their names, that it changed. */
  rewritten: string[];
  removed: string[];
  /** What `rename` or `prune` could not remove, each with a file that still names it. */
  kept: Record<string, string>;
}

interface Settings extends CacheBustOptions {
  names: HashedNames;
  algorithms: SriAlgorithm[] | undefined;
}

function sortedRecord(entries: Iterable<[string, string]>): Record<string, string> {
  return Object.fromEntries([...entries].sort(([a], [b]) => comparePaths(a, b)));
}

/** The copies of each original once the plan is carried out. */
function plannedCopies(site: Site, plan: Plan): State["assets"] {
  const assets = new Map([...site.copies].map(([original, copies]) => [original, [...copies]]));
  for (const [{ path }, newest] of plan.copies)
    assets.set(path, [...site.copiesOf(path).filter((copy) => copy !== newest), newest]);
  // While the state was lost, a copy may have passed for an original. Its own copies belong to the true one.
  for (const [original, copies] of assets) {
    const newest = copies.at(-1) ?? "";
    assets.set(original, [...(assets.get(newest) ?? []), ...copies]);
    assets.delete(newest);
  }
  return assets;
}

async function bust(folder: string, settings: Settings, pool: Pool, result: CacheBustResult): Promise<void> {
  const { names, algorithms, dryRun, rename, prune } = settings;
  const state = readState(folder);
  const site = new Site(folder, await listSite(folder, !dryRun, result), { state, names });
  if (site.files.size === 0) return;
  const assetMap = settings.assetMap === undefined ? state.assetMap : site.pathOf(settings.assetMap);
  const graph = await survey(site, { ...settings, assetMap }, pool, result);
  const plan = new Plan(site, decideFates(graph), names, result);
  const writes = planWrites(site, plan, algorithms, result);
  result.warnings = result.warnings.concat(warningsOf(graph, site, plan));

  const assets = plannedCopies(site, plan);
  const record = (): void => {
    if (!dryRun && assets.size + state.assets.size > 0) writeState(folder, { assets, assetMap });
  };
  // First, so that after a kill the next run knows every name that a page may have been given.
  record();
  const failed = dryRun ? new Set() : await publish(writes, plan, pool, result);
  const done = (planned: PlannedWrite[]): string[] =>
    planned.flatMap(({ node, path }) => (failed.has(node) ? [] : path)).sort(comparePaths);
  result.written = done(writes.copies);
  result.rewritten = done([...writes.others, ...writes.pages]);
  result.assets = sortedRecord(
    [...plan.copies].flatMap(([node, copy]) => (failed.has(node) ? [] : [[node.path, copy]])),
  );
  if (settings.assetMap !== undefined && !dryRun) writeAssetMap(settings.assetMap, result.assets);

  const originals = rename ? Object.keys(result.assets).filter((path) => site.files.has(path)) : [];
  const outdated = prune ? [...assets.values()].flatMap((copies) => copies.slice(0, -1)) : [];
  const { removed, kept } = await removeUnnamed(
    site,
    [...originals, ...outdated],
    { writes, assetMap, dryRun },
    pool,
    result,
  );
  result.removed = [...removed].sort(comparePaths);
  result.kept = sortedRecord(kept);
  for (const [original, copies] of assets)
    assets.set(
      original,
      copies.filter((copy) => !removed.has(copy)),
    );
  record();
}

/** Gives a site's assets hashed names, and rewrites the references to them. */
export async function cacheBust(folder: string, options: CacheBustOptions = {}): Promise<CacheBustResult> {
  const wantsSri = options.sri || [options.sriAlgorithm ?? []].flat().length > 0;
  const algorithms = wantsSri ? chooseAlgorithms(options.sriAlgorithm) : undefined;
  const settings = { ...options, names: new HashedNames(options), algorithms };
  // Refuses a bad address before any work.
  new SiteUrls(options);
  const result: CacheBustResult = {
    assets: {},
    written: [],
    rewritten: [],
    removed: [],
    kept: {},
    errors: [],
    warnings: [],
  };
  await withThreads(options, async (pool) => {
    try {
      requireFolder(folder);
      const work = (): Promise<void> => bust(folder, settings, pool, result);
      await (options.dryRun ? work() : withLock(folder, options.signal, work));
    } catch (error) {
      options.signal?.throwIfAborted();
      result.errors.push(diagnose(error));
    }
  });
  return result;
}
