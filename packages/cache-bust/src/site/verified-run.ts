import { isDeepStrictEqual } from "node:util";
import { changedError } from "@tools/core/chunks";
import type { Pool } from "@tools/core/pool";
import type { Change, Changes, Remedy, Verify } from "@tools/core/verify/options";
import { groupBy } from "../groups.ts";
import { type CacheBustOptions, wantsSri } from "../options.ts";
import { editedBytes } from "../references/edited-file.ts";
import { allWrites } from "./publish.ts";
import { type CacheBustResult, emptyResult } from "./result.ts";
import { carryOut, type PlannedRun, plannedCopies, planRun } from "./run.ts";

function changesOf(run: PlannedRun, removed: readonly string[]): Changes {
  const { site, writes } = run;
  const files = new Map<string, Change>(removed.map((path) => [path, "removed"]));
  const pathsByFile = groupBy(site.files.values(), ({ real }) => real);
  for (const { node, path, content } of allWrites(writes)) {
    // A file that is edited in place changes at every path that leads to it.
    const paths = pathsByFile.get(site.files.get(path)?.real ?? "")?.map(({ below }) => below) ?? [path];
    // An unedited copy is streamed from its original, which may be a video.
    const change = content.edits.length === 0 ? { copyOf: node.source.below } : () => editedBytes(content);
    for (const served of paths) files.set(served, change);
  }
  const originals = [...plannedCopies(run)].flatMap(([original, copies]) =>
    copies.map((copy) => [copy, original] as const),
  );
  return { files, originals: new Map(originals) };
}

async function dryRun(
  folder: string,
  options: CacheBustOptions,
  pool: Pool,
  result: CacheBustResult,
): Promise<PlannedRun | undefined> {
  const run = await planRun(folder, { ...options, dryRun: true }, pool, result);
  if (run) await carryOut(run, { ...options, dryRun: true }, pool, result);
  return run;
}

/**
 * Works out a run and tries it in a browser. Nothing is written, not even the lock. Returns the run if it passed;
 * `result` then holds that of a dry run.
 */
export async function verifyRun(
  folder: string,
  options: CacheBustOptions,
  verify: Verify,
  pool: Pool,
  result: CacheBustResult,
): Promise<PlannedRun | undefined> {
  const run = await dryRun(folder, options, pool, result);
  if (!run) return undefined;
  const replan = async (extra: Remedy): Promise<Changes> => {
    const exclude = [...(options.exclude ?? []), ...(extra.exclude ?? [])];
    const sriExclude = [...(options.sriExclude ?? []), ...(extra.sriExclude ?? [])];
    const outcome = emptyResult();
    const other = await dryRun(folder, { ...options, exclude, sriExclude }, pool, outcome);
    return other ? changesOf(other, outcome.removed) : { files: new Map() };
  };
  const remedies: (keyof Remedy)[] = wantsSri(options) ? ["exclude", "sriExclude"] : ["exclude"];
  if (await verify({ folder, changes: changesOf(run, result.removed), remedies, replan }, result)) return run;
  if (!options.dryRun) Object.assign(result, { assets: {}, written: [], rewritten: [], removed: [], kept: {} });
  return undefined;
}

/** The site was not locked while the browser looked at it, so the run that is written must be the one that passed. */
export function requireSameWrites(verified: PlannedRun, run: PlannedRun): void {
  const writesOf = ({ writes }: PlannedRun): unknown => allWrites(writes).map(({ path, content }) => [path, content]);
  if (!isDeepStrictEqual(writesOf(verified), writesOf(run))) throw changedError(run.site.folder);
}
