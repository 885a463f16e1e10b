import { type CspHash, cspDigest } from "@tools/core/html/csp";
import { ENTITIES } from "./escapes.ts";
import type { Escapes, Excerpt } from "./excerpt.ts";
import type { Block } from "./scan-result.ts";

const CDATA_MARKS: Escapes = [/<!\[CDATA\[|\]\]>/g, () => ""];

/** The code in an inline block, given the block as written. */
export function codeOf(written: Excerpt, { escaped }: Block): Excerpt {
  return escaped ? written.decode(written.text.includes("<![CDATA[") ? CDATA_MARKS : ENTITIES) : written;
}

/** Those of a policy's hashes that allow this code. */
export function hashesOf<Hash extends CspHash>(code: Excerpt, hashes: readonly Hash[]): Hash[] {
  const algorithms = new Set(hashes.map(({ algorithm }) => algorithm));
  const digests = [...algorithms].map((algorithm) => cspDigest(algorithm, code.decode().text));
  return hashes.filter(({ digest }) => digests.includes(digest));
}
