import { type Content, chunksOf } from "./content.ts";

/** Gives 32 hex digits. They only suggest that two contents are equal: the bytes are compared before it counts. */
type Fingerprint = (content: Content) => string;

async function load(): Promise<Fingerprint> {
  try {
    const { xxh3 } = await import("@node-rs/xxhash");
    return (content) => {
      // Only the 64-bit form takes a stream, so each piece seeds the next.
      let hash = 0n;
      for (const chunk of chunksOf(content)) hash = xxh3.xxh128(chunk, BigInt.asUintN(64, hash));
      return hash.toString(16).padStart(32, "0");
    };
  } catch {
    // The package has no binary for this system, or was installed without it.
    const { createHash } = await import("node:crypto");
    return (content) => {
      const hash = createHash("sha256");
      for (const chunk of chunksOf(content)) hash.update(chunk);
      return hash.digest("hex").slice(0, 32);
    };
  }
}

let loading: Promise<Fingerprint> | undefined;

export async function fingerprintOf(content: Content): Promise<string> {
  loading ??= load();
  return (await loading)(content);
}
