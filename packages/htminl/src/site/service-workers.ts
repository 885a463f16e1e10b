import type { Diagnostic } from "@tools/core/diagnostics";
import { findHashLists } from "@tools/core/service-worker-hashes";
import type { PageTask } from "../job.ts";

/** Leaves out the pages whose hashes a service worker knows, with one warning for each list. */
export function withoutHashedPages(tasks: PageTask[], warnings: Diagnostic[]): PageTask[] {
  let rest = tasks;
  for (const root of new Set(tasks.map((task) => task.root))) {
    for (const { file, remedy, covers } of findHashLists(root)) {
      const unlisted = rest.filter((task) => task.root !== root || !covers(task.source));
      const cause = "the pages that it lists were left as they are, since the service worker checks their hashes";
      if (unlisted.length < rest.length) warnings.push({ file, cause, remedy });
      rest = unlisted;
    }
  }
  return rest;
}
