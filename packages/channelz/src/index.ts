export type { Diagnostic } from "@tools/core/diagnostics";
export { UsageError } from "@tools/core/diagnostics";
export { compress } from "./compress.ts";
export type { CompressOptions } from "./options.ts";
export type { CompressResult } from "./result.ts";
