import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { dieOfSignalOnExit } from "../../cli/signals.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** Chromium makes a socket some 60 characters below, and will not start if its path passes Linux's limit of 107. */
const LONGEST_TEMP_PATH = 40;

/** Those of the signal-exit package (versions 3 and 4), which leave a signal to any other listener, as we do. */
function passiveListeners(): number {
  const emitters = [
    Reflect.get(process, "__signal_exit_emitter__"),
    Reflect.get(globalThis, Symbol.for("signal-exit emitter")),
  ];
  return emitters.reduce((sum: number, emitter?: { count?: number }) => sum + (emitter?.count ?? 0), 0);
}

/** A signal that no one handles ends Node without its `exit` listeners, where Playwright kills the browser and tidies up. */
function exitIfUnhandled(signal: NodeJS.Signals): void {
  if (process.listeners(signal).filter((listener) => listener !== exitIfUnhandled).length > passiveListeners()) return;
  dieOfSignalOnExit(signal);
  process.exit();
}

/** A folder for the browser's temp files. It goes at `release` or however the process ends, as do those added to `folders`. */
export function reserveTemp(): { temp: string; folders: string[]; release(): void } {
  const tooLong = process.platform === "linux" && Buffer.byteLength(tmpdir()) > LONGEST_TEMP_PATH;
  const temp = mkdtempSync(join(tooLong ? "/tmp" : tmpdir(), "verify-"));
  const folders = [temp];
  const release = (): void => {
    process.off("exit", release);
    try {
      for (const folder of folders) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    } catch {
      // On Windows a browser that is still ending holds its files. That must not fail the run.
    }
    for (const signal of SIGNALS) process.off(signal, exitIfUnhandled);
  };
  process.on("exit", release);
  for (const signal of SIGNALS) process.prependListener(signal, exitIfUnhandled);
  return { temp, folders, release };
}
