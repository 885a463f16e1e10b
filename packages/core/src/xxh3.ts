// XXH3 is for file names and cache keys, never for integrity. Importing this file loads a native addon, so a tool that
// uses it lists @node-rs/xxhash in its own `dependencies`.
import { xxh3 } from "@node-rs/xxhash";
import type { Hasher } from "./chunks.ts";

/** The number of hex digits in a 64-bit digest. */
export const XXH3_LENGTH = 16;

/** XXH3 with 64 bits, as `xxhsum -H3` prints it. */
export function createXxh3(): Hasher {
  const hash = xxh3.Xxh3.withSeed();
  return {
    update: (bytes) => hash.update(bytes),
    digest: () => hash.digest().toString(16).padStart(XXH3_LENGTH, "0"),
  };
}

/** The 64-bit digest of the chunks, which does not depend on how they are cut. */
export function xxh3Of(chunks: Iterable<Uint8Array>): string {
  const hasher = createXxh3();
  for (const chunk of chunks) hasher.update(chunk);
  return hasher.digest("hex");
}

/**
 * 32 hex digits. For one chunk they are what `xxhsum -H2` prints. The addon cannot stream 128 bits, so each chunk's hash
 * seeds the next: the same bytes give the same digest only if they are cut in the same places.
 */
export function chainedXxh128Of(chunks: Iterable<Uint8Array>): string {
  let hash = 0n;
  for (const chunk of chunks) hash = xxh3.xxh128(chunk, BigInt.asUintN(64, hash));
  return hash.toString(16).padStart(32, "0");
}
