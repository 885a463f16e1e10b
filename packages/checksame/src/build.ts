import { arrayOf, checkArgument, checkOptions, checkPaths, types } from "@tools/core/arguments";
import { type Diagnostic, diagnose, ToolError, UsageError } from "@tools/core/diagnostics";
import { formatCount } from "@tools/core/messages";
import type { RunOptions } from "@tools/core/run-options";
import { hashOf, loadBlake3 } from "./blake3.ts";
import { digestEnv, envWarnings, splitEnvNames } from "./env.ts";
import { tryRealLocation } from "./found.ts";
import { addHash, emptyResult, type HashResult } from "./hash.ts";
import { inputFinder, withLists } from "./inputs.ts";
import { BUILD_OPTION_TYPES, type BuildOptions, pathsOf } from "./options.ts";
import { outputFilter, outputFinder } from "./outputs.ts";
import { inputChanges, noReasons, type RunReasons, reasonsToRun } from "./reasons.ts";
import type { StoredRecord } from "./record.ts";
import { type Scan, scanFiles } from "./scan.ts";
import { NO_FILES } from "./snapshot.ts";
import { addStoreError, Entry } from "./store.ts";

/** A variable that marks the commands that run under checksame, from the outermost to this one. */
const RUNNING = "CHECKSAME_RUNNING";

export interface BuildResult extends HashResult, RunReasons {
  ran: boolean;
  /** The command's exit status; 0 if it was not needed, and 1 after an error that kept it from running. */
  status: number;
}

/** Where the command line differs from the library. */
interface Hooks {
  /** Wraps each reading of files. The command line shows progress then, and not while the command runs. */
  whileReading<T>(work: (options: RunOptions) => Promise<T>): Promise<T>;
  onDecision?(reasons: RunReasons): void;
  stdoutToStderr?: boolean;
  dieOfCtrlC: boolean;
}

interface Build {
  /** With those of any lists. */
  paths: readonly string[];
  command: readonly string[];
  options: BuildOptions;
  hooks: Hooks;
  entry: Entry;
}

/** Scans the outputs and the inputs, and puts the hash in `result`. There is no record if the inputs cannot be hashed. */
async function scanBuild(
  { paths, command, options, hooks, entry }: Build,
  earlier: StoredRecord | undefined,
  result: HashResult,
): Promise<{ record?: StoredRecord; inputs: Scan; outputs: Scan }> {
  const output = pathsOf(options.output);
  const findOutputs = outputFinder(output, options.exclude);
  const outputs = await hooks.whileReading((run) => scanFiles(findOutputs, run, entry.view(earlier?.outputs)));
  const isOutput = outputFilter(output, outputs.files);
  // An output that is also given as a path need not exist yet.
  const given = paths.filter((path) => !isOutput(tryRealLocation(path) ?? ""));
  const findInputs = inputFinder(given, options, isOutput);
  const inputs = await hooks.whileReading((run) => scanFiles(findInputs, run, entry.view(earlier?.inputs)));
  await addHash(result, inputs, options, earlier);
  if (result.hash === undefined) return { inputs, outputs };
  const record = {
    hash: result.hash,
    contentOnly: options.contentOnly ?? false,
    inputs,
    executable: inputs.executable,
    command,
    outputs: outputs.errors.length === 0 ? outputs : NO_FILES,
    env: await digestEnv(splitEnvNames(options.env)),
  };
  return { record, inputs, outputs };
}

/** Fills in the hash and the reasons. Returns the state before the run, unless the inputs cannot be hashed. */
async function decide(build: Build, result: BuildResult): Promise<StoredRecord | undefined> {
  const { options, hooks, entry } = build;
  const stored = entry.read();
  const { record, inputs, outputs } = await scanBuild(build, options.rehash ? undefined : stored, result);
  if (!record) return undefined;
  Object.assign(result, reasonsToRun(stored, record, outputs.errors.length === 0));
  if (options.force) result.reasons.unshift("force");
  hooks.onDecision?.(result);
  const learnedMore = inputs.read + outputs.read > 0 || !stored?.executable;
  if (result.reasons.length === 0 && learnedMore) entry.refresh(record);
  return record;
}

/** There is no telling which version of a file the command read, if the file changed while it ran. */
function changedDuringRun(before: StoredRecord, after: StoredRecord | undefined): Diagnostic | undefined {
  const [first, ...others] = after ? Object.values(inputChanges(before, after)).flat() : ["an input"];
  if (first === undefined) return undefined;
  const files = others.length === 0 ? first : `${first} and ${formatCount(others.length, "other input")}`;
  return {
    cause: `${files} changed while the command ran, so it will run again`,
    remedy: "Give what the command itself writes to --output or --exclude.",
  };
}

async function execute(build: Build, before: StoredRecord, result: BuildResult): Promise<void> {
  const { command, hooks, entry } = build;
  const { runCommand } = await import("@tools/core/spawn");
  const running = process.env[RUNNING] ?? "";
  // A shared --key may rightly be nested, so the command is part of the mark.
  const mark = hashOf(await loadBlake3(), JSON.stringify([entry.id, command])).slice(0, 16);
  if (running.includes(mark)) {
    const remedy = 'Give the npm scripts two names, as in "build": "checksame . --gitignore -- npm run build:site".';
    throw new ToolError({ cause: "the command starts itself through checksame, and would never end", remedy });
  }
  entry.clear();
  const { status, error } = await runCommand(command, { ...hooks, env: { [RUNNING]: `${running} ${mark}`.trim() } });
  result.status = status;
  result.ran = !error;
  if (error) result.errors.push(error);
  // A second run may have stored its success in the meantime, and this one may have spoiled its outputs.
  if (status !== 0) return entry.clear();

  const { record: after, outputs } = await scanBuild(build, before, emptyResult());
  const remedy = "Check --output. Until it can be read, the command runs every time.";
  for (const fault of outputs.errors) result.warnings.push({ ...fault, remedy });
  if (outputs.errors.length > 0) return;
  const changed = changedDuringRun(before, after);
  if (changed) result.warnings.push(changed);
  try {
    entry.write({ ...before, outputs, changedDuringRun: changed && true });
  } catch (fault) {
    // The build has succeeded, and this only costs a needless one.
    result.warnings.push(diagnose(fault));
  }
}

/** `runIfChanged`, for arguments whose types are known to be right. */
export async function runBuild(
  given: readonly string[],
  command: readonly string[],
  options: BuildOptions,
  hooks: Hooks,
): Promise<BuildResult> {
  if (command.length === 0) throw new UsageError("no command given", "Put it after --: checksame src -- make");
  if (pathsOf(options.output).includes("")) throw new UsageError("--output is empty");
  const warnings = envWarnings(splitEnvNames(options.env));
  const result: BuildResult = { ran: false, status: 1, ...noReasons(), ...emptyResult(), warnings };
  try {
    const entry = await Entry.open(options.key === undefined ? ["command", command] : ["build", options.key], options);
    const build = { paths: withLists(given, options, result), command, options, hooks, entry };
    const before = await decide(build, result);
    if (!before) return result;
    if (result.reasons.length === 0 || options.dryRun) result.status = 0;
    else await execute(build, before, result);
  } catch (error) {
    addStoreError(result, error);
  }
  return result;
}

const COMMAND = arrayOf('an array of strings, such as ["npm", "run", "build"]', types.path.accepts);

/**
 * Runs a command, with no shell and on this process's streams, unless nothing has changed since it last succeeded.
 * A dry run gives the reasons and does not run it.
 */
export async function runIfChanged(
  paths: string | readonly string[],
  command: readonly string[],
  options?: BuildOptions,
): Promise<BuildResult> {
  // Core would suggest ["npm run build"], which names no program.
  if (typeof command === "string") throw new UsageError(`command must be ${COMMAND.expected}, not a string`);
  const warnings: Diagnostic[] = [];
  const checked = checkOptions(options, BUILD_OPTION_TYPES, warnings);
  const hooks: Hooks = { whileReading: (work) => work(checked), dieOfCtrlC: false };
  const result = await runBuild(checkPaths(paths), checkArgument("command", command, COMMAND), checked, hooks);
  return { ...result, warnings: [...warnings, ...result.warnings] };
}
