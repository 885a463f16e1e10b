import { isUtf8 } from "node:buffer";

/** UTF-16 by its byte-order mark, or by the zero bytes that its ASCII characters leave on one side. */
export function detectUtf16(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  if (bytes.length % 2 === 1) return undefined;
  const sampled = Math.min(bytes.length, 512);
  let lean = 0;
  for (let i = 0; i < sampled; i += 2) lean += Number(bytes[i + 1] === 0) - Number(bytes[i] === 0);
  if (Math.abs(lean) <= sampled / 8) return undefined;
  return lean > 0 ? "utf-16le" : "utf-16be";
}

/** Decodes bytes in an encoding of the WHATWG standard, and drops a byte-order mark. */
export function decodeAs(bytes: Uint8Array, encoding: string): string {
  // In one piece, some Node versions read windows-1252 as ISO 8859-1, losing € and curly quotes.
  const decoder = new TextDecoder(encoding);
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** Text as people save it: UTF-8 with or without a mark, UTF-16, or else windows-1252. Line ends become LF. */
export function decodeText(bytes: Uint8Array): string {
  const utf16 = detectUtf16(bytes);
  const text =
    utf16 === undefined && isUtf8(bytes) ? new TextDecoder().decode(bytes) : decodeAs(bytes, utf16 ?? "windows-1252");
  return text.replace(/\r\n?/g, "\n");
}
