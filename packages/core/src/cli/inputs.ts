import { UsageError } from "../diagnostics.ts";
import { readList } from "../list.ts";

/** The paths given as arguments and in list files. */
export function gatherPaths(args: readonly string[], lists: readonly string[]): string[] {
  if (args.length === 0 && lists.length === 0) throw new UsageError("no path given");
  return [...args, ...lists.flatMap((list) => readList(list))];
}
