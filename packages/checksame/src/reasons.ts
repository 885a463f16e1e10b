import { type Changes, compareSnapshots, hasChanges, noChanges } from "./changes.ts";
import type { StoredRecord } from "./record.ts";

/** Why a command has to run. */
export interface Verdict {
  /** Empty if it need not. "unknown" means that no successful run is stored. */
  reasons: ("force" | "unknown" | "command" | "inputs" | "outputs" | "env")[];
  /** What differs since that run. */
  changes: Changes;
  outputChanges: Changes;
  envChanges: string[];
}

export function emptyVerdict(): Verdict {
  return { reasons: [], changes: noChanges(), outputChanges: noChanges(), envChanges: [] };
}

export function judge(stored: StoredRecord | undefined, now: StoredRecord, outputsReadable: boolean): Verdict {
  if (!stored) return { ...emptyVerdict(), reasons: ["unknown"] };
  const changes = stored.hash === now.hash ? noChanges() : compareSnapshots(stored.inputs, now.inputs);
  const outputChanges = compareSnapshots(stored.outputs, now.outputs);
  const variables = Object.keys({ ...stored.env, ...now.env }).sort();
  const envChanges = variables.filter((name) => stored.env[name] !== now.env[name]);

  const reasons: Verdict["reasons"] = [];
  if (JSON.stringify(stored.command) !== JSON.stringify(now.command)) reasons.push("command");
  if (stored.hash !== now.hash) reasons.push("inputs");
  if (!outputsReadable || hasChanges(outputChanges)) reasons.push("outputs");
  if (envChanges.length > 0) reasons.push("env");
  return { reasons, changes, outputChanges, envChanges };
}
