import { statSync } from "node:fs";
import { ToolError } from "@tools/core/diagnostics";
import { FileWriter } from "@tools/core/write";
import { readChunks } from "./chunks.ts";

export interface Hasher {
  update(bytes: Uint8Array): unknown;
  digest(encoding: "hex"): string;
}

export function changedMeanwhile(file: string): ToolError {
  return new ToolError({ file, cause: "changed during the run", remedy: "Let the build finish, and run again." });
}

/** Copies a file with its mode, unless its bytes no longer give the `digest` that the new name was made from. */
export function copyUnchanged(source: string, destination: string, hasher: Hasher, digest: string): void {
  const writer = new FileWriter(destination);
  try {
    for (const chunk of readChunks(source)) {
      hasher.update(chunk);
      writer.write(chunk);
    }
    if (hasher.digest("hex") !== digest) throw changedMeanwhile(source);
    writer.commit({ mode: statSync(source).mode });
  } finally {
    writer.discard();
  }
}
