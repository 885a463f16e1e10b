import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

type NativePackage = typeof import("@napi-rs/blake-hash");

interface Hasher {
  update(input: Buffer | string): unknown;
  digest(encoding: "hex"): string;
}

/** Starts a hash. The one started before must not be used again. */
export type Blake3 = () => Hasher;

/**
 * On Linux the package chooses between glibc and musl by making a whole `process.report`, which costs each thread 3 ms.
 * Where glibc is plain to see, this loads the binary that the package would.
 */
export function loadGlibcBinary(): NativePackage | undefined {
  try {
    if (process.platform !== "linux" || !readFileSync("/usr/bin/ldd").includes("GNU C Library")) return undefined;
    const wrapper = createRequire(import.meta.url).resolve("@napi-rs/blake-hash");
    return createRequire(wrapper)(`@napi-rs/blake-hash-linux-${process.arch}-gnu`);
  } catch {
    return undefined;
  }
}

export async function loadNative(): Promise<Blake3> {
  const hasher = new (loadGlibcBinary() ?? (await import("@napi-rs/blake-hash"))).Blake3Hasher();
  return () => {
    hasher.reset();
    return hasher;
  };
}

export async function loadWasm(): Promise<Blake3> {
  return (await import("blake3-wasm")).createHash;
}

let loading: Promise<Blake3> | undefined;

/** The native package is several times quicker, but optional, and not built for every system. */
export function loadBlake3(): Promise<Blake3> {
  loading ??= loadNative().catch(loadWasm);
  return loading;
}

export function hashOf(blake3: Blake3, input: Buffer | string): string {
  const hasher = blake3();
  hasher.update(input);
  return hasher.digest("hex");
}
