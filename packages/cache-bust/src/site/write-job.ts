import { statSync } from "node:fs";
import { writeInBackground } from "@tools/core/chunks";
import type { Job } from "@tools/core/job";
import { sizeOf } from "@tools/core/read";
import { readingCost } from "../reading-cost.ts";
import { type EditedFile, editedChunks } from "../references/edited-file.ts";

export interface Write {
  content: EditedFile;
  destination: string;
  /** Links that lead to the destination. */
  aliases?: string[];
}

export const writeJob: Job<Write, void, undefined> = {
  name: "write",
  cost: ({ content }) => 3 * readingCost(sizeOf(content.file)),
  waitsForDisk: true,
  file: ({ content }) => content.file,
  start:
    () =>
    ({ content, destination, aliases }) =>
      writeInBackground(destination, editedChunks(content), { aliases, like: statSync(content.file) }),
};
