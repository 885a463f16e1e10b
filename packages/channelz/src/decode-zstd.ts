import { Decompress } from "fzstd";
import { type Content, chunksOf } from "./content.ts";
import { zstdWindow } from "./window.ts";

/** What the zstd tool accepts. fzstd has no limit of its own, and one damaged byte can ask it for gigabytes. */
const LARGEST_WINDOW = 2 ** 27;

/** fzstd also works on a Node without zstd, which must still tell whether a `.zst` is stale. */
export function* decodeZstd(copy: Content): Generator<Uint8Array> {
  if (zstdWindow(copy) > LARGEST_WINDOW) throw new Error("The window is too large");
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
