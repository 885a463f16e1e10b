import { readUnchanged } from "@tools/core/chunks";
import { cspDigest } from "@tools/core/html/csp";
import { readWhole } from "@tools/core/read";
import { createXxh3 } from "@tools/core/xxh3";
import { applyEdits, type Edit, inOrder } from "./edits.ts";
import { codeOf } from "./escapes.ts";
import { Excerpt } from "./excerpt.ts";
import type { Kind } from "./kinds.ts";
import type { Layout, Scan } from "./scan-result.ts";
import { viewSource } from "./source.ts";

/** A file's new content, as its source and the edits to it. That is small enough to keep for every file of a site. */
export interface EditedFile extends Pick<Scan, "digest" | "layout" | "policyHashes"> {
  file: string;
  kind: Kind | undefined;
  edits: Edit[];
}

/** Renews the hash of each inline block that the edits change. */
function policyEdits({ file, kind, policyHashes, edits }: EditedFile): Edit[] {
  if (edits.length === 0 || !policyHashes.some(({ block }) => block)) return [];
  const { text, decode } = viewSource(readWhole(file), kind);
  return policyHashes.flatMap(({ start, end, algorithm, digest, block }) => {
    if (!block) return [];
    const code = codeOf(new Excerpt(applyEdits(text, edits, block), decode), block);
    const renewed = cspDigest(algorithm, code.realText());
    return renewed === digest ? [] : { start, end, text: renewed };
  });
}

function inBytes(
  { start, end, text }: Edit,
  { encoding, markLength }: Layout,
): { start: number; end: number; bytes: Buffer } {
  const width = encoding.startsWith("utf-16") ? 2 : 1;
  const bytes = Buffer.from(text, width === 2 ? "utf16le" : "latin1");
  if (encoding === "utf-16be") bytes.swap16();
  return { start: markLength + width * start, end: markLength + width * end, bytes };
}

/** The new content, in pieces as `readChunks` gives them. All but the edits is copied byte for byte. */
export function* editedChunks(edited: EditedFile): Generator<Buffer> {
  const { file, digest, layout } = edited;
  const pending = inOrder([...edited.edits, ...policyEdits(edited)]).map((edit) => inBytes(edit, layout));
  let next = 0;
  /** The offsets in the file of the current chunk, and of the first byte that is still to be copied. */
  let base = 0;
  let copied = 0;
  for (const chunk of readUnchanged(file, createXxh3(), digest)) {
    for (let edit = pending[next]; edit && edit.start <= base + chunk.length; edit = pending[++next]) {
      yield chunk.subarray(copied - base, edit.start - base);
      yield edit.bytes;
      copied = edit.end;
    }
    yield chunk.subarray(copied - base);
    base += chunk.length;
    copied = Math.max(copied, base);
  }
}

export function editedBytes(edited: EditedFile): Buffer {
  return Buffer.concat(Array.from(editedChunks(edited), (chunk) => Buffer.from(chunk)));
}
