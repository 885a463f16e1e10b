// `data.csv.gz` is usually a precompressed copy of `data.csv`, which can be made again. But it may be an archive, such as
// the full data set beside a sample, and then it is the only one.
import { closeSync, openSync, readSync, statSync } from "node:fs";
import { errorCode } from "./diagnostics.ts";
import { readWhole } from "./read.ts";

/** Pages, styles and scripts. A differing `app.js.gz` is an old build, whichever program wrote it. */
const CODE_EXTENSION = /\.(x?html?|css|xsl|[cm]?js|htc|map|wasm)$/i;

/** Whether a compressed file beside this one could be an archive. */
export function isDataFile(path: string): boolean {
  return !CODE_EXTENSION.test(path);
}

/**
 * channelz writes no flags, no time, level mark 0 or 2, and 255 for "unknown system" (RFC 1952, 2.3).
 * gzip, pigz, zopfli, tar and zlib all name the system, even with `-n`.
 */
const OUR_GZIP_HEADER = /^1f8b08(00){5}(00|02)ff/;

/** RFC 8878, 3.1. channelz writes the content's size, and no checksum or dictionary. The zstd command adds a checksum. */
function isForeignZstd(header: Buffer): boolean {
  const magic = header.readUInt32LE();
  const flags = header.readUInt8(4);
  const isSkippableFrame = magic >>> 4 === 0x184d2a5;
  return isSkippableFrame || (magic === 0xfd2fb528 && ((flags & 0xe0) === 0 || (flags & 0x07) !== 0));
}

/** Whether the header of a `.gz` or `.zst` file shows that channelz did not write it. A damaged header shows nothing. */
export function hasForeignHeader(path: string): boolean {
  const header = Buffer.alloc(10);
  const fd = openSync(path, "r");
  try {
    if (readSync(fd, header) < header.length) return false;
  } finally {
    closeSync(fd);
  }
  if (path.endsWith(".zst")) return isForeignZstd(header);
  const hex = header.toString("hex");
  return path.endsWith(".gz") && hex.startsWith("1f8b") && !OUR_GZIP_HEADER.test(hex);
}

function holdsOtherContent(copy: string, source: string): boolean {
  const zlib = process.getBuiltinModule("node:zlib");
  const decode = copy.endsWith(".gz") ? zlib.gunzipSync : zlib.brotliDecompressSync;
  const [encoded, content] = [readWhole(copy), readWhole(source)];
  try {
    const params = { [zlib.constants.BROTLI_DECODER_PARAM_LARGE_WINDOW]: 1 };
    return !decode(encoded, { params, maxOutputLength: content.length + 1 }).equals(content);
  } catch (error) {
    // Any other error means that it is corrupt, and holds nothing.
    return errorCode(error) === "ERR_BUFFER_TOO_LARGE";
  }
}

/** Whether `copy` must stay when `source` is removed. Node 20 cannot decode zstd, so there the header decides. */
export function mayBeArchive(copy: string, source: string): boolean {
  try {
    if (!isDataFile(source) || !statSync(copy, { throwIfNoEntry: false })?.isFile()) return false;
    return copy.endsWith(".zst") ? hasForeignHeader(copy) : holdsOtherContent(copy, source);
  } catch {
    // What cannot be read, or is too large to compare, is kept.
    return true;
  }
}
