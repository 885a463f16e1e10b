import { type Diagnostics, diagnose } from "@tools/core/diagnostics";
import { type Pool, withPool } from "@tools/core/pool";
import { sizeOf } from "@tools/core/read";
import { prune } from "./cache.ts";
import { find } from "./find.ts";
import { copyPath } from "./formats.ts";
import { inspectJob } from "./inspect.ts";
import { Ledger } from "./ledger.ts";
import { type Batch, type Made, makeJob } from "./make.ts";
import { type CompressOptions, resolveOptions, type Settings } from "./options.ts";
import { batchesOf, plan, type Source } from "./plan.ts";
import type { CompressResult } from "./result.ts";

async function inspectAll(pool: Pool, paths: string[], settings: Settings, { errors }: Diagnostics): Promise<Source[]> {
  const tasks = paths.map((path) => ({ path, size: sizeOf(path) }));
  const outcomes = await pool.run(inspectJob, tasks, settings);
  return paths.flatMap((path, index) => {
    const { result, error } = outcomes[index] ?? {};
    if (error) errors.push(error);
    return result ? { path, ...result } : [];
  });
}

/** How each copy fared, by its path. */
async function makeAll(pool: Pool, batches: Batch[], settings: Settings, { warnings }: Diagnostics) {
  const outcomes = await pool.run(makeJob, batches, settings);
  const made = new Map<string, Made>();
  for (const [index, { paths, format }] of batches.entries()) {
    const { result, error } = outcomes[index] ?? {};
    for (const file of paths) {
      made.set(copyPath(file, format), result?.byPath.get(file) ?? { error: error && { ...error, file } });
    }
  }
  const cacheFault = outcomes.find(({ result }) => result?.cacheFault)?.result?.cacheFault;
  if (cacheFault) warnings.push(cacheFault);
  return made;
}

function pruneCache({ cacheDir, writes }: Settings, { warnings }: Diagnostics): void {
  try {
    if (cacheDir !== undefined && writes) prune(cacheDir);
  } catch (error) {
    warnings.push(diagnose(error, cacheDir));
  }
}

/** Brings the precompressed copies of the given files, folders and globs up to date. */
export async function compress(paths: readonly string[], options: CompressOptions = {}): Promise<CompressResult> {
  const settings = resolveOptions(options);
  return withPool(new URL("./worker.cjs", import.meta.url), options, async (pool) => {
    const found = await find(paths, options, settings);
    const sources = await inspectAll(pool, found.sources, settings, found);
    const steps = plan(sources, settings);
    const ledger = new Ledger(sources, found, settings);
    for (const orphan of found.orphans) ledger.orphan(orphan);
    for (const step of steps) if (step.action !== "make") ledger[step.action](step);
    const made = await makeAll(pool, batchesOf(steps), settings, found);
    for (const step of steps) if (step.action === "make") ledger.made(step, made.get(step.path) ?? {});
    pruneCache(settings, found);
    return ledger.close();
  });
}
