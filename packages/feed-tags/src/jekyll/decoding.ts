import { isUtf8 } from "node:buffer";
import type { Diagnostic } from "@tools/core/diagnostics";
import { decodeAs, decodeText, detectUtf16 } from "@tools/core/text";

/** Western text has an accent here and there. Other code pages, misread, are little else. */
const FOREIGN_RUN = /[^\p{ASCII}\s]{4}/u;

/** Counted from 1. */
export function lineAt(text: string, index: number): number {
  return text.slice(0, index).split("\n").length;
}

function decodeDeclared(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return /^utf/i.test(encoding) ? undefined : decodeAs(bytes, encoding);
  } catch {
    // Ruby knows names that Node does not.
    return undefined;
  }
}

/** Decodes a source file. One that is not Unicode is in the config's `encoding`, or else is taken for windows-1252. */
export function decodeSource(bytes: Uint8Array, file: string, encoding: string, warnings: Diagnostic[]): string {
  if (isUtf8(bytes) || detectUtf16(bytes)) return decodeText(bytes);
  const withLineFeeds = (text: string): string => text.replace(/\r\n?/g, "\n");
  const declared = decodeDeclared(bytes, encoding);
  if (declared !== undefined) return withLineFeeds(declared);

  const asUtf8 = withLineFeeds(decodeAs(bytes, "utf-8"));
  const count = (pattern: RegExp): number => asUtf8.match(pattern)?.length ?? 0;
  if (count(/[^\p{ASCII}\ufffd]/gu) > 2 * count(/\ufffd/g)) {
    const line = lineAt(asUtf8, asUtf8.indexOf("\ufffd"));
    warnings.push({ file, line, cause: "a stray byte is not valid UTF-8", remedy: "Type that character again." });
    return asUtf8;
  }
  const text = decodeText(bytes);
  const doubt = text.search(FOREIGN_RUN);
  if (doubt >= 0) {
    const cause = "it is not UTF-8, and may not be windows-1252, as which it was read";
    warnings.push({
      file,
      line: lineAt(text, doubt),
      cause,
      remedy: "Save it as UTF-8, or set encoding in _config.yml.",
    });
  }
  return text;
}
