import { readFileSync } from "node:fs";
import { diagnose, ToolError } from "./diagnostics.ts";
import { readStdin } from "./read.ts";
import { decodeText } from "./text.ts";

/** The paths in a list file, one a line; `-` is standard input. */
export function readList(file: string): string[] {
  let bytes: Buffer;
  try {
    bytes = file === "-" ? readStdin() : readFileSync(file);
  } catch (error) {
    throw new ToolError(diagnose(error, file));
  }
  const lines = decodeText(bytes).split("\n");
  const binary = lines.findIndex((line) => line.includes("\0"));
  if (binary !== -1) {
    throw new ToolError({
      file,
      line: binary + 1,
      cause: "the list holds a NUL character",
      remedy: "Save it as UTF-8 text, with one path a line.",
    });
  }
  // DOS tools end a file with Ctrl-Z.
  return lines.map((line) => line.trim()).filter((line) => line !== "" && line !== "\x1a");
}
