export { type Diagnostic, UsageError } from "@tools/core/diagnostics";
export { compress } from "./compress.ts";
export type { CompressOptions } from "./options.ts";
export type { CompressResult } from "./result.ts";
