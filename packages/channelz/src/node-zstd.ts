import type { Transform } from "node:stream";
import zlib, { type ZlibOptions } from "node:zlib";

export interface ZstdOptions extends ZlibOptions {
  params: Record<number, number>;
  pledgedSrcSize: number;
}

/** What later versions of Node add to zlib. The types that we build with are those of Node 20. */
interface Zstd {
  zstdCompressSync(bytes: Uint8Array, options: ZstdOptions): Buffer;
  createZstdCompress(options: ZstdOptions): Transform;
  constants: Record<"ZSTD_c_compressionLevel" | "ZSTD_c_windowLog", number>;
}

export const hasZstd = "zstdCompressSync" in zlib;

/** Only for use if `hasZstd`. */
export const zstd = zlib as unknown as Zstd;
