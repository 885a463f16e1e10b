import { join } from "node:path";
import type { Diagnostic } from "@tools/core/diagnostics";
import type { PageTask } from "../job.ts";
import { isFile, readLinked } from "./site-files.ts";

/** The lists by which Angular's and Blazor's service workers check each file, and refuse one that has changed. */
const HASH_LISTS = [
  {
    name: "ngsw.json",
    algorithm: "sha1",
    spelling: "hex",
    remedy: "To minify them, delete the list, run htminl, and make it again with ngsw-config.",
  },
  {
    name: "service-worker-assets.js",
    algorithm: "sha256",
    spelling: "base64",
    remedy: "To minify them, run htminl on wwwroot before you publish.",
  },
] as const;

/** Leaves out the pages whose hashes a service worker knows, with one warning for each list. */
export function withoutHashedPages(tasks: PageTask[], warnings: Diagnostic[]): PageTask[] {
  let rest = tasks;
  for (const root of new Set(tasks.map((task) => task.root))) {
    for (const { name, algorithm, spelling, remedy } of HASH_LISTS) {
      const file = join(root, name);
      // .NET writes the `+` of base64 as an escape.
      const list =
        isFile(file) &&
        readLinked(file)
          ?.toString()
          .replace(/\\u002B/gi, "+")
          .replaceAll("\\/", "/");
      if (!list) continue;
      const { createHash } = process.getBuiltinModule("node:crypto");
      const isListed = (task: PageTask): boolean => {
        const page = task.root === root ? readLinked(task.source) : undefined;
        return page !== undefined && list.includes(createHash(algorithm).update(page).digest(spelling));
      };
      const unlisted = rest.filter((task) => !isListed(task));
      const cause = "the pages that it lists were left as they are, since the service worker checks their hashes";
      if (unlisted.length < rest.length) warnings.push({ file, cause, remedy });
      rest = unlisted;
    }
  }
  return rest;
}
