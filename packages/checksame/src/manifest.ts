import { isUtf8 } from "node:buffer";
import { ToolError } from "@tools/core/diagnostics";
import { decodeAs, detectUtf16 } from "@tools/core/text";

const LINE = /^(\\?)([0-9a-f]{64}) [ *](.+)$/is;
const ESCAPES: Readonly<Record<string, string>> = { "\\": "\\", n: "\n", r: "\r" };

/** A line as b3sum 1.2 prints it. The hash is made of these, so later changes to b3sum's escaping cannot be followed. */
export function manifestLine(digest: string, name: string): string {
  if (!/[\\\n]/.test(name)) return `${digest}  ${name}\n`;
  return `\\${digest}  ${name.replaceAll("\\", "\\\\").replaceAll("\n", "\\n")}\n`;
}

/** A name may hold a CR, as that of macOS's "Icon\r" does, so a CR ends lines only if it ends all of them. */
function splitLines(text: string): string[] {
  if (!text.includes("\n")) return text.split("\r");
  return text.split(/(?<!\r)\n/.test(text) ? "\n" : "\r\n");
}

/** Digests by name. Throws if a line is not one of b3sum's. */
export function parseManifest(bytes: Uint8Array, file: string): Map<string, string> {
  const remedy = "Give the output of checksame --manifest.";
  const digests = new Map<string, string>();
  const encoding = detectUtf16(bytes) ?? (isUtf8(bytes) ? "utf-8" : "windows-1252");
  splitLines(decodeAs(bytes, encoding)).forEach((text, index) => {
    // DOS tools end a file with Ctrl-Z.
    if (text.trim() === "" || text === "\x1a") return;
    const line = index + 1;
    const [, escaped, hex, spelled] = LINE.exec(text.trimStart()) ?? [];
    if (!hex || !spelled) throw new ToolError({ file, line, cause: "this is not a digest and a path", remedy });
    const path = escaped ? spelled.replace(/\\(.)/g, (all, letter: string) => ESCAPES[letter] ?? all) : spelled;
    const [name, digest] = [path.replace(/^\.\//, ""), hex.toLowerCase()];
    if ((digests.get(name) ?? digest) !== digest) {
      throw new ToolError({ file, line, cause: "the path is listed before with another digest", remedy });
    }
    digests.set(name, digest);
  });
  if (digests.size === 0) throw new ToolError({ file, cause: "the manifest is empty", remedy });
  return digests;
}
