import { delimiter, join } from "node:path";
import { type OptionTypes, pickOptions } from "@tools/core/arguments";
import { defineCommand, type Program } from "@tools/core/cli/program";
import { report, track } from "@tools/core/cli/report";
import { type Output, stderr, stdout } from "@tools/core/cli/streams";
import { type Diagnostic, type Diagnostics, UsageError } from "@tools/core/diagnostics";
import { readList } from "@tools/core/list";
import { formatCount } from "@tools/core/messages";
import { tryStat } from "@tools/core/read";
import type { RunOptions } from "@tools/core/run-options";
import { description, version } from "../package.json";
import { runBuild } from "./build.ts";
import { changeLines, explainBuild, explainStatus } from "./explain.ts";
import { type Flags, type Mode, modeOf, options, unusedFlags } from "./flags.ts";
import { type HashResult, hash, manifest } from "./hash.ts";
import { manifestLine } from "./manifest.ts";
import { HASH_OPTION_TYPES, INPUT_OPTION_TYPES, REMEMBER_OPTION_TYPES, STORE_OPTION_TYPES } from "./options.ts";
import { remember } from "./remember.ts";
import { reset } from "./store.ts";
import { verify } from "./verify.ts";

/** Work that took this many seconds showed a progress bar, and so ends with a summary. */
const LONG = 0.5;

function printLines(output: Output, lines: string[]): void {
  output.write(lines.map((line) => `${line}\n`).join(""));
}

/** Calls a library function under a progress bar, with the flags that are among its options. */
function tracked<Options extends RunOptions, Result>(
  flags: Flags & NoInfer<Options>,
  optionTypes: OptionTypes<Options>,
  work: (options: Options) => Promise<Result>,
): Promise<Result> {
  return track("checksame", flags, (run) => work(pickOptions({ ...flags, ...run }, optionTypes)));
}

/** What a mode leaves to print on stderr, and its exit status if that is not 1 for errors and 0 otherwise. */
interface Outcome {
  result: Diagnostics;
  summary?: string;
  status?: number;
}

/** Prints the answer, unless there is none or JSON takes its place. */
function printAnswer(result: HashResult, flags: Flags, answer: string): Outcome {
  if (result.hash !== undefined && !flags.json) stdout.write(answer);
  const summary = `${formatCount(result.files, "file")}, ${formatCount(result.read, "file")} read`;
  return { result, summary: flags.progress || process.uptime() > LONG ? summary : undefined };
}

/** In `checksame src npm run build`, the missing path `npm` is a program. */
function pointToDashes(errors: Diagnostic[]): void {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const program = errors.find(({ file }) => file && folders.some((folder) => tryStat(join(folder, file))?.isFile()));
  if (program) program.remedy = `To run it, put -- before it: checksame src -- ${program.file} …`;
}

const modes: Record<Mode, (paths: string[], flags: Flags, command: string[]) => Promise<Outcome>> = {
  async hash(paths, flags) {
    const result = await tracked(flags, HASH_OPTION_TYPES, (options) => hash(paths, options));
    pointToDashes(result.errors);
    return printAnswer(result, flags, `${result.hash}\n`);
  },

  async manifest(paths, flags) {
    const result = await tracked(flags, HASH_OPTION_TYPES, (options) => manifest(paths, options));
    return printAnswer(result, flags, result.entries.map(({ digest, path }) => manifestLine(digest, path)).join(""));
  },

  async verify(paths, flags) {
    const result = await tracked(flags, INPUT_OPTION_TYPES, (options) => verify(paths, flags.verify ?? "", options));
    if (!flags.json) printLines(stdout, changeLines(result.changes));
    return result.same ? { result, summary: "the files match the manifest" } : { result, status: 1 };
  },

  async cache(paths, flags) {
    const result = await tracked(flags, REMEMBER_OPTION_TYPES, (options) => remember(paths, options));
    if (flags.explain) printLines(stderr, explainStatus(result));
    return printAnswer(result, flags, `${result.status}\n`);
  },

  async command(paths, flags, command) {
    const result = await runBuild(paths, command, flags, {
      whileReading: (work) => track("checksame", flags, work),
      onDecision: (reasons) => printLines(stderr, flags.explain ? explainBuild(reasons) : []),
      stdoutToStderr: flags.json,
      dieOfCtrlC: true,
    });
    const decision = result.reasons.length > 0 ? "the command would run" : "nothing changed, so the command is skipped";
    return { result, summary: result.ran || result.errors.length > 0 ? undefined : decision, status: result.status };
  },
};

function finish({ result, summary, status }: Outcome, flags: Flags, mode?: Mode): number {
  const warnings = [...unusedFlags(flags, mode), ...result.warnings];
  // The summary is all that a dry run of a command has to show.
  const progress = flags.progress || (mode === "command" && flags.dryRun);
  const reported = report({ ...result, warnings }, { ...flags, progress }, summary);
  return status ?? reported;
}

const main = defineCommand({
  usage: ["[options] <paths…>", "[options] <paths…> -- <command…>"],
  summary: "Print one hash for files and folders, or run a command only if they changed",
  options,
  async run({ flags, args, dashes }) {
    const mode = modeOf(flags, dashes !== undefined);
    const given = args.slice(0, dashes);
    const pathless = given.length === 0 && flags.list.length === 0 && flags.optional.length === 0;
    if (pathless && !(flags.reset && dashes === undefined)) throw new UsageError("no path given");
    if (flags.reset) {
      const result = await reset(pickOptions(flags, STORE_OPTION_TYPES));
      if (pathless || result.errors.length > 0) {
        const summary = `${formatCount(result.removed, "entry", "entries")} removed`;
        return finish({ result, summary }, flags, pathless ? undefined : mode);
      }
    }
    // The lines of stdin become paths, and so part of the key. A list file is in the key by its name.
    const paths = flags.list.includes("-") ? [...given, ...readList("-")] : given;
    const list = flags.list.filter((file) => file !== "-");
    return finish(await modes[mode](paths, { ...flags, list }, args.slice(given.length)), flags, mode);
  },
});

export const program: Program = {
  name: "checksame",
  version,
  summary: description,
  description: [
    "The paths are the inputs: files, folders and quoted globs, which match as in bash. With a command after --, " +
      "checksame runs it unless the inputs, each --output and each --env are as they were when it last succeeded.",
    "The store is the folder where checksame remembers those states. A manifest is a list of files, each with its " +
      "digest: the hash of that one file.",
  ],
  main,
  examples: [
    ["checksame src package.json", "Print one hash"],
    ["checksame . --gitignore -- npm run build", "Build only if a file that git does not ignore has changed"],
    ["checksame src --output dist -- npm run build", "Build only if src has changed, or dist was changed or deleted"],
    ['[ "$(checksame -c -l list.txt)" = 0 ] || ./expensive-task', "Ask whether anything changed since the last time"],
    ["checksame --manifest site > site.b3 && checksame --verify site.b3 site", "Record a state, and compare with it"],
  ],
};
