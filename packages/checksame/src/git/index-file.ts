// Git's index lists the tracked files. It is read here, and not through git, since build images often have no git.
// The format is described in gitformat-index(5).
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { errorCode, ToolError } from "@tools/core/diagnostics";

const HEADER_LENGTH = 12;
/** An entry starts with ten numbers of four bytes. Then come an object id, two bytes of flags, and the path. */
const STATS_LENGTH = 40;
const HAS_MORE_FLAGS = 0x4000;

/** Returns the number, and where it ends. */
function readVarint(bytes: Buffer, start: number): [value: number, end: number] {
  let at = start;
  let value = bytes.readUInt8(at) & 0x7f;
  while (bytes.readUInt8(at++) & 0x80) value = (value + 1) * 128 + (bytes.readUInt8(at) & 0x7f);
  return [value, at];
}

function parseIndex(file: string, bytes: Buffer, idLength: number): string[] {
  const version = bytes.readUInt32BE(4);
  if (bytes.toString("latin1", 0, 4) !== "DIRC" || version < 2 || version > 4) throw new RangeError("unknown format");
  const paths: string[] = [];
  let at = HEADER_LENGTH;
  for (let count = bytes.readUInt32BE(8); count > 0; count--) {
    const flagsAt = at + STATS_LENGTH + idLength;
    const flagsEnd = flagsAt + (bytes.readUInt16BE(flagsAt) & HAS_MORE_FLAGS ? 4 : 2);
    // Version 4 gives a path as the one before, less some bytes at its end, plus new ones. The others pad with NULs.
    const previous = version === 4 ? (paths.at(-1) ?? "") : "";
    const [dropped, start] = version === 4 ? readVarint(bytes, flagsEnd) : [0, flagsEnd];
    const end = bytes.indexOf(0, start);
    if (end === -1) throw new RangeError("cut short");
    paths.push(previous.slice(0, previous.length - dropped) + bytes.toString("latin1", start, end));
    at = version === 4 ? end + 1 : end + 8 - ((end - at) % 8);
  }
  // A split index keeps most paths in a second file. Those untracked since stay there, which only makes more files count.
  if (bytes.toString("latin1", at, at + 4) === "IEOT") at += 8 + bytes.readUInt32BE(at + 4);
  const shared =
    bytes.toString("latin1", at, at + 4) === "link" ? bytes.toString("hex", at + 8, at + 8 + idLength) : "";
  return /[^0]/.test(shared)
    ? paths.concat(readTracked(join(dirname(file), `sharedindex.${shared}`), idLength))
    : paths;
}

/** The paths in an index, with one character for each byte. A repository has no index before its first `git add`. */
export function readTracked(file: string, idLength: number): string[] {
  try {
    return parseIndex(file, readFileSync(file), idLength);
  } catch (error) {
    if (errorCode(error) === "ENOENT") return [];
    if (!(error instanceof RangeError)) throw error;
    const remedy = "See whether git status works, or use --exclude in place of --gitignore.";
    throw new ToolError({ file, cause: "git's list of tracked files cannot be understood", remedy });
  }
}
