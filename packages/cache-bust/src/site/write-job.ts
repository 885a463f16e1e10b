import { statSync } from "node:fs";
import type { Job } from "@tools/core/job";
import { sizeOf } from "@tools/core/read";
import { readingCost, writeChunks } from "../chunks.ts";
import { type Rendition, render } from "../references/rendition.ts";

export interface Write {
  rendition: Rendition;
  destination: string;
  /** Links that lead to the destination. */
  aliases?: string[];
}

export const writeJob: Job<Write, void, undefined> = {
  name: "write",
  cost: ({ rendition }) => 3 * readingCost(sizeOf(rendition.file)),
  file: ({ rendition }) => rendition.file,
  start:
    () =>
    ({ rendition, destination, aliases }) =>
      writeChunks(destination, render(rendition), { aliases, mode: statSync(rendition.file).mode }),
};
