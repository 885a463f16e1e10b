export { UsageError } from "@tools/core/diagnostics";
export type { Kind } from "@tools/core/messages";
export { type FormatOptions, format } from "./format.ts";
