import { type Pool, withPool } from "@tools/core/pool";
import type { RunOptions } from "@tools/core/run-options";

export function withThreads<T>(options: RunOptions, work: (pool: Pool) => Promise<T>): Promise<T> {
  return withPool(new URL("./worker.cjs", import.meta.url), options, work);
}
