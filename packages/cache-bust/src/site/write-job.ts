import { statSync } from "node:fs";
import type { Job } from "@tools/core/job";
import { sizeOf } from "@tools/core/read";
import { replaceFile } from "@tools/core/write";
import { readingCost } from "../chunks.ts";
import { copyUnchanged } from "../copy.ts";
import { createFingerprint } from "../fingerprint.ts";
import { type Rendition, renderEdited } from "../references/rendition.ts";

export interface Write {
  rendition: Rendition;
  destination: string;
  /** Links that lead to the destination. */
  aliases?: string[];
}

export const writeJob: Job<Write, void, undefined> = {
  name: "write",
  cost: ({ rendition }) => 4 * readingCost(sizeOf(rendition.file)),
  file: ({ rendition }) => rendition.file,
  start:
    () =>
    ({ rendition, destination, aliases }) => {
      const { file, fingerprint, edits } = rendition;
      if (edits.length === 0) copyUnchanged(file, destination, createFingerprint(), fingerprint);
      else replaceFile(destination, renderEdited(rendition), { aliases, mode: statSync(file).mode });
    },
};
