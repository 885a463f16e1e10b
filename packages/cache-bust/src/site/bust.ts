import { checkArgument, checkOptions, types } from "@tools/core/arguments";
import { diagnose, UsageError } from "@tools/core/diagnostics";
import { SiteUrls } from "@tools/core/site-url";
import { prepareVerify } from "@tools/core/verify/options";
import { CACHE_BUST_OPTION_TYPES, type CacheBustOptions, wantsSri } from "../options.ts";
import { withThreads } from "../threads.ts";
import { HashedNames } from "./hashed-names.ts";
import { withLock } from "./lock.ts";
import { requireFolder } from "./read-site.ts";
import { type CacheBustResult, emptyResult } from "./result.ts";
import { carryOut, planRun } from "./run.ts";
import { requireSameWrites, verifyRun } from "./verified-run.ts";

/** Gives a site's assets hashed names, and rewrites the references to them. */
export async function cacheBust(folder: string, given: CacheBustOptions = {}): Promise<CacheBustResult> {
  const result = emptyResult();
  checkArgument("folder", folder, types.path);
  const options = checkOptions(given, CACHE_BUST_OPTION_TYPES, result.warnings);
  if ((given as { check?: unknown }).check === true)
    throw new UsageError("cacheBust has no check option, and would write", "Call checkSite.");
  // These refuse a bad pattern or address before any work.
  new HashedNames(options);
  new SiteUrls(options);
  if (options.sriExclude?.length && !wantsSri(options))
    result.warnings.push({ cause: "--sri-exclude has no effect without --sri", remedy: "Add --sri, or leave it out." });
  if (options.pattern?.includes(".{ext}"))
    result.warnings.push({
      cause: "the pattern gives names two dots, since {ext} has its own",
      remedy: "Write {ext} for .{ext}.",
    });
  const verify = await prepareVerify(options, folder);
  await withThreads(options, async (pool) => {
    try {
      requireFolder(folder);
      const verified = verify && (await verifyRun(folder, options, verify, pool, result));
      if (verify && (!verified || options.dryRun)) return;
      const work = async (): Promise<void> => {
        // A verified run has told its problems already.
        const run = await planRun(folder, options, pool, verified ? emptyResult() : result);
        if (run && verified) requireSameWrites(verified, run);
        if (run) await carryOut(run, options, pool, result);
      };
      await (options.dryRun ? work() : withLock(folder, options.signal, work));
    } catch (error) {
      options.signal?.throwIfAborted();
      if (error instanceof UsageError) throw error;
      result.errors.push(diagnose(error));
    }
  });
  return result;
}
