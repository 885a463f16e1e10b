import { Decompress } from "fzstd";
import { type Content, chunksOf } from "./content.ts";

/** What the zstd tool accepts. fzstd has no limit of its own, and one damaged byte can ask it for gigabytes. */
const LARGEST_WINDOW = 2 ** 27;
const LONGEST_HEADER = 18;

/** The window that the first frame asks for (RFC 8878, 3.1.1.1). */
function windowSize(copy: Content): number {
  const header = Buffer.concat([copy.slice(0, LONGEST_HEADER)], LONGEST_HEADER);
  const flags = header.readUInt8(4);
  const singleSegment = (flags & 0x20) !== 0;
  if (!singleSegment) return 2 ** (10 + (header.readUInt8(5) >> 3));
  // The window is then the content, whose size follows the dictionary id.
  const at = 5 + ((1 << (flags & 3)) >> 1);
  const length = 1 << (flags >> 6);
  return length === 8 ? Number(header.readBigUInt64LE(at)) : header.readUIntLE(at, length);
}

/** fzstd also works on a Node without zstd, which must still tell whether a `.zst` is stale. */
export function* decodeZstd(copy: Content): Generator<Uint8Array> {
  if (windowSize(copy) > LARGEST_WINDOW) throw new Error("The window is too large");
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
