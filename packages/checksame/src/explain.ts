import { escapeControls } from "@tools/core/messages";
import { type Changes, hasChanges } from "./changes.ts";
import type { RunReasons } from "./reasons.ts";
import type { RememberResult } from "./remember.ts";

/** "added: a.css", one line for each file. */
export function changeLines(changes: Changes, prefix = ""): string[] {
  const kinds = ["added", "removed", "changed"] as const;
  return kinds.flatMap((kind) => changes[kind].map((name) => `${prefix}${kind}: ${escapeControls(name)}`));
}

export function explainStatus({ status, changes }: RememberResult): string[] {
  if (status === -1) return ["no hash is stored"];
  return status === 0 ? ["nothing differs"] : changeLines(changes);
}

export function explainBuild({ reasons, changes, outputChanges, envChanges }: RunReasons): string[] {
  if (reasons.length === 0) return ["nothing differs"];
  const lines = {
    force: ["--force is given"],
    unknown: ["no successful run is stored"],
    command: ["the command differs"],
    inputs: hasChanges(changes) ? changeLines(changes) : ["--content-only differs"],
    outputs: hasChanges(outputChanges) ? changeLines(outputChanges, "output ") : ["an output is missing or unreadable"],
    env: envChanges.map((name) => `variable changed: ${escapeControls(name)}`),
  };
  return reasons.flatMap((reason) => lines[reason]);
}
