import type { Job } from "@tools/core/job";
import { sizeOf } from "@tools/core/read";
import { readChunks, readingCost } from "../chunks.ts";
import { type Rendition, renderWhole } from "../references/rendition.ts";
import { NameSearch } from "./mentions.ts";

/** A file as it is, or as it would be written. */
export type Content = string | Rendition;

const fileOf = (content: Content): string => (typeof content === "string" ? content : content.file);

/** Finds which of the paths in its settings a file names. */
export const mentionJob: Job<Content, string[], readonly string[]> = {
  name: "mentions",
  cost: (content) => readingCost(sizeOf(fileOf(content))),
  file: fileOf,
  start(paths) {
    const search = new NameSearch(paths);
    return (content) => search.inBytes(typeof content === "string" ? readChunks(content) : [renderWhole(content)]);
  },
};
