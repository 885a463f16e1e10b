export { type Diagnostic, UsageError } from "@tools/core/diagnostics";
export { feedTags } from "./feed-tags.ts";
export type { FeedTagsOptions, FeedTagsResult, PostSummary, TermSummary } from "./options.ts";
