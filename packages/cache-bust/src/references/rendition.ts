import { cspDigest } from "@tools/core/html/csp";
import { readWhole } from "@tools/core/read";
import { readChunks } from "../chunks.ts";
import { changedMeanwhile } from "../copy.ts";
import { fingerprintOf } from "../fingerprint.ts";
import { codeOf } from "./blocks.ts";
import { applyEdits, type Edit } from "./edits.ts";
import { Excerpt } from "./excerpt.ts";
import type { Kind, Scan } from "./scan-result.ts";
import { viewSource } from "./source.ts";

/** A recipe for a file's new content, which is small enough to keep for every file and to hand to any thread. */
export interface Rendition extends Pick<Scan, "fingerprint" | "policyHashes"> {
  file: string;
  kind: Kind | undefined;
  edits: Edit[];
}

/** Applies the edits, and renews the hash of each inline block that they change. */
export function renderEdited({ file, kind, fingerprint, policyHashes, edits }: Rendition): Buffer {
  const bytes = readWhole(file);
  if (fingerprintOf([bytes]) !== fingerprint) throw changedMeanwhile(file);
  const { text, decode, toBytes } = viewSource(bytes, kind);
  const policyEdits = policyHashes.flatMap(({ start, end, algorithm, digest, block }) => {
    if (!block) return [];
    const code = codeOf(new Excerpt(applyEdits(text, edits, block), decode), block);
    const renewed = cspDigest(algorithm, code.decode().text);
    return renewed === digest ? [] : { start, end, text: renewed };
  });
  return toBytes(applyEdits(text, [...edits, ...policyEdits]));
}

/** The content in pieces, so that a file with no edits can be of any size. */
export function render(rendition: Rendition): Iterable<Buffer> {
  return rendition.edits.length === 0 ? readChunks(rendition.file) : [renderEdited(rendition)];
}
