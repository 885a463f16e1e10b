import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ToolError } from "@tools/core/diagnostics";
import { clearLeftovers, isTempName, newTempName } from "@tools/core/own-files";

const MARK = "-lock";
const TIMEOUT_MS = 120_000;

function otherLockIn(folder: string, own: string): string | undefined {
  clearLeftovers(folder);
  return readdirSync(folder).find((name) => name !== own && isTempName(name) && name.includes(MARK));
}

function claim(path: string): boolean {
  try {
    writeFileSync(path, "");
    return true;
  } catch {
    return false;
  }
}

/**
 * Runs `work` while no other run writes to the site: one that planned from a half-done site would remove the wrong files.
 * The lock is one of our temp files, so walks pass over it, and that of a dead process is cleared.
 */
export async function withLock<T>(folder: string, signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
  const own = newTempName().replace("-", MARK);
  const path = join(folder, own);
  const deadline = Date.now() + TIMEOUT_MS;
  try {
    // Where no lock can be written, no state can either, and that failure tells the cause.
    while (claim(path)) {
      const other = otherLockIn(folder, own);
      if (other === undefined) break;
      rmSync(path, { force: true });
      if (Date.now() > deadline) {
        const remedy = "Wait for it to end. If none is running, remove this file.";
        throw new ToolError({ file: join(folder, other), cause: "another run is working on the site", remedy });
      }
      await sleep(10 + 50 * Math.random());
      signal?.throwIfAborted();
    }
    return await work();
  } finally {
    rmSync(path, { force: true });
  }
}
