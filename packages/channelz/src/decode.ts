import { createRequire } from "node:module";
import type { Transform } from "node:stream";
import zlib, { type Zlib, type ZlibOptions } from "node:zlib";
import { errorCode, isExpected } from "@tools/core/diagnostics";
import { type Chunks, type Content, chunksOf, matches, PIECE, through, whole } from "./content.ts";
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

let loadedBrotliWasm: typeof import("brotli-wasm") | undefined;

function* withBrotliWasm(copy: Content, { DecompressStream, BrotliStreamResultCode }: typeof import("brotli-wasm")) {
  const stream = new DecompressStream();
  try {
    for (let consumed = 0; ; ) {
      const step = stream.decompress(copy.slice(consumed, 32 * 1024), 128 * 1024);
      const { buf, code, input_offset } = step;
      step.free();
      consumed += input_offset;
      yield buf;
      if (code === BrotliStreamResultCode.ResultSuccess) return requireEnd(consumed, copy);
      if (input_offset === 0 && buf.length === 0) throw new Error("The stream is cut short");
    }
  } finally {
    stream.free();
  }
}

/** fzstd also works on a Node without zstd, which must still tell whether a `.zst` is stale. */
function* withFzstd(copy: Content, { Decompress }: typeof import("fzstd")) {
  const blocks: Uint8Array[] = [];
  const stream = new Decompress((block) => blocks.push(block));
  // Four bytes can stand for a block of 128 KiB, so small steps keep a bomb from filling the memory.
  for (const chunk of chunksOf(copy, 1024)) {
    stream.push(chunk);
    yield* blocks.splice(0);
  }
  stream.push(new Uint8Array(), true);
  yield* blocks;
}

const gunzip = withZlib(zlib.gunzipSync, zlib.createGunzip);
const unbrotli = withZlib(zlib.brotliDecompressSync, zlib.createBrotliDecompress);

async function decoderFor(format: Format, independent: boolean): Promise<Decode> {
  if (format === "gz") return gunzip;
  if (format === "zst") {
    const fzstd = await import("fzstd");
    return (copy) => withFzstd(copy, fzstd);
  }
  if (!independent) return unbrotli;
  // What the package offers to `import` is for browsers.
  loadedBrotliWasm ??= createRequire(import.meta.url)("brotli-wasm") as typeof import("brotli-wasm");
  const brotliWasm = loadedBrotliWasm;
  return (copy) => withBrotliWasm(copy, brotliWasm);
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
