import { checkOptions, checkPaths } from "@tools/core/arguments";
import { diagnose } from "@tools/core/diagnostics";
import { type Changes, compareSnapshots, noChanges } from "./changes.ts";
import { addHash, emptyResult, type HashResult } from "./hash.ts";
import { inputFinder, withLists } from "./inputs.ts";
import { pathsOf, REMEMBER_OPTION_TYPES, type RememberOptions } from "./options.ts";
import { scanFiles } from "./scan.ts";
import { NO_FILES } from "./snapshot.ts";
import { addStoreError, Entry } from "./store.ts";

export interface RememberResult extends HashResult {
  /** -1 if nothing was stored, 0 if the hash is the same, 1 if it changed. Absent after any error. */
  status?: -1 | 0 | 1;
  /** Since the stored hash. Empty unless `status` is 1. */
  changes: Changes;
}

const asSet = (values?: string | readonly string[]): string[] => [...new Set(pathsOf(values))].sort();

/** What was asked for, and never what was found: a new file must change the hash, not the key. */
function keyOf(paths: readonly string[], options: RememberOptions): unknown {
  const { key, list, exclude, contentOnly = false, gitignore = false } = options;
  if (key !== undefined) return ["key", key];
  const optional = asSet(options.optional);
  // Stored keys must stay valid, so these two are added only when they are used.
  const more = gitignore || optional.length > 0 ? [gitignore, optional] : [];
  return ["paths", asSet(paths), asSet(list), asSet(exclude), contentOnly, ...more];
}

/** Hashes the paths, tells whether the hash is the one that was stored last time, and stores it. */
export async function remember(paths: string | readonly string[], options?: RememberOptions): Promise<RememberResult> {
  const result: RememberResult = { status: undefined, ...emptyResult(), changes: noChanges() };
  const given = checkPaths(paths);
  const checked = checkOptions(options, REMEMBER_OPTION_TYPES, result.warnings);
  let entry: Entry | undefined;
  try {
    entry = await Entry.open(keyOf(given, checked), checked);
    const stored = entry.read();
    const find = inputFinder(withLists(given, checked, result), checked);
    const inputs = await scanFiles(find, checked, entry.view(checked.rehash ? undefined : stored?.inputs));
    await addHash(result, inputs, checked, stored);
    const { hash } = result;
    if (hash !== undefined) {
      const now = { hash, contentOnly: checked.contentOnly ?? false, inputs, command: [], outputs: NO_FILES, env: {} };
      if (hash === stored?.hash) {
        if (result.read > 0) entry.refresh(now);
        return { ...result, status: 0 };
      }
      entry.write(now);
      if (!stored) return { ...result, status: -1 };
      return { ...result, status: 1, changes: compareSnapshots(stored.inputs, inputs) };
    }
  } catch (error) {
    addStoreError(result, error);
  }
  // A script that gets no 0 rebuilds from the broken inputs. If they are then put back, it must rebuild again.
  try {
    entry?.clear();
  } catch (error) {
    result.warnings.push(diagnose(error));
  }
  return { ...result, hash: undefined };
}
