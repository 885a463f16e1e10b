import { type Diagnostics, diagnose } from "@tools/core/diagnostics";
import { readList } from "@tools/core/list";
import type { RunOptions } from "@tools/core/run-options";

export interface InputOptions extends RunOptions {
  /** Files that list more paths, one a line. */
  list?: readonly string[];
  /** Globs of files and folders to leave out. */
  exclude?: readonly string[];
}

export function withLists(paths: readonly string[], { list = [] }: InputOptions, { errors }: Diagnostics): string[] {
  const listed = list.flatMap((file) => {
    try {
      return readList(file);
    } catch (error) {
      errors.push(diagnose(error, file));
      return [];
    }
  });
  return [...paths, ...listed];
}
