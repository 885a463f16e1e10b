export { type Diagnostic, UsageError } from "@tools/core/diagnostics";
export type { AssetMap } from "./asset-map.ts";
export { type HashmarkOptions, type HashmarkResult, hashmark } from "./hashmark/hashmark.ts";
export type { SriAlgorithm } from "./integrity.ts";
export { type CacheBustOptions, type CacheBustResult, cacheBust } from "./site/bust.ts";
export { type CheckOptions, type CheckResult, checkSite } from "./site/check.ts";
export { type SriFile, type SriOptions, type SriResult, sri } from "./sri.ts";
