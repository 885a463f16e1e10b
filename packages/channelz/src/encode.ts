import zlib, { type BrotliOptions } from "node:zlib";
import { devDependencies } from "../package.json";
import { bytesOf, CHUNK_SIZE, type Chunks, type Content, pipeThrough } from "./content.ts";
import type { Format } from "./formats.ts";
import { type ZstdOptions, zstd } from "./node-zstd.ts";
import { BROWSER_WINDOW_BITS, brotliWindowBitsFor } from "./window.ts";

// RFC 1952, 2.3
const GZIP_SYSTEM_AT = 9;
const UNKNOWN_SYSTEM = 255;

/** The largest source that is read into memory at once, as libdeflate needs. That takes up to four times its size. */
export const IN_MEMORY_LIMIT = 64 * 1024 * 1024;

/** The size of a codec's output buffers. Most sources are small, and fresh memory is slow to touch. */
function chunkSizeFor({ size }: Content): number {
  return Math.min(Math.ceil(size / 3) + zlib.constants.Z_MIN_CHUNK, CHUNK_SIZE);
}

export interface Encoder {
  /** The library, its version and the level. Equal names and sources give equal bytes. */
  name: string;
  /** Rough speed, for planning. */
  bytesPerMs: number;
  /**
   * Small sources are compressed `atOnce` by default, and large ones streamed. With --fast on the PostgreSQL docs, that
   * takes 0.36 of the CPU time of streaming them all.
   */
  encode(source: Content, atOnce?: boolean): Chunks;
}

function brotli(quality: number, bytesPerMs: number): Encoder {
  const { BROTLI_PARAM_QUALITY, BROTLI_PARAM_LGWIN, BROTLI_PARAM_SIZE_HINT } = zlib.constants;
  return {
    name: `brotli${process.versions.brotli}-${quality}`,
    bytesPerMs,
    encode(source, atOnce = source.size <= CHUNK_SIZE) {
      const params = {
        [BROTLI_PARAM_QUALITY]: quality,
        [BROTLI_PARAM_LGWIN]: brotliWindowBitsFor(source.size),
        [BROTLI_PARAM_SIZE_HINT]: Math.min(source.size, 2 ** 30),
      };
      const options: BrotliOptions = { params, chunkSize: chunkSizeFor(source) };
      if (atOnce) return [zlib.brotliCompressSync(bytesOf(source), options)];
      return pipeThrough(source, zlib.createBrotliCompress(options));
    },
  };
}

const libdeflate: Encoder = {
  name: `libdeflate${devDependencies.libdeflate}-12`,
  bytesPerMs: 4000,
  async *encode(source) {
    yield (await import("./libdeflate.ts")).gzip(bytesOf(source), 12);
  },
};

function zlibGzip(level: number, bytesPerMs: number): Encoder {
  return {
    name: `zlib${process.versions.zlib}-${level}`,
    bytesPerMs,
    async *encode(source, atOnce = source.size <= CHUNK_SIZE) {
      const options = { level, chunkSize: chunkSizeFor(source) };
      const chunks = atOnce ? [zlib.gzipSync(bytesOf(source), options)] : pipeThrough(source, zlib.createGzip(options));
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
    encode(source, atOnce = source.size <= CHUNK_SIZE) {
      const { ZSTD_c_compressionLevel, ZSTD_c_windowLog } = zstd.constants;
      // zstd narrows the window to the pledged size.
      const params = { [ZSTD_c_compressionLevel]: level, [ZSTD_c_windowLog]: BROWSER_WINDOW_BITS.zst };
      const options: ZstdOptions = { params, chunkSize: chunkSizeFor(source), pledgedSrcSize: source.size };
      if (atOnce) return [zstd.zstdCompressSync(bytesOf(source), options)];
      return pipeThrough(source, zstd.createZstdCompress(options));
    },
  };
}

const BEST = { br: brotli(11, 900), gz: libdeflate, zst: zstandard(19, 3000) };
const FAST = { br: brotli(4, 60_000), gz: zlibGzip(4, 60_000), zst: zstandard(3, 200_000) };
const BEST_STREAMED_GZIP = zlibGzip(9, 15_000);

export function encoderFor(format: Format, size: number, fast: boolean): Encoder {
  if (fast) return FAST[format];
  return format === "gz" && size > IN_MEMORY_LIMIT ? BEST_STREAMED_GZIP : BEST[format];
}
