import { type Content, chunksOf } from "./content.ts";

/** Gives 32 hex digits. Equal fingerprints are only a hint: the bytes are compared before a copy is shared. */
type Fingerprint = (content: Content) => string;

async function load(): Promise<Fingerprint> {
  try {
    const { chainedXxh128Of } = await import("@tools/core/xxh3");
    return (content) => chainedXxh128Of(chunksOf(content));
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
