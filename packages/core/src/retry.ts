import { errorCode } from "./diagnostics.ts";

const IN_USE = ["EPERM", "EACCES", "EBUSY"];

/**
 * Tries a rename or removal again while the file is in use. On Windows a virus scanner or indexer holds each new file
 * open for a moment. Elsewhere only a Windows disk or share does that, and these errors usually last, so we wait less.
 */
export function retryWhileInUse(operate: () => void): void {
  const patience = process.platform === "win32" ? 5000 : 500;
  for (let waited = 0, pause = 5; ; waited += pause, pause = Math.min(pause + 10, 100)) {
    try {
      operate();
      return;
    } catch (error) {
      if (waited >= patience || !IN_USE.includes(errorCode(error) ?? "")) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
}
