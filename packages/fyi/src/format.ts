import { checkArgument, checkOptions, integer, type OptionTypes, oneOf, types } from "@tools/core/arguments";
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

const OPTION_TYPES: OptionTypes<FormatOptions> = {
  kind: oneOf(Object.keys(KIND_COLORS)),
  prefix: types.string,
  prefixColor: integer(0, 255),
  indent: types.boolean,
  timestamp: { expected: "a valid Date", accepts: (value) => isDate(value) && !Number.isNaN(value.getTime()) },
  color: types.boolean,
};

/** Unlike `instanceof`, this also knows a Date from another realm, such as a test runner's sandbox. */
function isDate(value: unknown): value is Date {
  return Object.prototype.toString.call(value) === "[object Date]";
}

function formatTime(time: Date): string {
  const twoDigits = (...parts: number[]): string[] => parts.map((part) => String(part).padStart(2, "0"));
  const day = twoDigits(time.getFullYear(), time.getMonth() + 1, time.getDate()).join("-");
  return `[${day} ${twoDigits(time.getHours(), time.getMinutes(), time.getSeconds()).join(":")}]`;
}

/** A status line, without its line end. */
export function format(message: string, options?: FormatOptions): string {
  checkArgument("message", message, types.string);
  const { kind, prefix, prefixColor = 199, indent, timestamp, color = false } = checkOptions(options, OPTION_TYPES);
  const parts: string[] = [];
  if (timestamp) parts.push(paint(formatTime(timestamp), "2", color));
  if (kind) parts.push(label(kind, color));
  else if (prefix) parts.push(paint(`${prefix}:`, `1;38;5;${prefixColor}`, color));
  return `${indent ? "    " : ""}${[...parts, message].join(" ")}`;
}
