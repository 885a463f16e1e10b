export { type Diagnostic, UsageError } from "@tools/core/diagnostics";
export { type BuildResult, runIfChanged } from "./build.ts";
export type { Changes } from "./changes.ts";
export { type HashResult, hash, type ManifestResult, manifest } from "./hash.ts";
export type { BuildOptions, HashOptions, RememberOptions } from "./options.ts";
export { type RememberResult, remember } from "./remember.ts";
export { type ResetResult, reset } from "./store.ts";
export { type VerifyResult, verify } from "./verify.ts";
