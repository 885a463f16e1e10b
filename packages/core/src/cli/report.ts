import type { Diagnostics } from "../diagnostics.ts";
import { formatCount, formatDuration, label } from "../messages.ts";
import type { RunOptions } from "../run-options.ts";
import { excludeWarnings } from "./exclude-warnings.ts";
import { printDiagnostic } from "./print.ts";
import { dieOfSignalOnExit } from "./signals.ts";
import { stderr, stdout } from "./streams.ts";

interface ReportFlags {
  jobs?: number | undefined;
  progress?: boolean;
  quiet?: boolean;
  dryRun?: boolean;
  json?: boolean;
  exclude?: readonly string[];
}

/** How long stopped work may take to reach a point between two files. */
const GRACE_MS = 1000;

/**
 * Runs a library call under a progress bar, and turns Ctrl-C into its abort signal: the process cleans up and dies of it.
 * Read stdin before this, since a blocked read would keep the signal waiting.
 */
export async function track<T>(
  title: string,
  flags: ReportFlags,
  work: (options: RunOptions) => Promise<T>,
): Promise<T> {
  const drawn = !flags.quiet && process.env.TERM !== "dumb" && stderr.isTerminal;
  const bar = drawn ? new (await import("./progress-bar.ts")).ProgressBar(title) : undefined;
  const controller = new AbortController();
  const stop = (signal: NodeJS.Signals): void => {
    // From here on a second signal kills at once.
    stopListening();
    stderr.line(`${label("aborted", stderr.color)} every file is whole. Run again to finish.`);
    dieOfSignalOnExit(signal);
    setTimeout(() => process.exit(), GRACE_MS).unref();
    controller.abort();
  };
  const stopListening = (): void => {
    bar?.clear();
    process.off("SIGINT", stop).off("SIGTERM", stop);
  };
  process.on("SIGINT", stop).on("SIGTERM", stop);
  const running = work({ jobs: flags.jobs, signal: controller.signal, onProgress: bar && ((now) => bar.update(now)) });
  await Promise.allSettled([running]);
  // A signal that came during the last stretch of synchronous work is still waiting in the event loop.
  await new Promise(setImmediate);
  stopListening();
  // Nothing follows an interruption: the process ends by itself once the workers have tidied up.
  return controller.signal.aborted ? new Promise(() => {}) : running;
}

/**
 * Prints a result's diagnostics, then its JSON or its summary, and returns the exit status.
 * `summary` is a clause such as "530 pages, 4.1 MB saved"; leave it out for a run that needs none.
 */
export function report(outcome: Diagnostics, flags: ReportFlags, summary?: string): number {
  const result = { ...outcome, warnings: [...excludeWarnings(flags.exclude), ...outcome.warnings] };
  if (!flags.quiet) for (const warning of result.warnings) printDiagnostic("warning", warning);
  for (const error of result.errors) printDiagnostic("error", error);
  if (flags.json) stdout.line(JSON.stringify(result, null, 2));
  const failed = result.errors.length > 0;
  if (summary !== undefined && !flags.quiet && (flags.progress || stderr.isTerminal)) {
    const notes = [formatDuration(process.uptime() * 1000)];
    if (failed) notes.push(formatCount(result.errors.length, "error"));
    if (flags.dryRun) notes.push("dry run: nothing written");
    stderr.line(`${label(failed ? "warning" : "done", stderr.color)} ${summary} (${notes.join(", ")})`);
  }
  return failed ? 1 : 0;
}
