import { viewStylesheet } from "@tools/core/css/view";
import { viewPage } from "@tools/core/html/page";
import { type View, viewBytes } from "@tools/core/html/view";
import type { Kind } from "./kinds.ts";
import type { Layout } from "./scan-result.ts";

/** Views a file in the encoding that its kind of file declares. */
export function viewSource(bytes: Buffer, kind: Kind | undefined): View {
  if (kind === "page" || kind === "svg") return viewPage(bytes);
  return kind === "style" ? viewStylesheet(bytes) : viewBytes(bytes);
}

export function layoutOf({ text, encoding }: View, bytes: Buffer): Layout {
  const markLength = encoding.startsWith("utf-16")
    ? 2 * ((bytes.length >> 1) - text.length)
    : bytes.length - text.length;
  return { encoding, markLength };
}
