import { comparePaths } from "@tools/core/paths";
import { type Changes, compareSnapshots, hasChanges, noChanges } from "./changes.ts";
import type { StoredRecord } from "./record.ts";

/** Why a command has to run. */
export interface RunReasons {
  /** Empty if it need not. "unknown" means that no successful run is stored. */
  reasons: ("force" | "unknown" | "command" | "inputs" | "outputs" | "env")[];
  /** What differs since that run. A file that gained or lost its executable bit is among the changed. */
  changes: Changes;
  outputChanges: Changes;
  envChanges: string[];
}

export function noReasons(): RunReasons {
  return { reasons: [], changes: noChanges(), outputChanges: noChanges(), envChanges: [] };
}

/** The files of both records that are executable in only one. None if the stored record does not say. */
function modeChanges(stored: StoredRecord, now: StoredRecord): string[] {
  if (!stored.executable) return [];
  const [was, is] = [new Set(stored.executable), new Set(now.executable)];
  const differing = [...was, ...is].filter((name) => was.has(name) !== is.has(name));
  if (differing.length === 0) return [];
  const [before, after] = [new Set(stored.inputs.names), new Set(now.inputs.names)];
  return differing.filter((name) => before.has(name) && after.has(name));
}

export function inputChanges(stored: StoredRecord, now: StoredRecord): Changes {
  const changes = stored.hash === now.hash ? noChanges() : compareSnapshots(stored.inputs, now.inputs);
  return { ...changes, changed: [...new Set([...changes.changed, ...modeChanges(stored, now)])].sort(comparePaths) };
}

export function reasonsToRun(
  stored: StoredRecord | undefined,
  now: StoredRecord,
  outputsReadable: boolean,
): RunReasons {
  if (!stored) return { ...noReasons(), reasons: ["unknown"] };
  const changes = inputChanges(stored, now);
  const outputChanges = compareSnapshots(stored.outputs, now.outputs);
  const variables = Object.keys({ ...stored.env, ...now.env }).sort();
  const envChanges = variables.filter((name) => stored.env[name] !== now.env[name]);

  const reasons: RunReasons["reasons"] = [];
  if (JSON.stringify(stored.command) !== JSON.stringify(now.command)) reasons.push("command");
  if (stored.hash !== now.hash || hasChanges(changes)) reasons.push("inputs");
  if (!outputsReadable || hasChanges(outputChanges)) reasons.push("outputs");
  if (envChanges.length > 0) reasons.push("env");
  if (stored.changedDuringRun && reasons.length === 0) reasons.push("unknown");
  return { reasons, changes, outputChanges, envChanges };
}
