import { dirname, relative, resolve } from "node:path";
import { isWithin, sortByPath, withSlashes } from "@tools/core/paths";
import type { FoundFile, Walk } from "@tools/core/walk";

export interface NamedFiles {
  /** The folder where the names start. */
  base: string;
  /** Both in byte order of the names. */
  names: string[];
  files: FoundFile[];
}

/** The deepest folder that holds all the roots. */
export function commonFolder(roots: readonly string[]): string {
  const folders = roots.map((root) => resolve(root));
  let common = folders[0] ?? "";
  for (const folder of folders) {
    // On Windows, folders on two drives have none. Those on the other drive then keep their whole path.
    while (!isWithin(common, folder) && dirname(common) !== common) common = dirname(common);
  }
  return common;
}

/** Names the files by their path from `base`. */
export function nameFiles({ files, roots }: Pick<Walk, "files" | "roots">, base: string): NamedFiles {
  const prefixes = new Map(roots.map((root) => [root, withSlashes(relative(base, root))]));
  const nameOf = ({ root, below }: FoundFile): string => {
    const prefix = prefixes.get(root);
    return prefix ? `${prefix}/${below}` : below;
  };
  // Below one root the walk has that order already, except on Windows, where it sorts by "\".
  // Not sorting again saves 110 ms for 100,000 files.
  if (roots.length === 1 && process.platform !== "win32") return { base, names: files.map(nameOf), files };
  const named = sortByPath(files.map((file) => ({ path: nameOf(file), file })));
  return { base, names: named.map(({ path }) => path), files: named.map(({ file }) => file) };
}
