export { type Diagnostic, UsageError } from "@tools/core/diagnostics";
export type { Finding, Verification } from "@tools/core/verify/options";
export type { KeptBytes } from "./explain.ts";
export { type FilesOptions, type FilesResult, minifyFiles, type PageResult } from "./files.ts";
export { type HtmlResult, minifyHtml } from "./html.ts";
export type { MinifyOptions } from "./options.ts";
