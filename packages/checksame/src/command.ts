import { defineCommand, type Program } from "@tools/core/cli/program";
import { report, track } from "@tools/core/cli/report";
import { type Output, stderr, stdout } from "@tools/core/cli/streams";
import { UsageError } from "@tools/core/diagnostics";
import { readList } from "@tools/core/list";
import { formatCount } from "@tools/core/messages";
import type { RunOptions } from "@tools/core/run-options";
import { description, version } from "../package.json";
import { build } from "./build.ts";
import { changeLines, explainBuild, explainStatus } from "./explain.ts";
import { type Flags, type Mode, modeOf, options } from "./flags.ts";
import { type HashResult, hash, manifest } from "./hash.ts";
import { manifestLine } from "./manifest.ts";
import { remember } from "./remember.ts";
import { reset } from "./store.ts";
import { verify } from "./verify.ts";

/** Work that took this many seconds showed a progress bar, and so ends with a summary. */
const LONG = 0.5;

function printLines(output: Output, lines: string[]): void {
  output.write(lines.map((line) => `${line}\n`).join(""));
}

function tracked<T>(flags: Flags, work: (options: Flags & RunOptions) => Promise<T>): Promise<T> {
  return track("checksame", flags, (run) => work({ ...flags, ...run }));
}

/** Prints the answer, unless there is none or JSON takes its place. */
function conclude(result: HashResult, flags: Flags, answer: string): number {
  if (result.hash !== undefined && !flags.json) stdout.write(answer);
  const summary = `${formatCount(result.files, "file")}, ${formatCount(result.read, "file")} read`;
  return report(result, flags, flags.progress || process.uptime() > LONG ? summary : undefined);
}

const modes: Record<Mode, (paths: string[], flags: Flags, command: string[]) => Promise<number>> = {
  async hash(paths, flags) {
    const result = await tracked(flags, (options) => hash(paths, options));
    return conclude(result, flags, `${result.hash}\n`);
  },

  async manifest(paths, flags) {
    const result = await tracked(flags, (options) => manifest(paths, options));
    return conclude(result, flags, result.entries.map(({ digest, path }) => manifestLine(digest, path)).join(""));
  },

  async verify(paths, flags) {
    const result = await tracked(flags, (options) => verify(paths, flags.verify ?? "", options));
    if (!flags.json) printLines(stdout, changeLines(result.changes));
    report(result, flags, result.same ? "the files match the manifest" : undefined);
    return result.same ? 0 : 1;
  },

  async cache(paths, flags) {
    const result = await tracked(flags, (options) => remember(paths, options));
    if (flags.explain) printLines(stderr, explainStatus(result));
    return conclude(result, flags, `${result.status}\n`);
  },

  async command(paths, flags, command) {
    const result = await build({
      paths,
      command,
      options: flags,
      host: {
        stage: (work) => track("checksame", flags, work),
        decided: (known) => printLines(stderr, flags.explain ? explainBuild(known) : []),
        stdoutToStderr: flags.json,
      },
    });
    const verdict = result.reasons.length > 0 ? "the command would run" : "nothing changed, so the command is skipped";
    // The verdict is all that a dry run has to show.
    const shown = { ...flags, progress: flags.progress || flags.dryRun };
    report(result, shown, result.ran || result.errors.length > 0 ? undefined : verdict);
    return result.status;
  },
};

const main = defineCommand({
  usage: ["[options] <paths…>", "[options] <paths…> -- <command…>"],
  summary: "Print one hash for files and folders, or run a command only if they changed",
  options,
  async run({ flags, args, dashes }) {
    const mode = modeOf(flags, dashes !== undefined);
    const given = args.slice(0, dashes);
    const pathless = given.length === 0 && flags.list.length === 0;
    if (pathless && !(flags.reset && dashes === undefined)) throw new UsageError("no path given");
    if (flags.reset) {
      const result = await reset(flags);
      if (pathless || result.errors.length > 0) {
        return report(result, flags, `${formatCount(result.removed, "entry", "entries")} removed`);
      }
    }
    // The lines of stdin become paths, and so part of the key. A list file is in the key by its name.
    const paths = flags.list.includes("-") ? [...given, ...readList("-")] : given;
    const list = flags.list.filter((file) => file !== "-");
    return modes[mode](paths, { ...flags, list }, args.slice(given.length));
  },
});

export const program: Program = {
  name: "checksame",
  version,
  summary: description,
  main,
  examples: [
    ["checksame src package.json", "Print one hash"],
    ["checksame src --output dist -- npm run build", "Build only if something changed"],
    ['[ "$(checksame -c -l list.txt)" = 0 ] || ./expensive-task', "Ask whether anything changed since the last time"],
    ["checksame --manifest site > site.b3 && checksame --verify site.b3 site", "Record a state, and compare with it"],
  ],
};
