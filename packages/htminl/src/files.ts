import {
  checkOptions,
  checkPaths,
  type OptionTypes,
  pickOptions,
  RUN_OPTION_TYPES,
  types,
} from "@tools/core/arguments";
import { type Diagnostic, type Diagnostics, UsageError } from "@tools/core/diagnostics";
import type { Outcome } from "@tools/core/job";
import { withPool } from "@tools/core/pool";
import type { RunOptions } from "@tools/core/run-options";
import { prepareVerify, VERIFY_OPTION_TYPES, type VerifyOptions, type VerifyResult } from "@tools/core/verify/options";
import { type PageOutcome, type PageTask, pageJob } from "./job.ts";
import { type KeptBytes, sumKeptBytes } from "./kept-bytes.ts";
import { Minifier } from "./minifier.ts";
import { MINIFY_OPTION_TYPES, type MinifyOptions } from "./options.ts";
import { planPages } from "./plan.ts";
import { plannedRun } from "./verify.ts";

export interface FilesOptions extends MinifyOptions, VerifyOptions, RunOptions {
  /** Writes the pages there, each at its path below the folder given, and leaves the originals. */
  outDir?: string;
  /** Writes nothing, and makes each page that would change an error. */
  check?: boolean;
  dryRun?: boolean;
  /** Globs of files and folders to leave out. */
  exclude?: readonly string[];
}

export interface PageResult {
  file: string;
  /** Sizes in bytes. */
  before: number;
  after: number;
  /** Whether a file was written, or would have been. */
  changed: boolean;
}

export interface FilesResult extends Diagnostics, VerifyResult {
  /** Each page that could be minified. */
  pages: PageResult[];
  /** The sums of their sizes. */
  before: number;
  after: number;
  /** With `explain`: what kept whitespace and comments, the costliest first. */
  kept?: KeptBytes[];
}

export const FILES_OPTION_TYPES: OptionTypes<FilesOptions> = {
  ...MINIFY_OPTION_TYPES,
  ...VERIFY_OPTION_TYPES,
  ...RUN_OPTION_TYPES,
  outDir: types.path,
  check: types.boolean,
  dryRun: types.boolean,
  exclude: types.strings,
};

const WORKER = new URL("./worker.cjs", import.meta.url);
const PAGES_WORTH_A_WORKER = 400;

function addOutcomes(
  result: FilesResult,
  tasks: readonly PageTask[],
  outcomes: readonly Outcome<PageOutcome>[],
  { check, outDir, explain }: FilesOptions,
): void {
  const { errors, warnings } = result;
  const warned = new Set<string>();
  const kept: { file: string; kept: ReadonlyMap<string, number> }[] = [];
  for (const [index, { result: page, error }] of outcomes.entries()) {
    const { path: file, source, destination } = tasks[index] as PageTask;
    if (error) {
      // The source is read by its real path, which the user may not know it by.
      errors.push(error.file === source ? { ...error, file } : error);
      continue;
    }
    const { before, after, changed } = page;
    result.pages.push({ file, before, after, changed });
    result.before += before;
    result.after += after;
    for (const warning of page.warnings) warnings.push({ file, ...warning });
    for (const warning of page.sharedWarnings) {
      if (!warned.has(warning.cause)) warnings.push({ file, ...warning });
      warned.add(warning.cause);
    }
    if (page.kept) kept.push({ file, kept: page.kept });
    if (changed && check) {
      errors.push({
        file: outDir === undefined ? file : destination,
        cause: "would change",
        remedy: "Run without --check.",
      });
    }
  }
  if (explain) result.kept = sumKeptBytes(kept);
}

/** Minifies the `.html` and `.htm` files among the given files, folders and globs, in place unless `outDir` is set. */
export async function minifyFiles(paths: string | readonly string[], options?: FilesOptions): Promise<FilesResult> {
  const warnings: Diagnostic[] = [];
  const given = checkPaths(paths);
  const checked = checkOptions(options, FILES_OPTION_TYPES, warnings);
  if (checked.outDir === "") throw new UsageError("--out-dir is empty", 'Write "." for the working directory.');
  // Only these can be sent to a thread.
  const settings = pickOptions(checked, MINIFY_OPTION_TYPES);
  // Bad options must be refused once, and not for each page.
  await Minifier.create(settings);
  const verify = await prepareVerify(checked, given);
  return withPool(WORKER, checked, async (pool) => {
    let writes = !checked.check && !checked.dryRun;
    let found = 0;
    const onPage = (): void => {
      // A first worker loads while the rest of the site is being listed.
      if (++found === PAGES_WORTH_A_WORKER && !verify) pool.warm(Number.POSITIVE_INFINITY, 2);
    };
    const { tasks, errors, ...plan } = await planPages(given, { ...checked, onPage, writes: writes && !verify });
    const result: FilesResult = { pages: [], before: 0, after: 0, errors, warnings: [...warnings, ...plan.warnings] };
    if (verify && tasks.length > 0 && !(await verify(await plannedRun(tasks, settings), result))) writes = false;
    addOutcomes(result, tasks, await pool.run(pageJob, tasks, { ...settings, writes }), checked);
    return result;
  });
}
