import { ToolError } from "@tools/core/diagnostics";
import type { View } from "@tools/core/html/view";
import { Scratch } from "@tools/core/scratch";

/** Control characters, of which text never holds them all. One marks the places that are left out. */
const GAPS = [1, 2, 3, 4, 5, 6, 7, 8];

export function notHtml(): ToolError {
  return new ToolError({ cause: "binary data, not HTML", remedy: "Rename it, or leave it out with --exclude." });
}

const scratch = new Scratch();

/**
 * The edits of a page, marked on a copy of it, in any order and by the offsets of its view. Nothing can be put in that
 * is longer than what it replaces, which is why no page grows.
 */
export class Edits {
  /** What a rule could not do, by offset. */
  readonly warnings: { at: number; cause: string }[] = [];
  /** Whether a script or style was rewritten, so that the page's styles must be matched again. */
  changedCode = false;
  /** The offsets of the spaces that stay only to part words in `textContent`. They are at the edge of a line. */
  readonly unseenSpaces = new Set<number>();
  /** The offsets, in order, at which a run of whitespace was left as a line break. It may have been removed since. */
  readonly lineBreaks: number[] = [];
  readonly #view: View;
  readonly #bytes: Buffer;
  /** One for each character of the view. */
  readonly #units: Uint8Array | Uint16Array;
  readonly #gap: number;

  constructor(view: View) {
    const { text, encoding } = view;
    const gap = GAPS.find((code) => !text.includes(String.fromCharCode(code)));
    if (gap === undefined) throw notHtml();
    const isWide = encoding.startsWith("utf-16");
    const mark = isWide ? Buffer.alloc(0) : view.toBytes("");
    const bytes = scratch.borrow(mark.length + text.length * (isWide ? 2 : 1));
    bytes.write(text, mark.copy(bytes), isWide ? "utf16le" : "latin1");
    this.#view = view;
    this.#gap = gap;
    this.#bytes = bytes;
    this.#units = isWide ? new Uint16Array(bytes.buffer, 0, text.length) : bytes.subarray(mark.length);
  }

  remove(start: number, end: number): void {
    // Most spans are a few characters long, too short to repay a call of `fill`.
    for (let at = start; at < end; at++) this.#units[at] = this.#gap;
  }

  isRemoved(at: number): boolean {
    return this.#units[at] === this.#gap;
  }

  /** The character that stands at an offset after the edits so far. */
  get(at: number): number {
    return this.#units[at] as number;
  }

  set(at: number, code: number): void {
    this.#units[at] = code;
  }

  /** Does nothing unless `text` is shorter than the span. Returns whether it is. */
  shorten(start: number, end: number, text: string): boolean {
    if (text.length >= end - start) return false;
    for (let at = 0; at < text.length; at++) this.#units[start + at] = text.charCodeAt(at);
    this.remove(start + text.length, end);
    return true;
  }

  /** The edited file, which the next page's edits overwrite. No edit can be marked or read after this. */
  emit(): Buffer {
    const units = this.#units;
    if (units instanceof Uint16Array) {
      return this.#view.toBytes(Buffer.from(units.filter((unit) => unit !== this.#gap).buffer).toString("utf16le"));
    }
    return this.#bytes.subarray(0, this.#bytes.length - (units.length - closeGaps(units, this.#gap)));
  }
}

/** Writes a byte at `length`, and returns the new length, which is the same after a gap. A branch would be mispredicted. */
function append(bytes: Uint8Array, length: number, byte: number, gap: number): number {
  bytes[length] = byte;
  return (length + (-(byte ^ gap) >>> 31)) | 0;
}

/** Moves the bytes that are not gaps to the front, and returns their count. Reading four at once halves the time. */
function closeGaps(bytes: Uint8Array, gap: number): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const count = bytes.length;
  let length = 0;
  let at = 0;
  for (; at < count % 4; at++) length = append(bytes, length, view.getUint8(at), gap);
  for (; at < count; at += 4) {
    const four = view.getInt32(at, true);
    length = append(bytes, length, four & 0xff, gap);
    length = append(bytes, length, (four >>> 8) & 0xff, gap);
    length = append(bytes, length, (four >>> 16) & 0xff, gap);
    length = append(bytes, length, four >>> 24, gap);
  }
  return length;
}
