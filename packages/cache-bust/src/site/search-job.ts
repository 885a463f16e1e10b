import { readChunks } from "@tools/core/chunks";
import type { Job } from "@tools/core/job";
import { sizeOf } from "@tools/core/read";
import { readingCost } from "../reading-cost.ts";
import { type EditedFile, editedBytes } from "../references/edited-file.ts";
import { NameSearch } from "../references/name-search.ts";

/** A file as it is, or as it would be written. */
export type Content = string | EditedFile;

const fileOf = (content: Content): string => (typeof content === "string" ? content : content.file);

/** Finds which file names occur in a file, of the paths in its settings. Gives them folded. */
export const searchJob: Job<Content, string[], readonly string[]> = {
  name: "search",
  cost: (content) => readingCost(sizeOf(fileOf(content))),
  file: fileOf,
  start(paths) {
    const search = new NameSearch(paths);
    return (content) => search.namesIn(typeof content === "string" ? readChunks(content) : [editedBytes(content)]);
  },
};
