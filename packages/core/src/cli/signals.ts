/**
 * Makes the process die of `signal` when it ends, after the other `exit` listeners have cleaned up. An exit status of
 * 130 is not enough: bash takes it to mean that Ctrl-C was handled, and runs the script's next line.
 */
export function dieOfSignalOnExit(signal: NodeJS.Signals): void {
  // The status serves where the signal cannot: on Windows, and as the first process of a container.
  process.exitCode = 128 + process.getBuiltinModule("node:os").constants.signals[signal];
  if (process.platform === "win32") return;
  process.once("exit", () => {
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  });
}
