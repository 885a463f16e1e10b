export { type Diagnostic, UsageError } from "@tools/core/diagnostics";
export type { Finding, Verification } from "@tools/core/verify/options";
export { type FilesOptions, type FilesResult, minifyFiles, type PageResult } from "./files.ts";
export { type HtmlResult, minifyHtml } from "./html.ts";
export type { KeptBytes } from "./kept-bytes.ts";
export type { MinifyOptions } from "./options.ts";
