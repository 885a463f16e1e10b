import type { Transform } from "node:stream";
import zlib, { type BrotliOptions, type Zlib, type ZlibOptions } from "node:zlib";
import { errorCode, isExpected } from "@tools/core/diagnostics";
import { bytesOf, CHUNK_SIZE, type Chunks, type Content, matches, peek, pipeThrough } from "./content.ts";
import type { Format } from "./formats.ts";
import { BROWSER_WINDOW_BITS, brotliWindowBits, zstdWindow } from "./window.ts";

/** An "unsupported" copy decodes to its source here, but not in a browser. */
export type CopyState = "fresh" | "stale" | "corrupt" | "unsupported";

interface ZlibDecoder {
  atOnce(bytes: Uint8Array, options: ZlibOptions & BrotliOptions): unknown;
  createStream(options: ZlibOptions & BrotliOptions): Transform & Zlib;
  options?: BrotliOptions;
}

const ZLIB_DECODERS: Record<"br" | "gz", ZlibDecoder> = {
  gz: { atOnce: zlib.gunzipSync, createStream: zlib.createGunzip },
  br: {
    atOnce: zlib.brotliDecompressSync,
    createStream: zlib.createBrotliDecompress,
    // Such a copy is no use to a browser, but it is only safe to replace once we know what it holds.
    options: { params: { [zlib.constants.BROTLI_DECODER_PARAM_LARGE_WINDOW]: 1 } },
  },
};

function requireEnd(consumed: number, copy: Content): void {
  if (consumed !== copy.size) throw new Error("The stream does not end where the file does");
}

/** Yields the decoded bytes a little at a time, and throws if the copy is cut short, damaged or followed by more. */
export async function* decodeWithZlib(
  copy: Content,
  format: "br" | "gz",
  expectedSize = Number.POSITIVE_INFINITY,
): AsyncGenerator<Uint8Array> {
  const { atOnce, createStream, options } = ZLIB_DECODERS[format];
  const chunkSize = Math.min(expectedSize + zlib.constants.Z_MIN_CHUNK, CHUNK_SIZE);
  // On the PostgreSQL docs, one call for each small file takes a sixth of the CPU time of a stream.
  if (Math.max(copy.size, expectedSize) <= CHUNK_SIZE) {
    const limited = { ...options, chunkSize, info: true, maxOutputLength: expectedSize + 1 };
    const { buffer, engine } = atOnce(bytesOf(copy), limited) as { buffer: Buffer; engine: Zlib };
    yield buffer;
    requireEnd(engine.bytesWritten, copy);
  } else {
    const engine = createStream({ ...options, chunkSize });
    yield* pipeThrough(copy, engine);
    requireEnd(engine.bytesWritten, copy);
  }
}

async function decode(copy: Content, format: Format, expectedSize: number, independent: boolean): Promise<Chunks> {
  if (format === "zst") return (await import("./decode-zstd.ts")).decodeZstd(copy);
  if (format === "br" && independent) return (await import("./decode-brotli-wasm.ts")).decodeBrotliWasm(copy);
  return decodeWithZlib(copy, format, expectedSize);
}

/** The CRC-32 of the content and the low 32 bits of its size, which end a gzip file (RFC 1952, 2.3). */
export function gzipTrailer(copy: Content): { crc: number; size: number } {
  const trailer = peek(copy, Math.max(copy.size - 8, 0), 8);
  return { crc: trailer.readUInt32LE(0), size: trailer.readUInt32LE(4) };
}

function browsersDecode(copy: Content, format: Format, sourceSize: number): boolean {
  if (format === "br") return brotliWindowBits(copy) !== "large";
  if (format === "zst") return zstdWindow(copy) <= 2 ** BROWSER_WINDOW_BITS.zst;
  // Of several gzip files joined into one, as bgzip writes them, Chromium shows the first. The trailer is the last's.
  return gzipTrailer(copy).size === sourceSize % 2 ** 32;
}

/**
 * Decodes a copy and compares it with its source, stopping at the first difference.
 * With `independent`, Brotli is decoded by another library than the one that encodes it.
 */
export async function checkCopy(
  copy: Content,
  format: Format,
  source: Content,
  independent = false,
): Promise<CopyState> {
  if (copy.size === 0) return "corrupt";
  const isSupported = browsersDecode(copy, format, source.size);
  const chunks = await decode(copy, format, source.size, independent && isSupported);
  try {
    if (!(await matches(chunks, source))) return "stale";
    return isSupported ? "fresh" : "unsupported";
  } catch (error) {
    // A file that cannot be read is an error, and says nothing of the copy.
    if (isExpected(error)) throw error;
    return errorCode(error) === "ERR_BUFFER_TOO_LARGE" ? "stale" : "corrupt";
  }
}
