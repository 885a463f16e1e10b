import { isUtf8 } from "node:buffer";
import { decodeAs, detectUtf16 } from "../text.ts";

/**
 * A file's bytes as a string that can be parsed, sliced and spliced, and turned back without loss, in any encoding.
 * An ASCII character of the text is itself, and nothing else looks like one. Other characters are opaque, so avoid
 * `\s`, `trim` and `toLowerCase`, which would take some of them for spaces or letters.
 */
export interface View {
  /** Without the byte-order mark. */
  text: string;
  /** The name that the Encoding standard gives it, in lower case. */
  encoding: string;
  /** The real text of a slice. */
  decode(slice: string): string;
  /** The file for an edit of `text`, made of its slices and of ASCII. The byte-order mark comes back. */
  toBytes(edited: string): Buffer;
}

/** For each encoding whose later bytes may look like ASCII, a character of several bytes. */
const GB18030 = /[\x81-\xfe](?:[0-9][\x81-\xfe][0-9]|[\x40-\x7e\x80-\xfe])/g;
const MULTI_BYTE: Record<string, RegExp> = {
  shift_jis: /[\x81-\x9f\xe0-\xfc][\x40-\x7e\x80-\xfc]/g,
  big5: /[\x81-\xfe][\x40-\x7e\x80-\xfe]/g,
  "euc-kr": /[\x81-\xfe][A-Za-z\x81-\xfe]/g,
  gbk: GB18030,
  gb18030: GB18030,
  // biome-ignore lint/suspicious/noControlCharactersInRegex: this encoding shifts with ESC
  "iso-2022-jp": /\x1b(?:\$[@B]|\(I)[^\x1b]*|\x1b\([BJ]/g,
};

/** Moves bytes up by 0x100, out of ASCII. Encoding as Latin-1 keeps the low byte, and so undoes it. */
function mask(bytes: string): string {
  let masked = "";
  for (let at = 0; at < bytes.length; at++) masked += String.fromCharCode(0x100 + bytes.charCodeAt(at));
  return masked;
}

function hasUtf8Mark(bytes: Uint8Array): boolean {
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
}

/** The encoding that the bytes themselves show, by a byte-order mark or as UTF-16. It overrules any declaration. */
export function evidentEncoding(bytes: Uint8Array): string | undefined {
  return hasUtf8Mark(bytes) ? "utf-8" : detectUtf16(bytes);
}

/** The encoding that a label such as "latin1" names inside a file, where it cannot be UTF-16. */
export function encodingOfLabel(label: string): string | undefined {
  // Nearly every page says this, and a decoder is slow to make.
  if (/^utf-8$/i.test(label)) return "utf-8";
  try {
    const { encoding } = new TextDecoder(label);
    return encoding.startsWith("utf-16") ? "utf-8" : encoding;
  } catch {
    return undefined;
  }
}

function guessEncoding(bytes: Buffer): string {
  if (!isUtf8(bytes)) return "windows-1252";
  return bytes.includes(0x1b) && (bytes.includes("\x1b$B") || bytes.includes("\x1b$@")) ? "iso-2022-jp" : "utf-8";
}

function viewUtf16(bytes: Buffer, encoding: string): View {
  const ordered = (units: Buffer): Buffer => (encoding === "utf-16be" ? Buffer.from(units).swap16() : units);
  const evenEnd = bytes.length - (bytes.length % 2);
  const whole = ordered(bytes.subarray(0, evenEnd)).toString("utf16le");
  const mark = whole.startsWith("\ufeff") ? "\ufeff" : "";
  return {
    text: whole.slice(mark.length),
    encoding,
    decode: (slice) => slice,
    toBytes: (edited) => Buffer.concat([ordered(Buffer.from(mark + edited, "utf16le")), bytes.subarray(evenEnd)]),
  };
}

/** `declared` is the encoding that the file names or inherits. Without one it is UTF-8 if valid, else windows-1252. */
export function viewBytes(file: Uint8Array, declared?: string): View {
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.length);
  const encoding = evidentEncoding(bytes) ?? declared ?? guessEncoding(bytes);
  if (encoding.startsWith("utf-16")) return viewUtf16(bytes, encoding);
  const mark = hasUtf8Mark(bytes) ? "\xef\xbb\xbf" : "";
  const plain = bytes.toString("latin1", mark.length);
  const multiByte = MULTI_BYTE[encoding];
  return {
    text: multiByte ? plain.replace(multiByte, mask) : plain,
    encoding,
    decode(slice) {
      if (!/[\x80-\uffff]/.test(slice)) return slice;
      const raw = Buffer.from(slice, "latin1");
      return encoding === "utf-8" ? raw.toString() : decodeAs(raw, encoding);
    },
    toBytes: (edited) => Buffer.from(mark + edited, "latin1"),
  };
}

/** Whether the file is not text: its start holds a NUL, or more control characters than a stray few. */
export function isBinary({ text }: View): boolean {
  const start = text.slice(0, 1024);
  // biome-ignore lint/suspicious/noControlCharactersInRegex: the "binary data bytes" of the MIME Sniffing standard
  const controls = start.match(/[\x00-\x08\x0b\x0e-\x1a\x1c-\x1f]/g) ?? [];
  return start.includes("\0") || controls.length > 2 + start.length / 32;
}
