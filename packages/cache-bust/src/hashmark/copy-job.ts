import { createHash } from "node:crypto";
import { statSync } from "node:fs";
import { readChunks, readUnchanged, writeChunks } from "@tools/core/chunks";
import type { Job } from "@tools/core/job";
import { sizeOf } from "@tools/core/read";
import { digestsOf } from "../digest.ts";
import { readingCost } from "../reading-cost.ts";

export interface Copy {
  source: string;
  destination: string;
  /** In hex, at its full length. */
  digest: string;
}

/** Its setting is the algorithm. */
export const copyJob: Job<Copy, void, string> = {
  name: "copy",
  cost: ({ source }) => 3 * readingCost(sizeOf(source)),
  file: ({ source }) => source,
  start:
    (algorithm) =>
    ({ source, destination, digest }) => {
      const present = statSync(destination, { throwIfNoEntry: false })?.isFile();
      if (present && digestsOf(readChunks(destination), [algorithm], "hex")[0] === digest) return;
      writeChunks(destination, readUnchanged(source, createHash(algorithm), digest), { like: statSync(source) });
    },
};
