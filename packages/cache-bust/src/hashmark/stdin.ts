import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readStdinInto } from "@tools/core/read";

/** Saves standard input, of any size, to a file that lasts as long as the process. */
export function spoolStdin(): string {
  const folder = mkdtempSync(join(tmpdir(), "cache-bust-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  const path = join(folder, "stdin");
  const buffer = Buffer.allocUnsafe(1 << 16);
  writeFileSync(path, "");
  for (let count = readStdinInto(buffer); count > 0; count = readStdinInto(buffer))
    appendFileSync(path, buffer.subarray(0, count));
  return path;
}
