import { xxh3 } from "@node-rs/xxhash";
import type { Hasher } from "./chunks.ts";

/** The hex digits of XXH3's 64 bits. */
export const FINGERPRINT_LENGTH = 16;

export function createFingerprint(): Hasher {
  const hash = xxh3.Xxh3.withSeed();
  return {
    update: (bytes) => hash.update(bytes),
    digest: () => hash.digest().toString(16).padStart(FINGERPRINT_LENGTH, "0"),
  };
}

export function fingerprintOf(chunks: Iterable<Uint8Array>): string {
  const hasher = createFingerprint();
  for (const chunk of chunks) hasher.update(chunk);
  return hasher.digest("hex");
}
