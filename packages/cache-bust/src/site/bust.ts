import { type Diagnostics, diagnose } from "@tools/core/diagnostics";
import { comparePaths } from "@tools/core/paths";
import type { Pool } from "@tools/core/pool";
import type { RunOptions } from "@tools/core/run-options";
import { SiteUrls } from "@tools/core/site-url";
import { removeFile } from "@tools/core/write";
import { type AssetMap, writeAssetMap } from "../asset-map.ts";
import { chooseAlgorithms, type SriAlgorithm } from "../integrity.ts";
import { withThreads } from "../threads.ts";
import { decideFates } from "./fates.ts";
import { isStandIn, type Node } from "./graph.ts";
import { HashedNames } from "./hashed-names.ts";
import { withLock } from "./lock.ts";
import { Plan } from "./plan.ts";
import { publish } from "./publish.ts";
import { findRemovable } from "./removal.ts";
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

function hashedNodes({ fates, failed }: Plan): Node[] {
  return [...fates.hashed].filter((node) => !failed.has(node));
}

/** The copies of each original once the plan is carried out. */
function plannedCopies(site: Site, plan: Plan): State["assets"] {
  const assets = new Map([...site.copies].map(([original, copies]) => [original, [...copies]]));
  for (const node of hashedNodes(plan)) {
    const newest = plan.pathOf(node);
    assets.set(node.path, [...site.copiesOf(node.path).filter((copy) => copy !== newest), newest]);
  }
  return assets;
}

async function bust(folder: string, settings: Settings, pool: Pool, result: CacheBustResult): Promise<void> {
  const { names, algorithms, dryRun } = settings;
  const state = readState(folder);
  const site = new Site(folder, await listSite(folder, !dryRun, result), { state, names });
  if (site.files.size === 0) return;
  const assetMap = settings.assetMap === undefined ? state.assetMap : site.pathOf(settings.assetMap);
  const graph = await survey(site, { ...settings, assetMap }, pool, result);
  const plan = new Plan(site, decideFates(graph), names);
  result.errors = result.errors.concat(plan.errors);
  result.warnings = result.warnings.concat(warningsOf(graph, site, plan));

  // Recorded first, so that after a kill the next run knows every name that a page may have been given.
  const assets = plannedCopies(site, plan);
  const record = (): void => {
    if (!dryRun && assets.size + state.assets.size > 0) writeState(folder, { assets, assetMap });
  };
  record();
  const published = await publish(site, plan, { algorithms, dryRun }, pool, result);
  result.assets = sortedRecord(hashedNodes(plan).map((node) => [node.path, plan.pathOf(node)]));
  result.written = [...published.copies.keys()].sort(comparePaths);
  result.rewritten = [...published.edited.keys()].sort(comparePaths);
  if (settings.assetMap !== undefined && !dryRun) writeAssetMap(settings.assetMap, result.assets);

  // After any error, some file may still depend on a name that we could not see or change.
  if (result.errors.length > 0) return;
  const originals = settings.rename ? hashedNodes(plan).filter((node) => !isStandIn(node)) : [];
  const outdated = settings.prune ? [...assets.values()].flatMap((copies) => copies.slice(0, -1)) : [];
  const candidates = [...originals.map(({ path }) => path), ...outdated];
  const { removable, kept } = await findRemovable(site, candidates, { published, assetMap }, pool, result);
  result.kept = sortedRecord(kept);
  for (const path of removable) {
    try {
      if (!dryRun) removeFile(site.locate(path));
      result.removed.push(path);
    } catch (error) {
      result.errors.push(diagnose(error, site.locate(path)));
    }
  }
  const gone = new Set(result.removed.sort(comparePaths));
  for (const [original, copies] of assets)
    assets.set(
      original,
      copies.filter((copy) => !gone.has(copy)),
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
