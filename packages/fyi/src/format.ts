import { UsageError } from "@tools/core/diagnostics";
import { KIND_COLORS, type Kind, label, paint } from "@tools/core/messages";

export interface FormatOptions {
  /** Labels the line "Error:", "Done:" and so on. */
  kind?: Kind;
  /** A label of your own, for a line with no `kind`. A colon is added. */
  prefix?: string;
  /** From the 256-colour palette. Default 199. */
  prefixColor?: number;
  /** Starts the line with four spaces. */
  indent?: boolean;
  /** Shown in local time, after the indent. */
  timestamp?: Date;
  /** Uses ANSI colour codes. Default false. */
  color?: boolean;
}

function formatTime(time: Date): string {
  const two = (...parts: number[]): string[] => parts.map((part) => String(part).padStart(2, "0"));
  const day = two(time.getFullYear(), time.getMonth() + 1, time.getDate()).join("-");
  return `[${day} ${two(time.getHours(), time.getMinutes(), time.getSeconds()).join(":")}]`;
}

/** A status line, without its line end. */
export function format(message: string, options: FormatOptions = {}): string {
  const { kind, prefix, prefixColor = 199, indent, timestamp, color = false } = options;
  if (kind !== undefined && !Object.hasOwn(KIND_COLORS, kind)) throw new UsageError(`unknown kind "${kind}"`);
  if (prefixColor !== (prefixColor & 255))
    throw new UsageError(`prefixColor must be from 0 to 255, not ${prefixColor}`);
  const parts: string[] = [];
  if (timestamp) parts.push(paint(formatTime(timestamp), "2", color));
  if (kind) parts.push(label(kind, color));
  else if (prefix) parts.push(paint(`${prefix}:`, `1;38;5;${prefixColor}`, color));
  return `${indent ? "    " : ""}${[...parts, message].join(" ")}`;
}
