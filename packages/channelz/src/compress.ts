import { checkOptions, checkPaths } from "@tools/core/arguments";
import { type Diagnostic, type Diagnostics, diagnose } from "@tools/core/diagnostics";
import { type Pool, withPool } from "@tools/core/pool";
import { sizeOf } from "@tools/core/read";
import { prune } from "./cache.ts";
import { type Found, find } from "./find.ts";
import { copyPath } from "./formats.ts";
import { inspectJob } from "./inspect.ts";
import { type Batch, type Made, makeJob } from "./make.ts";
import { type CompressOptions, OPTION_TYPES, resolveOptions, type Settings } from "./options.ts";
import { orphanJob } from "./orphans.ts";
import { batchesOf, plan, type Source } from "./plan.ts";
import type { CompressResult } from "./result.ts";
import { StepRunner } from "./step-runner.ts";

async function inspectAll(pool: Pool, paths: string[], settings: Settings, { errors }: Diagnostics): Promise<Source[]> {
  const tasks = paths.map((path) => ({ path, size: sizeOf(path) }));
  const outcomes = await pool.run(inspectJob, tasks, settings);
  return paths.flatMap((path, index) => {
    const { result, error } = outcomes[index] ?? {};
    if (error) errors.push(error);
    return result ? { path, ...result } : [];
  });
}

async function handleOrphans(pool: Pool, found: Found, settings: Settings, runner: StepRunner): Promise<void> {
  const outcomes = await pool.run(orphanJob, found.possibleOrphans, settings);
  for (const [index, copy] of found.possibleOrphans.entries()) {
    const { result, error } = outcomes[index] ?? {};
    if (error) found[settings.formatsToClean.includes(copy.format) ? "errors" : "warnings"].push(error);
    else if (result !== "has source") runner.orphan(copy, result === "archive");
  }
}

/** The outcome for each copy, by its path. */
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
export async function compress(paths: string | readonly string[], options?: CompressOptions): Promise<CompressResult> {
  const warnings: Diagnostic[] = [];
  const pathList = checkPaths(paths);
  const checked = checkOptions(options, OPTION_TYPES, warnings);
  const settings = resolveOptions(checked);
  return withPool(new URL("./worker.cjs", import.meta.url), checked, async (pool) => {
    const found = await find(pathList, checked, settings);
    found.warnings.unshift(...warnings);
    const sources = await inspectAll(pool, found.sources, settings, found);
    const steps = plan(sources, settings);
    const runner = new StepRunner(sources, found, settings);
    await handleOrphans(pool, found, settings, runner);
    for (const step of steps) runner[step.action === "make" ? "beforeMake" : step.action](step);
    const made = await makeAll(pool, batchesOf(steps), settings, found);
    for (const step of steps) if (step.action === "make") runner.afterMake(step, made.get(step.path) ?? {});
    pruneCache(settings, found);
    return runner.finish();
  });
}
