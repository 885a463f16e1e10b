import zlib, { type BrotliOptions } from "node:zlib";
import { devDependencies } from "../package.json";
import { type Chunks, type Content, PIECE, through, whole } from "./content.ts";
import type { Format } from "./formats.ts";
import { type ZstdOptions, zstd } from "./node-zstd.ts";
import { GZIP_SYSTEM_AT, UNKNOWN_SYSTEM } from "./origin.ts";

/** The largest source that is held whole, as libdeflate needs it. That takes up to four times its size in memory. */
export const HOLD_LIMIT = 64 * 1024 * 1024;

/** The size of a codec's output buffers. Most sources are small, and fresh memory is slow to touch. */
function chunkSizeFor({ size }: Content): number {
  return Math.min(Math.ceil(size / 3) + zlib.constants.Z_MIN_CHUNK, PIECE);
}

export interface Encoder {
  /** The library, its version and the level. Equal names and sources give equal bytes. */
  name: string;
  /** Rough speed, for planning. */
  bytesPerMs: number;
  encode(source: Content): Chunks;
}

function brotli(quality: number, bytesPerMs: number): Encoder {
  const { BROTLI_PARAM_QUALITY, BROTLI_PARAM_LGWIN, BROTLI_PARAM_SIZE_HINT } = zlib.constants;
  return {
    name: `brotli${process.versions.brotli}-${quality}`,
    bytesPerMs,
    encode(source) {
      const params = {
        [BROTLI_PARAM_QUALITY]: quality,
        // A window of 10 to 24 bits reaches back 16 bytes less than its size (RFC 7932, 9.1).
        [BROTLI_PARAM_LGWIN]: Math.min(Math.max(Math.ceil(Math.log2(source.size + 16)), 10), 24),
        [BROTLI_PARAM_SIZE_HINT]: Math.min(source.size, 2 ** 30),
      };
      const options: BrotliOptions = { params, chunkSize: chunkSizeFor(source) };
      if (source.size <= PIECE) return [zlib.brotliCompressSync(whole(source), options)];
      return through(source, zlib.createBrotliCompress(options));
    },
  };
}

const libdeflate: Encoder = {
  name: `libdeflate${devDependencies.libdeflate}-12`,
  bytesPerMs: 4000,
  async *encode(source) {
    yield (await import("./libdeflate.ts")).gzip(whole(source), 12);
  },
};

function zlibGzip(level: number, bytesPerMs: number): Encoder {
  return {
    name: `zlib${process.versions.zlib}-${level}`,
    bytesPerMs,
    async *encode(source) {
      const options = { level, chunkSize: chunkSizeFor(source) };
      const chunks =
        source.size <= PIECE ? [zlib.gzipSync(whole(source), options)] : through(source, zlib.createGzip(options));
      let first = true;
      for await (const chunk of chunks) {
        // zlib names the system that it runs on. As in libdeflate, the header should be the same everywhere.
        if (first) chunk[GZIP_SYSTEM_AT] = UNKNOWN_SYSTEM;
        first = false;
        yield chunk;
      }
    },
  };
}

function zstandard(level: number, bytesPerMs: number): Encoder {
  return {
    name: `zstd${process.versions.zstd}-${level}`,
    bytesPerMs,
    encode(source) {
      const { ZSTD_c_compressionLevel, ZSTD_c_windowLog } = zstd.constants;
      // Browsers refuse a window over 8 MiB (RFC 9659). zstd narrows it to the pledged size.
      const params = { [ZSTD_c_compressionLevel]: level, [ZSTD_c_windowLog]: 23 };
      const options: ZstdOptions = { params, chunkSize: chunkSizeFor(source), pledgedSrcSize: source.size };
      if (source.size <= PIECE) return [zstd.zstdCompressSync(whole(source), options)];
      return through(source, zstd.createZstdCompress(options));
    },
  };
}

const BEST = { br: brotli(11, 900), gz: libdeflate, zst: zstandard(19, 3000) };
const FAST = { br: brotli(4, 60_000), gz: zlibGzip(4, 60_000), zst: zstandard(3, 200_000) };
const BEST_STREAMED_GZIP = zlibGzip(9, 15_000);

export function encoderFor(format: Format, size: number, fast: boolean): Encoder {
  if (fast) return FAST[format];
  return format === "gz" && size > HOLD_LIMIT ? BEST_STREAMED_GZIP : BEST[format];
}
