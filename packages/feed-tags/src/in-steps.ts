import type { RunOptions } from "@tools/core/run-options";

/** Visits the items on this thread, pausing now and then to let signals and the progress bar through. */
export async function inSteps<T>(items: readonly T[], options: RunOptions, visit: (item: T) => void): Promise<void> {
  let paused = Date.now();
  for (const [index, item] of items.entries()) {
    options.signal?.throwIfAborted();
    visit(item);
    options.onProgress?.({ done: index + 1, total: items.length, fraction: (index + 1) / items.length });
    if (Date.now() - paused < 50) continue;
    await new Promise(setImmediate);
    paused = Date.now();
  }
}
