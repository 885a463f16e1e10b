// Tells our own old copies, which may be replaced, from archives that another program wrote. Nothing is stored between
// runs, so all the evidence is in the files.
import { statSync } from "node:fs";
import { crc32, gzipSync } from "node:zlib";
import { hasForeignHeader } from "@tools/core/archives";
import { isExpected } from "@tools/core/diagnostics";
import { type Chunks, type Content, collect, matches, type OpenFile, openFile } from "./content.ts";
import { decodeWithZlib, gzipTrailer } from "./decode.ts";
import { encoderFor, IN_MEMORY_LIMIT } from "./encode.ts";
import { copyPath, type Format } from "./formats.ts";
import type { Settings } from "./options.ts";
import { BROWSER_WINDOW_BITS, brotliWindowBits, brotliWindowBitsFor, zstdWindow } from "./window.ts";

/** Deflate shrinks nothing by more than this factor. */
const BEST_GZIP_RATIO = 1032;
/** Encoders differ by a few bytes, so a saving smaller than this does not prove that ours made one. */
const GZIP_MARGIN = 16;

/** What the `.br` and the `.gz` of one source say about each other. */
interface Evidence {
  /** The `.br` has another window than we give content of its size. Node's default is 22 bits, whatever the size. */
  hasForeignWindow: boolean;
  /** The `.gz` holds the same content as the `.br`. We write the two together. */
  isPair: boolean;
  /** We would have written a `.gz` for the content of the `.br`. */
  gainsFromGzip: boolean;
}

function openIfFile(path: string): OpenFile | undefined {
  return statSync(path, { throwIfNoEntry: false })?.isFile() ? openFile(path) : undefined;
}

/** Ends after the chunk that passes `limit`, since a small file can decode to terabytes. */
async function* upTo(limit: number, chunks: Chunks): AsyncGenerator<Uint8Array> {
  let size = 0;
  for await (const chunk of chunks) {
    yield chunk;
    size += chunk.length;
    if (size > limit) return;
  }
}

/** Gives nothing if a decoder fails. A file that cannot be read is still an error. */
async function unlessCorrupt<T>(decoding: Promise<T>): Promise<T | undefined> {
  try {
    return await decoding;
  } catch (error) {
    if (isExpected(error)) throw error;
    return undefined;
  }
}

async function gatherEvidence(br: Content, gz: Content | undefined): Promise<Evidence> {
  const limit = Math.max(2 ** BROWSER_WINDOW_BITS.br, BEST_GZIP_RATIO * (gz?.size ?? 0));
  let size = 0;
  let crc = 0;
  let gainsFromGzip = false;
  for await (const chunk of upTo(limit, decodeWithZlib(br, "br"))) {
    if (size === 0) gainsFromGzip = gzipSync(chunk, { level: 1 }).length + GZIP_MARGIN < chunk.length;
    size += chunk.length;
    crc = crc32(chunk, crc);
  }
  const trailer = gz && gzipTrailer(gz);
  return {
    hasForeignWindow: brotliWindowBits(br) !== brotliWindowBitsFor(size),
    isPair: trailer?.crc === crc && trailer.size === size % 2 ** 32,
    gainsFromGzip,
  };
}

/** libdeflate-gzip, Go and Java write the same header as we do. So compress the content again, and compare the bytes. */
async function isOurLoneGzip(gz: Content, { noBr }: Settings): Promise<boolean> {
  const content = await unlessCorrupt(collect(upTo(IN_MEMORY_LIMIT, decodeWithZlib(gz, "gz"))));
  if (!content) return true;
  if (content.size > IN_MEMORY_LIMIT) return noBr;
  for (const fast of [true, false]) {
    if (await matches(encoderFor("gz", content.size, fast).encode(content), gz)) return true;
  }
  return false;
}

/**
 * Whether another program wrote the copy of `source` in this format. A corrupt copy is ours, unless its header says
 * otherwise.
 */
export async function isForeign(source: string, format: Format, settings: Settings): Promise<boolean> {
  if (hasForeignHeader(copyPath(source, format))) return true;
  if (format === "zst") {
    using zst = openFile(copyPath(source, format));
    return zstdWindow(zst) > 2 ** BROWSER_WINDOW_BITS.zst;
  }
  using br = openIfFile(copyPath(source, "br"));
  using gz = openIfFile(copyPath(source, "gz"));
  const evidence = br && (await unlessCorrupt(gatherEvidence(br, gz)));
  const isOurGzip = async (file: Content): Promise<boolean> => {
    if (hasForeignHeader(copyPath(source, "gz"))) return false;
    return (evidence?.isPair && !evidence.hasForeignWindow) || isOurLoneGzip(file, settings);
  };
  if (format === "gz") return gz !== undefined && !(await isOurGzip(gz));

  if (!evidence) return false;
  if (evidence.hasForeignWindow) return true;
  if (gz && evidence.isPair) return !(await isOurGzip(gz));
  // What is left is a `.br` without its `.gz`, and `brotli -k` writes the very bytes that we do. Beside a source, it is
  // ours only if something explains the missing `.gz`. An orphan goes only with --clean, and needs no such proof.
  if (!statSync(source, { throwIfNoEntry: false }) || settings.noGz || !evidence.gainsFromGzip) return false;
  const gzipPlaceIsTaken = gz !== undefined && !(await isOurGzip(gz));
  return !gzipPlaceIsTaken;
}
