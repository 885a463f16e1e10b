import { createHash } from "node:crypto";
import { readChunks } from "@tools/core/chunks";
import type { Job } from "@tools/core/job";
import { sizeOf } from "@tools/core/read";
import { readingCost } from "./reading-cost.ts";

type Encoding = "hex" | "base64";

/** One digest for each algorithm, from a single pass over the bytes. */
export function digestsOf(chunks: Iterable<Uint8Array>, algorithms: readonly string[], encoding: Encoding): string[] {
  const hashes = algorithms.map((algorithm) => createHash(algorithm));
  for (const chunk of chunks) for (const hash of hashes) hash.update(chunk);
  return hashes.map((hash) => hash.digest(encoding));
}

export const digestJob: Job<string, string[], { algorithms: readonly string[]; encoding: Encoding }> = {
  name: "digest",
  cost: (path) => readingCost(sizeOf(path)),
  file: (path) => path,
  start:
    ({ algorithms, encoding }) =>
    (path) =>
      digestsOf(readChunks(path), algorithms, encoding),
};
