import { posix } from "node:path";
import { detectUtf16 } from "@tools/core/text";
import { addTo } from "../groups.ts";
import { CSS_ESCAPES, ENTITIES, JS_ESCAPES, PERCENT_ESCAPES } from "./escapes.ts";
import type { Escapes } from "./excerpt.ts";

/** The layers to undo, outermost first. A feed holds escaped HTML, and a backslash means one thing in each language. */
const READINGS: Escapes[][] = [
  [ENTITIES, ENTITIES, JS_ESCAPES, JS_ESCAPES, PERCENT_ESCAPES, PERCENT_ESCAPES],
  [ENTITIES, CSS_ESCAPES, PERCENT_ESCAPES],
];

/** A name is not part of a longer one: `it.js` is in neither `audit.js` nor `it.json` nor `it.js.map`. */
const RUNS_ON_BEFORE = /[a-z\d_.-]/;
const ENDS_HERE = String.raw`(?!\w|[.-](?!(?:br|gz|zst)\b)\w)`;

/** Longer than any file name with every character escaped. */
const OVERLAP = 4096;
/** The bytes searched at a time. A much longer string gets fresh memory from the system, which costs more than the search. */
const SLICE = 96 * 1024;
/** How many characters before a name are read for its folders. */
const FOLDERS_LENGTH = 200;

/** How to find the parts of a text that may hold an escaped name. Both patterns are sticky. */
interface EscapeSyntax {
  /** An escape that could be part of a name. */
  inName: RegExp;
  /** From there, the stretch that the name would lie in. Group 1 is its part before the escape. */
  stretch: RegExp;
}

const IN_ANY_NAME: EscapeSyntax = { inName: /./y, stretch: /(?<=([^\n]*))[^\n]*/y };
const IN_PLAIN_NAME: EscapeSyntax = {
  // Leaves out the commonest escapes in pages, none of which stands for a character of such a name.
  inName: /\\|%[\da-f]{2}|&(?!quot;|[lg]t;|#39;|#x27;)/iy,
  // With one more character, which a backslash may escape.
  stretch: /(?<=([\w .@~+&#;%\\{}/-]*))[\w .@~+&#;%\\{}/-]*[^\n]?/y,
};

type Decode = (chunk: Buffer) => string;

/** One stray NUL does not make a script binary. Compressed data and media are full of control characters. */
function isBinary(start: Buffer): boolean {
  const sample = start.subarray(0, 1024);
  return (
    sample.includes(0) && sample.filter((byte) => byte < 9 || (byte > 13 && byte < 27)).length > sample.length / 32
  );
}

/** Nothing for a binary file. `asciiOnly` tells that other characters do not matter. */
function decoderFor(start: Buffer, asciiOnly: boolean): Decode | undefined {
  const utf16 = detectUtf16(start);
  if (!utf16 && isBinary(start)) return undefined;
  if (!utf16 && asciiOnly) return (chunk) => chunk.toString("latin1");
  const decoder = new TextDecoder(utf16);
  return (chunk) => decoder.decode(chunk, { stream: true });
}

/** The stretches of a text that have escapes, one a line. `indexOf` gets to them far sooner than a pattern does. */
function escapedParts(text: string, { inName, stretch }: EscapeSyntax): string {
  const parts = new Map<number, string>();
  for (const mark of "&%\\") {
    for (let at = text.indexOf(mark); at !== -1; at = text.indexOf(mark, at + 1)) {
      inName.lastIndex = at;
      if (!inName.test(text)) continue;
      stretch.lastIndex = at;
      const [after = "", before = ""] = stretch.exec(text) ?? [];
      parts.set(at - before.length, before + after);
      at += after.length - 1;
    }
  }
  // The space keeps a final backslash from joining two lines.
  return [...parts.values()].join(" \n");
}

/** Evens out what servers and file systems may treat as equal. */
export function fold(text: string): string {
  return text.normalize().toLowerCase().replaceAll("+", " ");
}

/** The folders that a text ends in, back to any `.`, `..` or `//`: "/img/" for 'src = "../img/'. */
function foldersAtEnd(text: string): string {
  if (!text.endsWith("/")) return "";
  let start = text.length;
  while (start > 0 && /[\w.@~/-]/.test(text.charAt(start - 1))) start--;
  return text.slice(start).replace(/^(?:.*\/)?\.{0,2}\/(?<!^\/)/, "/");
}

/** The version at the end of a name: the "1.63.0" of "settings1.63.0.js". */
const VERSION = /[-_]?\d{1,9}(?:\.\d{1,9}){1,3}(?=\.[a-z]+$)/;

/** Takes the name that was found, and the text before it. Both are folded. */
type OnName = (name: string, before: string) => void;

/** Searches text for the file names of some paths, plain or escaped. When in doubt, it finds one. */
export class NameSearch {
  readonly #names = new Set<string>();
  /** The names that are not ASCII, by what follows their last such character. */
  readonly #byAsciiTail = new Map<string, string[]>();
  /** The names that end in a version, by what they would be without it. */
  readonly #versioned = new Map<string, string[]>();
  /** Matches where a name may end. */
  readonly #endings: RegExp;
  readonly #lengths: number[];
  /** Whether all names are of ASCII letters, digits and the usual separators. Most escapes then need no decoding. */
  readonly #isPlain: boolean;

  constructor(paths: Iterable<string>) {
    const endings = new Set<string>();
    for (const path of paths) {
      this.#names.add(fold(posix.basename(path)));
      endings.add((posix.extname(path) || posix.basename(path)).replace(/[.*+?^${}()|[\]\\]/g, "\\$&"));
    }
    for (const name of this.#names) {
      const tail = /\P{ASCII}(\p{ASCII}+)$/u.exec(name)?.[1];
      if (tail !== undefined) addTo(this.#byAsciiTail, tail, name);
      if (VERSION.test(name)) addTo(this.#versioned, name.replace(VERSION, ""), name);
    }
    this.#endings = new RegExp(`(?:${[...endings].join("|") || "(?!)"})${ENDS_HERE}`, "gi");
    this.#lengths = [...new Set([...this.#names, ...this.#byAsciiTail.keys()].map((key) => key.length))];
    this.#lengths.sort((a, b) => b - a);
    this.#isPlain = [...this.#names].every((name) => /^[\w .@~-]*$/.test(name));
  }

  has(name: string): boolean {
    return this.#names.has(fold(name));
  }

  /** The names that are this one with a version before the extension. */
  withVersion(name: string): string[] {
    return this.#versioned.get(fold(name)) ?? [];
  }

  #searchAsWritten(text: string, onName: OnName): void {
    // A decomposed letter takes up to three characters.
    const lookBack = 3 * (this.#lengths[0] ?? 0) + FOLDERS_LENGTH;
    for (const { index, 0: ending } of text.matchAll(this.#endings)) {
      const end = index + ending.length;
      const before = fold(text.slice(Math.max(end - lookBack, 0), end));
      // The text is in a code page that it does not name, so its other characters cannot be compared.
      const garbled = before.includes("\ufffd");
      for (const length of this.#lengths) {
        const key = before.slice(-length);
        if (this.#names.has(key) && !RUNS_ON_BEFORE.test(before.charAt(before.length - length - 1)))
          onName(key, before.slice(0, -length));
        // The last byte of a character may look like ASCII.
        if (garbled && /\P{ASCII}.?$/u.test(before.slice(0, -length)))
          for (const name of this.#byAsciiTail.get(key) ?? []) onName(name, "");
      }
    }
  }

  #search(text: string, onName: OnName): void {
    this.#searchAsWritten(text, onName);
    const escaped = escapedParts(text, this.#isPlain ? IN_PLAIN_NAME : IN_ANY_NAME);
    for (const layers of READINGS) {
      let reading = escaped;
      for (const [pattern, decode] of layers) {
        const next = reading.replace(pattern, (match) => decode(match));
        if (next !== reading) this.#searchAsWritten(next, onName);
        reading = next;
      }
    }
  }

  /** The folded names in a text, each with the folders that are written before it: "/img/a.png", or "/a.png" for none. */
  pathsIn(text: string): Set<string> {
    const found = new Set<string>();
    if (text !== "") this.#search(text, (name, before) => found.add((foldersAtEnd(before) || "/") + name));
    return found;
  }

  /** The folded names in a file. Finds none in a binary one. */
  namesIn(chunks: Iterable<Buffer>): string[] {
    const found = new Set<string>();
    let decode: Decode | undefined;
    let tail = "";
    for (const chunk of chunks) {
      decode ??= decoderFor(chunk, this.#isPlain);
      if (!decode) break;
      for (let at = 0; at < chunk.length; at += SLICE) {
        const text = decode(chunk.subarray(at, at + SLICE));
        // Searching the seam by itself saves a copy of the whole text.
        if (tail) this.#search(tail + text.slice(0, OVERLAP), (name) => found.add(name));
        this.#search(text, (name) => found.add(name));
        tail = text.slice(-OVERLAP);
      }
    }
    return [...found];
  }
}
