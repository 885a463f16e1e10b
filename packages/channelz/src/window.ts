// A window is how far back compressed data may refer, and so how much memory its decoder needs.
import { type Content, peek } from "./content.ts";

/** The most that browsers accept, in bits: 16 MiB for Brotli (RFC 7932, 9.1) and 8 MiB for zstd (RFC 9659). */
export const BROWSER_WINDOW_BITS = { br: 24, zst: 23 } as const;

/** The smallest Brotli window for a source. A window reaches back 16 bytes less than its size. */
export function brotliWindowBitsFor(size: number): number {
  return Math.min(Math.max(Math.ceil(Math.log2(size + 16)), 10), BROWSER_WINDOW_BITS.br);
}

/** The window that the first byte of a Brotli stream declares. "large" is the format of `brotli --large_window`. */
export function brotliWindowBits(copy: Content): number | "large" {
  const byte = peek(copy, 0, 1).readUInt8();
  const [first, second] = [(byte >> 1) & 7, (byte >> 4) & 7];
  if ((byte & 1) === 0) return 16;
  if (first !== 0) return 17 + first;
  if (second === 1) return "large";
  return second === 0 ? 17 : 8 + second;
}

// RFC 8878, 3.1
const ZSTD_MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a50;
const LONGEST_FRAME_HEADER = 18;
const RUN_LENGTH_BLOCK = 1;

function parseFrameHeader(header: Buffer): { window: number; length: number; hasChecksum: boolean } {
  const flags = header.readUInt8(4);
  const hasChecksum = (flags & 0x04) !== 0;
  const dictionaryIdLength = (1 << (flags & 3)) >> 1;
  const sizeLength = 1 << (flags >> 6);
  const isSingleSegment = (flags & 0x20) !== 0;
  if (isSingleSegment) {
    // The window is the whole content.
    const at = 5 + dictionaryIdLength;
    const size = sizeLength === 8 ? Number(header.readBigUInt64LE(at)) : header.readUIntLE(at, sizeLength);
    return { window: size, length: at + sizeLength, hasChecksum };
  }
  const descriptor = header.readUInt8(5);
  const window = 2 ** (10 + (descriptor >> 3)) * (1 + (descriptor & 7) / 8);
  return { window, length: 6 + dictionaryIdLength + (sizeLength === 1 ? 0 : sizeLength), hasChecksum };
}

function endOfBlocks(copy: Content, start: number): number {
  let at = start;
  for (let isLast = false; !isLast && at < copy.size; ) {
    const header = peek(copy, at, 3).readUIntLE(0, 3);
    isLast = (header & 1) !== 0;
    at += 3 + (((header >> 1) & 3) === RUN_LENGTH_BLOCK ? 1 : header >> 3);
  }
  return at;
}

/** The largest window, in bytes, that any frame of a zstd file asks for. */
export function zstdWindow(copy: Content): number {
  let largest = 0;
  for (let at = 0; at < copy.size; ) {
    const header = peek(copy, at, LONGEST_FRAME_HEADER);
    const magic = header.readUInt32LE();
    if (magic >>> 4 === SKIPPABLE_MAGIC >>> 4) at += 8 + header.readUInt32LE(4);
    else if (magic === ZSTD_MAGIC) {
      const { window, length, hasChecksum } = parseFrameHeader(header);
      largest = Math.max(largest, window);
      at = endOfBlocks(copy, at + length) + (hasChecksum ? 4 : 0);
    } else break;
  }
  return largest;
}
