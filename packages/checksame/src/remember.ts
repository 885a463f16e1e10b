import { diagnose } from "@tools/core/diagnostics";
import { type Changes, compareSnapshots, noChanges } from "./changes.ts";
import { emptyResult, type HashOptions, type HashResult, hashInto } from "./hash.ts";
import { withLists } from "./inputs.ts";
import { NO_FILES } from "./snapshot.ts";
import { Entry, recordFault, type StoreOptions } from "./store.ts";

export interface RememberOptions extends HashOptions, StoreOptions {
  /** Names the stored hash, in place of the paths or the command. */
  key?: string;
  /** Reads every file, whatever the store knows of it. */
  rehash?: boolean;
}

export interface RememberResult extends HashResult {
  /** -1 if nothing was stored, 0 if the hash is the same, 1 if it changed. Absent after any error. */
  status?: -1 | 0 | 1;
  /** Since the stored hash. Empty unless `status` is 1. */
  changes: Changes;
}

const asSet = (values: readonly string[] = []): string[] => [...new Set(values)].sort();

/** What was asked for, and never what was found: a new file must change the hash, not the key. */
function keyOf(paths: readonly string[], { key, list, exclude, contentOnly = false }: RememberOptions): unknown {
  return key === undefined ? ["paths", asSet(paths), asSet(list), asSet(exclude), contentOnly] : ["key", key];
}

/** Hashes the paths, tells whether the hash is the one that was stored last time, and stores it. */
export async function remember(paths: readonly string[], options: RememberOptions = {}): Promise<RememberResult> {
  const result: RememberResult = { status: undefined, ...emptyResult(), changes: noChanges() };
  let entry: Entry | undefined;
  try {
    entry = await Entry.open(keyOf(paths, options), options);
    const stored = entry.read();
    const earlier = stored && !options.rehash ? stored.inputs : NO_FILES;
    const scope = { earlier, accept: entry.isOtherFile };
    const inputs = await hashInto(result, withLists(paths, options, result), options, scope, stored);
    const { hash } = result;
    if (hash !== undefined) {
      const now = { hash, contentOnly: options.contentOnly ?? false, inputs, command: [], outputs: NO_FILES, env: {} };
      if (hash === stored?.hash) {
        if (result.read > 0) entry.refresh(now);
        return { ...result, status: 0 };
      }
      entry.write(now);
      if (!stored) return { ...result, status: -1 };
      return { ...result, status: 1, changes: compareSnapshots(stored.inputs, inputs) };
    }
  } catch (error) {
    recordFault(result, error);
  }
  // With no answer a script rebuilds, so a later return to the stored state must not count as "same".
  try {
    entry?.clear();
  } catch (error) {
    result.warnings.push(diagnose(error));
  }
  return { ...result, hash: undefined };
}
