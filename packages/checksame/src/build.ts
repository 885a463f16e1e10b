import { diagnose, UsageError } from "@tools/core/diagnostics";
import type { RunOptions } from "@tools/core/run-options";
import { hashOf, loadBlake3 } from "./blake3.ts";
import { emptyResult, type HashResult, hashInto } from "./hash.ts";
import { withLists } from "./inputs.ts";
import { outputFilter, placeOf } from "./outputs.ts";
import { emptyVerdict, judge, type Verdict } from "./reasons.ts";
import type { StoredRecord } from "./record.ts";
import type { RememberOptions } from "./remember.ts";
import { NO_FILES, type Snapshot } from "./snapshot.ts";
import { Entry, recordFault } from "./store.ts";
import { type Survey, survey } from "./survey.ts";

export interface BuildOptions extends RememberOptions {
  /** Paths or globs that the command writes. It runs again if they were changed or deleted. */
  output?: readonly string[];
  /** Names of environment variables. It runs again if one differs. */
  env?: readonly string[];
  /** Runs it in any case. */
  force?: boolean;
}

export interface BuildResult extends HashResult, Verdict {
  ran: boolean;
  /** The command's exit status; 0 if it was not needed, and 1 after an error that kept it from running. */
  status: number;
}

/** How the command line takes part: it shows progress while files are hashed, and not while the command runs. */
interface Host {
  stage<T>(work: (options: RunOptions) => Promise<T>): Promise<T>;
  decided?(verdict: Verdict): void;
  stdoutToStderr?: boolean;
}

interface Request {
  paths: readonly string[];
  command: readonly string[];
  options: BuildOptions;
  host: Host;
}

function requireSense({ command, options: { env = [], output = [] } }: Request): void {
  if (command.length === 0) throw new UsageError("no command given", "Put it after --: checksame src -- make");
  if (output.includes("")) throw new UsageError("--output is empty");
  const odd = env.find((name) => name === "" || name.includes("="));
  if (odd !== undefined) throw new UsageError(`--env takes the name of a variable, not "${odd}"`);
}

/** Values may be secrets, so only their digests are stored. Unset is not the same as empty. */
async function digestEnv(names: readonly string[] = []): Promise<Record<string, string>> {
  const blake3 = await loadBlake3();
  return Object.fromEntries(names.map((name) => [name, hashOf(blake3, JSON.stringify([name, process.env[name]]))]));
}

function surveyOutputs({ options, host }: Request, entry: Entry, earlier: Snapshot = NO_FILES): Promise<Survey> {
  return host.stage((run) => survey(options.output ?? [], { base: ".", earlier, accept: entry.isOtherFile }, run));
}

/** Fills in the hash and the verdict. Returns the state before the run, unless the inputs cannot be hashed. */
async function decide(request: Request, entry: Entry, result: BuildResult): Promise<StoredRecord | undefined> {
  const { paths, command, options, host } = request;
  const stored = entry.read();
  const trusted = options.rehash ? undefined : stored;
  const outputs = await surveyOutputs(request, entry, trusted?.outputs);
  const isOutput = outputFilter(options.output ?? [], outputs.files);
  const given = withLists(paths, options, result).filter((path) => !placeOf(path).some(isOutput));
  const scope = { earlier: trusted?.inputs ?? NO_FILES, accept: entry.isOtherFile, skip: isOutput };
  const inputs = await host.stage((run) => hashInto(result, given, { ...options, ...run }, scope, trusted));
  if (result.hash === undefined) return undefined;

  const contentOnly = options.contentOnly ?? false;
  const now = { hash: result.hash, contentOnly, inputs, command, outputs, env: await digestEnv(options.env) };
  const readable = outputs.errors.length === 0;
  Object.assign(result, judge(stored, now, readable));
  if (options.force) result.reasons.unshift("force");
  host.decided?.(result);
  if (result.reasons.length === 0 && inputs.read + outputs.read > 0) entry.refresh(now);
  return readable ? now : { ...now, outputs: NO_FILES };
}

async function execute(request: Request, entry: Entry, before: StoredRecord, result: BuildResult): Promise<void> {
  const { runCommand } = await import("@tools/core/spawn");
  entry.clear();
  const { status, error, interrupted } = await runCommand(request.command, request.host);
  result.status = status;
  result.ran = !error;
  if (error) result.errors.push(error);
  // A second run may have stored its success in the meantime, and this one may have spoiled its outputs.
  if (status !== 0 || interrupted) return entry.clear();

  const outputs = await surveyOutputs(request, entry, before.outputs);
  const remedy = "Check --output. Until it can be read, the command runs every time.";
  for (const fault of outputs.errors) result.warnings.push({ ...fault, remedy });
  try {
    if (outputs.errors.length === 0) entry.write({ ...before, outputs });
  } catch (fault) {
    // The build has succeeded, and this only costs a needless one.
    result.warnings.push(diagnose(fault));
  }
}

export async function build(request: Request): Promise<BuildResult> {
  requireSense(request);
  const { command, options } = request;
  const result: BuildResult = { ran: false, status: 1, ...emptyVerdict(), ...emptyResult() };
  try {
    const entry = await Entry.open(options.key === undefined ? ["command", command] : ["build", options.key], options);
    const before = await decide(request, entry, result);
    if (!before) return result;
    if (result.reasons.length === 0 || options.dryRun) result.status = 0;
    else await execute(request, entry, before, result);
  } catch (error) {
    recordFault(result, error);
  }
  return result;
}

/**
 * Runs a command, with no shell and on this process's streams, unless nothing has changed since it last succeeded.
 * A dry run gives the reasons and does not run it.
 */
export function runIfChanged(
  paths: readonly string[],
  command: readonly string[],
  options: BuildOptions = {},
): Promise<BuildResult> {
  return build({ paths, command, options, host: { stage: (work) => work(options) } });
}
