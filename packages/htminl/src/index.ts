export { type Diagnostic, UsageError } from "@tools/core/diagnostics";
export { type FilesOptions, type FilesResult, minifyFiles, type PageResult } from "./files.ts";
export { type HtmlResult, minifyHtml } from "./html.ts";
export type { MinifyOptions } from "./options.ts";
