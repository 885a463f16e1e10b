import { constants } from "node:os";
import { isatty } from "node:tty";
import spawn from "cross-spawn";
import { dieOfSignalOnExit } from "./cli/signals.ts";
import { type Diagnostic, diagnose, errorCode } from "./diagnostics.ts";

interface CommandResult {
  /** As a shell gives it: the exit status, 128 + the signal, 127 if not found, 126 if it cannot be run. */
  status: number;
  /** Why it did not start. */
  error?: Diagnostic;
}

interface CommandOptions {
  stdoutToStderr?: boolean;
  /** Added to this process's variables. */
  env?: Record<string, string>;
  /** After Ctrl-C, this process dies of SIGINT when it ends, so that a shell script stops too. A library turns it off. */
  dieOfCtrlC?: boolean;
}

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

function failedToStart(error: unknown, file: string): CommandResult {
  if (errorCode(error) !== "ENOENT") return { status: 126, error: diagnose(error, file) };
  const remedy = "Check its spelling and PATH. No shell is used: for pipes or &&, run sh -c '…'.";
  return { status: 127, error: { file, cause: "command not found", remedy } };
}

/**
 * Runs a command with no shell on this process's streams. A signal to stop is passed on, and the command is given time
 * to clean up. It may not have finished its work then, so its status is never 0.
 */
export async function runCommand(
  [file = "", ...args]: readonly string[],
  { stdoutToStderr = false, env, dieOfCtrlC = true }: CommandOptions = {},
): Promise<CommandResult> {
  if (file === "") return failedToStart({ code: "ENOENT" }, '""');
  let child: ReturnType<typeof spawn> | undefined;
  let stoppedBy: NodeJS.Signals | undefined;
  const forward = (signal: NodeJS.Signals): void => {
    stoppedBy ??= signal;
    // A terminal sends Ctrl-C to the command too, and many commands take a second one to mean "skip the clean-up".
    if (signal !== "SIGINT" || ![0, 1, 2].some(isatty)) child?.kill(signal);
  };
  for (const signal of STOP_SIGNALS) process.on(signal, forward);
  try {
    const [code, signal] = await new Promise<[number | null, NodeJS.Signals | null]>((resolve, reject) => {
      child = spawn(file, args, { stdio: [0, stdoutToStderr ? 2 : 1, 2], env: { ...process.env, ...env } });
      child.on("error", reject);
      child.on("exit", (...ending) => resolve(ending));
    });
    // The command can die of Ctrl-C before our own listener has heard it.
    if (dieOfCtrlC && (stoppedBy === "SIGINT" || signal === "SIGINT")) dieOfSignalOnExit("SIGINT");
    const cause = signal ?? stoppedBy;
    return { status: code || (cause ? 128 + constants.signals[cause] : 0) };
  } catch (error) {
    return failedToStart(error, file);
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, forward);
  }
}
