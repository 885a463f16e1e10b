import { openFile } from "./content.ts";
import type { Format } from "./formats.ts";

// RFC 1952, 2.3
const GZIP_MAGIC = 0x1f8b;
const GZIP_FLAGS_AT = 3;
const GZIP_HAS_NAME = 0x08;
const GZIP_TIME_AT = 4;
export const GZIP_SYSTEM_AT = 9;
export const UNKNOWN_SYSTEM = 255;

// RFC 8878, 3.1.1
const ZSTD_MAGIC = 0x28b52ffd;
const ZSTD_FLAGS_AT = 4;
const ZSTD_HAS_CHECKSUM = 0x04;

const HEADER_LENGTH = 10;

function headerOf(path: string): Buffer {
  using file = openFile(path);
  return Buffer.concat([file.slice(0, HEADER_LENGTH)], HEADER_LENGTH);
}

function hasNameOrTime(header: Buffer): boolean {
  return (header.readUInt8(GZIP_FLAGS_AT) & GZIP_HAS_NAME) !== 0 || header.readUInt32LE(GZIP_TIME_AT) !== 0;
}

/** Whether this is a gzip file that records a name or a time, as `gzip FILE` writes it and precompressors do not. */
export function isLabelledGzip(path: string): boolean {
  const header = headerOf(path);
  return header.readUInt16BE() === GZIP_MAGIC && hasNameOrTime(header);
}

/**
 * Whether the header shows that another program wrote the file. This also knows the work of `tar czf`, `… | gzip`
 * and `zstd`, which record no name or time. Brotli has no header to tell by.
 */
export function isForeign(path: string, format: Format): boolean {
  if (format === "br") return false;
  const header = headerOf(path);
  if (format === "zst") {
    return header.readUInt32BE() === ZSTD_MAGIC && (header.readUInt8(ZSTD_FLAGS_AT) & ZSTD_HAS_CHECKSUM) !== 0;
  }
  return header.readUInt16BE() === GZIP_MAGIC && (hasNameOrTime(header) || header[GZIP_SYSTEM_AT] !== UNKNOWN_SYSTEM);
}
