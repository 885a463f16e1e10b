// Angular's and Blazor's service workers check each file against a list of hashes. If one has changed, the app no longer
// works offline. So a tool leaves such files as they are.

import { join } from "node:path";
import { entryAt, tryRead } from "./read.ts";

const FORMATS = [
  {
    name: "ngsw.json",
    algorithm: "sha1",
    spelling: "hex",
    remedy: "To change them, delete the list, run again, and make it anew with ngsw-config.",
  },
  {
    name: "service-worker-assets.js",
    algorithm: "sha256",
    spelling: "base64",
    remedy: "To change them, run on wwwroot before you publish.",
  },
] as const;

export interface HashList {
  file: string;
  remedy: string;
  /** Whether the list holds the hash of the file at this path. */
  covers(path: string): boolean;
}

/** The lists at the top of a site. */
export function findHashLists(folder: string): HashList[] {
  return FORMATS.flatMap(({ name, algorithm, spelling, remedy }) => {
    const file = join(folder, name);
    const written = entryAt(file) && tryRead(file)?.toString();
    if (!written) return [];
    // .NET writes the `+` of base64 as an escape.
    const list = written.replace(/\\u002B/gi, "+").replaceAll("\\/", "/");
    const { createHash } = process.getBuiltinModule("node:crypto");
    const covers = (path: string): boolean => {
      const bytes = tryRead(path);
      return bytes !== undefined && list.includes(createHash(algorithm).update(bytes).digest(spelling));
    };
    return { file, remedy, covers };
  });
}
