import { ignoredFlags } from "@tools/core/cli/ignored-flags";
import type { Option, OptionTable } from "@tools/core/cli/options";
import { printDiagnostic } from "@tools/core/cli/print";

/** Every command accepts every flag, as in Blobfolio's fyi, and warns of those that it has no use for. */
export const messageOptions = {
  indent: { type: "boolean", short: "i", help: "Start the message with four spaces" },
  timestamp: { type: "boolean", short: "t", help: "Start the message with the local date and time" },
  stderr: { type: "boolean", help: "Print to stderr" },
  color: { type: "string", value: "WHEN", choices: ["always", "never", "auto"], help: "Use colour (default: auto)" },
  prefix: { type: "string", short: "p", value: "TEXT", help: "For print: a label of your own" },
  "prefix-color": {
    type: "integer",
    short: "c",
    value: "N",
    max: 255,
    help: "For print: the label's colour, 0 to 255 (default: 199)",
  },
  exit: {
    type: "integer",
    short: "e",
    value: "N",
    max: 255,
    help: "Exit with this status, 0 to 255 (not for confirm or run)",
  },
  yes: { type: "boolean", short: "y", help: "For confirm: make yes the default answer" },
} as const satisfies OptionTable;

const help = "No effect here";

export const blankOptions = {
  count: { type: "integer", short: "c", value: "N", max: 1_000_000, help: "How many lines (default: 1)" },
  stderr: messageOptions.stderr,
  exit: { ...messageOptions.exit, help: "Exit with this status, 0 to 255" },
  indent: { ...messageOptions.indent, help },
  timestamp: { ...messageOptions.timestamp, help },
  color: { ...messageOptions.color, help },
  prefix: { ...messageOptions.prefix, help },
  "prefix-color": { ...messageOptions["prefix-color"], short: undefined, help },
  yes: { ...messageOptions.yes, help },
} as const satisfies Record<keyof typeof messageOptions | "count", Option>;

/** Warns of each flag that was given and is not among `used`. */
export function warnOfUnused<Flags extends object>(flags: Flags, used: readonly (keyof Flags)[], when: string): void {
  const unused = (Object.keys(flags) as (keyof Flags & string)[]).filter((name) => !used.includes(name));
  for (const warning of ignoredFlags(flags, unused, when)) printDiagnostic("warning", warning);
}
