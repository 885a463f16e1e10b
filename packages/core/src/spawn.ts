import { constants } from "node:os";
import { isatty } from "node:tty";
import spawn from "cross-spawn";
import { type Diagnostic, diagnose, errorCode } from "./diagnostics.ts";

interface CommandResult {
  /** As a shell gives it: the exit status, 128 + the signal, 127 if not found, 126 if it cannot be run. */
  status: number;
  /** A signal to stop came while it ran, so it may not have finished, whatever its status. */
  interrupted: boolean;
  /** Why it did not start. */
  error?: Diagnostic;
}

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

function failedToStart(error: unknown, file: string): CommandResult {
  if (errorCode(error) !== "ENOENT") return { status: 126, interrupted: false, error: diagnose(error, file) };
  const remedy = "Check its spelling and PATH. No shell is used: for pipes or &&, run sh -c '…'.";
  return { status: 127, interrupted: false, error: { file, cause: "command not found", remedy } };
}

/** Runs a command with no shell on this process's streams. A signal that would stop this process stops it instead. */
export async function runCommand(
  [file = "", ...args]: readonly string[],
  { stdoutToStderr = false } = {},
): Promise<CommandResult> {
  if (file === "") return failedToStart({ code: "ENOENT" }, '""');
  let child: ReturnType<typeof spawn> | undefined;
  let interrupted = false;
  const forward = (signal: NodeJS.Signals): void => {
    interrupted = true;
    // A terminal sends Ctrl-C to the command too, and many commands take a second one to mean "skip the clean-up".
    if (signal !== "SIGINT" || ![0, 1, 2].some(isatty)) child?.kill(signal);
  };
  for (const signal of STOP_SIGNALS) process.on(signal, forward);
  try {
    const status = await new Promise<number>((resolve, reject) => {
      child = spawn(file, args, { stdio: [0, stdoutToStderr ? 2 : 1, 2] });
      child.on("error", reject);
      child.on("exit", (code, signal) => resolve(code ?? 128 + (signal ? constants.signals[signal] : 0)));
    });
    return { status, interrupted };
  } catch (error) {
    return failedToStart(error, file);
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, forward);
  }
}
