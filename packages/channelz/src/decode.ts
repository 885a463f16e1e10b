import type { Transform } from "node:stream";
import zlib, { type Zlib, type ZlibOptions } from "node:zlib";
import { errorCode, isExpected } from "@tools/core/diagnostics";
import { type Chunks, type Content, matches, PIECE, through, whole } from "./content.ts";
import type { Format } from "./formats.ts";

export type Verdict = "fresh" | "stale" | "corrupt";

/** Yields the decoded bytes a little at a time, and throws if the copy is cut short, damaged or followed by more. */
type Decode = (copy: Content, expectedSize: number) => Chunks;

function requireEnd(consumed: number, copy: Content): void {
  if (consumed !== copy.size) throw new Error("The stream does not end where the file does");
}

function withZlib(
  atOnce: (bytes: Uint8Array, options: ZlibOptions) => unknown,
  createStream: (options: ZlibOptions) => Transform & Zlib,
): Decode {
  return async function* (copy, expectedSize) {
    const chunkSize = Math.min(expectedSize + zlib.constants.Z_MIN_CHUNK, PIECE);
    if (Math.max(copy.size, expectedSize) <= PIECE) {
      const options = { chunkSize, info: true, maxOutputLength: expectedSize + 1 };
      const { buffer, engine } = atOnce(whole(copy), options) as { buffer: Buffer; engine: Zlib };
      yield buffer;
      requireEnd(engine.bytesWritten, copy);
    } else {
      const engine = createStream({ chunkSize });
      yield* through(copy, engine);
      requireEnd(engine.bytesWritten, copy);
    }
  };
}

const gunzip = withZlib(zlib.gunzipSync, zlib.createGunzip);
const unbrotli = withZlib(zlib.brotliDecompressSync, zlib.createBrotliDecompress);

async function decoderFor(format: Format, independent: boolean): Promise<Decode> {
  if (format === "gz") return gunzip;
  if (format === "zst") return (await import("./decode-zstd.ts")).decodeZstd;
  return independent ? (await import("./decode-brotli-wasm.ts")).decodeBrotliWasm : unbrotli;
}

/** Decodes a copy, no further than its source's size. `independent` keeps Brotli's encoder from vouching for itself. */
export async function judge(copy: Content, format: Format, source: Content, independent = false): Promise<Verdict> {
  const decode = await decoderFor(format, independent);
  if (copy.size === 0) return "corrupt";
  try {
    return (await matches(decode(copy, source.size), source)) ? "fresh" : "stale";
  } catch (error) {
    // A file that cannot be read has not been judged.
    if (isExpected(error)) throw error;
    return errorCode(error) === "ERR_BUFFER_TOO_LARGE" ? "stale" : "corrupt";
  }
}
