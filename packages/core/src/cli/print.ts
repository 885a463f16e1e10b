import { type Diagnostic, describe } from "../diagnostics.ts";
import { escapeControls, label } from "../messages.ts";
import { stderr } from "./streams.ts";

/** Prints a diagnostic on stderr. Only a remedy may span lines. */
export function printDiagnostic(kind: "error" | "warning", { remedy, ...problem }: Diagnostic): void {
  const advice = remedy === undefined ? "" : ` ${remedy.split("\n").map(escapeControls).join("\n")}`;
  stderr.line(`${label(kind, stderr.color)} ${escapeControls(describe(problem))}${advice}`);
}
