// One run on a site, in two halves: working out all that it will write, and carrying that out.
import { relative } from "node:path";
import type { Diagnostics } from "@tools/core/diagnostics";
import { comparePaths, isWithin, realLocation, withSlashes } from "@tools/core/paths";
import type { Pool } from "@tools/core/pool";
import { SiteUrls } from "@tools/core/site-url";
import { requireReplaceable, writeAssetMap } from "../asset-map.ts";
import { chooseAlgorithms } from "../integrity.ts";
import { type CacheBustOptions, wantsSri } from "../options.ts";
import { decide } from "./decisions.ts";
import { type Graph, isLoad, isOriginalGone, type Node } from "./graph.ts";
import { HashedNames } from "./hashed-names.ts";
import { IntegrityEditor, type SriSettings } from "./integrity-edits.ts";
import { Plan } from "./plan.ts";
import { type PlannedWrite, planWrites, publish, type Writes } from "./publish.ts";
import { createPathTest, listSite, markCheckedByWorker, partOfSiteWarnings, readSite } from "./read-site.ts";
import { removeUnnamed } from "./removal.ts";
import { type CacheBustResult, sortedRecord } from "./result.ts";
import { Site } from "./site.ts";
import { readState, type State, writeState } from "./state.ts";
import { warningsOf } from "./warnings.ts";

export interface PlannedRun {
  site: Site;
  state: State;
  graph: Graph;
  plan: Plan;
  integrity: IntegrityEditor;
  writes: Writes;
}

/** The path in the site of a file given from the working directory, if it lies there. */
function pathInSite(folder: string, file: string): string | undefined {
  const [root, real] = [realLocation(folder), realLocation(file)];
  return isWithin(root, real) ? withSlashes(relative(root, real)) : undefined;
}

async function sriSettings(folder: string, options: CacheBustOptions): Promise<SriSettings | undefined> {
  if (!wantsSri(options)) return undefined;
  return {
    algorithms: chooseAlgorithms(options.sriAlgorithm),
    isSpared: await createPathTest(folder, options.sriExclude),
    importUrls: options.sriImports ? new SiteUrls(options) : undefined,
  };
}

/** Writes nothing. Gives nothing for a folder without pages. */
export async function planRun(
  folder: string,
  options: CacheBustOptions,
  pool: Pool,
  log: Diagnostics,
): Promise<PlannedRun | undefined> {
  const state = readState(folder);
  if (options.assetMap !== undefined) requireReplaceable(options.assetMap);
  const names = new HashedNames(options);
  const files = await listSite(folder, !options.dryRun, log);
  if (files.length === 0) return undefined;
  if (options.rename && (options.base ?? options.siteUrl) === undefined)
    log.warnings.push(...partOfSiteWarnings(folder));
  const site = new Site(folder, files, {
    isExcluded: await createPathTest(folder, options.exclude),
    assetMap: options.assetMap === undefined ? state.assetMap : pathInSite(folder, options.assetMap),
    history: { state, names },
  });
  const graph = await readSite(site, options, pool, log);
  markCheckedByWorker(site, graph, log);
  const plan = new Plan(site, decide(site, graph), names, log);
  const integrity = new IntegrityEditor(site, graph, plan, await sriSettings(folder, options));
  const writes = planWrites(site, plan, integrity, log);
  log.warnings = log.warnings.concat(warningsOf(graph, site, plan, options), integrity.warnings());
  return { site, state, graph, plan, integrity, writes };
}

/** The copies of each original once the plan is carried out. */
export function plannedCopies({ site, plan }: PlannedRun): State["assets"] {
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

/** The copies that `--prune` may remove: all but the newest, and that too where the original is used again. */
function outdatedCopies({ plan: { decisions } }: PlannedRun, assets: State["assets"]): string[] {
  const present = [...decisions.keptNames.keys()].filter(
    (node) => !isOriginalGone(node) || decisions.restored.has(node),
  );
  const unhashed = new Set(present.map(({ path }) => path));
  return [...assets].flatMap(([original, copies]) => (unhashed.has(original) ? copies : copies.slice(0, -1)));
}

/** Tells which of the assets that the site loads or preloads got no hash, and no integrity value. */
function explain({ graph, plan, integrity }: PlannedRun, result: CacheBustResult): void {
  const assets = new Set<Node>();
  for (const { links } of graph.referenced)
    for (const link of links)
      if (link.to.kind !== "page" && (isLoad(link) || link.reference.role === "hint")) assets.add(link.to);
  const kept = [...plan.decisions.keptNames].filter(([node]) => assets.has(node));
  result.fingerprinted = kept.flatMap(([{ path, fingerprinted }]) => (fingerprinted ? path : [])).sort(comparePaths);
  result.keptNames = sortedRecord(
    kept.flatMap(([{ path, fingerprinted }, why]) => (fingerprinted ? [] : [[path, why]])),
  );
  result.withoutIntegrity = sortedRecord(Array.from(integrity.skipped, ([{ path }, why]) => [path, why]));
}

/** Fills in the result, also in a dry run. */
export async function carryOut(
  run: PlannedRun,
  options: CacheBustOptions,
  pool: Pool,
  result: CacheBustResult,
): Promise<void> {
  const { site, state, plan, writes } = run;
  const { dryRun, rename, prune } = options;
  const assets = plannedCopies(run);
  const saveState = (): void => {
    if (!dryRun && assets.size + state.assets.size > 0) writeState(site.folder, { assets, assetMap: site.assetMap });
  };
  explain(run, result);
  // First, so that after a kill the next run knows every name that a page may have been given.
  saveState();
  const failed = dryRun ? new Set() : await publish(writes, plan, pool, result);
  const done = (planned: PlannedWrite[]): string[] =>
    planned.flatMap(({ node, path }) => (failed.has(node) ? [] : path)).sort(comparePaths);
  result.written = done([...writes.copies, ...writes.restored]);
  result.rewritten = done([...writes.others, ...writes.pages]);
  result.assets = sortedRecord(
    [...plan.copies].flatMap(([node, copy]) => (failed.has(node) ? [] : [[node.path, copy]])),
  );
  if (options.assetMap !== undefined && !dryRun) writeAssetMap(options.assetMap, result.assets);

  const originals = rename ? Object.keys(result.assets).filter((path) => site.files.has(path)) : [];
  const candidates = [...originals, ...(prune ? outdatedCopies(run, assets) : [])];
  const { removed, kept } = await removeUnnamed(site, candidates, { writes, dryRun }, pool, result);
  result.removed = [...removed].sort(comparePaths);
  result.kept = sortedRecord(kept);
  for (const [original, copies] of assets) {
    const left = copies.filter((copy) => !removed.has(copy));
    if (left.length > 0) assets.set(original, left);
    else assets.delete(original);
  }
  saveState();
}
