import { type Diagnostics, UsageError } from "@tools/core/diagnostics";
import { withPool } from "@tools/core/pool";
import type { RunOptions } from "@tools/core/run-options";
import { type PageSettings, type PageTask, pageJob } from "./job.ts";
import { Minifier } from "./minifier.ts";
import type { MinifyOptions } from "./options.ts";
import { planPages } from "./plan.ts";

export interface FilesOptions extends MinifyOptions, RunOptions {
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

export interface FilesResult extends Diagnostics {
  /** Each page that could be minified. */
  pages: PageResult[];
  /** The sums of their sizes. */
  before: number;
  after: number;
}

const WORKER = new URL("./worker.cjs", import.meta.url);

/** Only what can be sent to a thread. */
function settingsOf(options: FilesOptions): PageSettings {
  const { keepComments, keepComment, keepEndTags, keepQuotes, preserve, css, js } = options;
  const writes = !options.check && !options.dryRun;
  return { keepComments, keepComment, keepEndTags, keepQuotes, preserve, css, js, writes };
}

/** Minifies the `.html` and `.htm` files among the given files, folders and globs, in place unless `outDir` is set. */
export async function minifyFiles(paths: readonly string[], options: FilesOptions = {}): Promise<FilesResult> {
  const settings = settingsOf(options);
  if (options.outDir === "") throw new UsageError("--out-dir is empty", 'Write "." for the working directory.');
  // Bad options must be refused once, and not for each page.
  await Minifier.create({ ...settings, root: options.root });
  return withPool(WORKER, options, async (pool) => {
    const { tasks, errors, warnings } = await planPages(paths, { ...options, writes: settings.writes });
    const result: FilesResult = { pages: [], before: 0, after: 0, errors, warnings };
    for (const [index, { result: page, error }] of (await pool.run(pageJob, tasks, settings)).entries()) {
      const { path: file, destination } = tasks[index] as PageTask;
      if (error) {
        // The source is read by its real path, which the user may not know it by.
        errors.push(error.file === tasks[index]?.source ? { ...error, file } : error);
        continue;
      }
      const { before, after, changed } = page;
      result.pages.push({ file, before, after, changed });
      result.before += before;
      result.after += after;
      for (const warning of page.warnings) warnings.push({ file, ...warning });
      if (changed && options.check) {
        const stale = options.outDir === undefined ? file : destination;
        errors.push({ file: stale, cause: "would change", remedy: "Run without --check." });
      }
    }
    return result;
  });
}
