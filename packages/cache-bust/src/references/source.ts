import { viewStylesheet } from "@tools/core/css/view";
import { viewPage } from "@tools/core/html/page";
import { evidentEncoding, type View, viewBytes } from "@tools/core/html/view";
import { SHORT_STRING } from "../chunks.ts";
import { Excerpt } from "./excerpt.ts";
import type { Kind, Layout } from "./scan-result.ts";

/** Where the HTML standard wants a page to declare its encoding. */
const PRESCAN = 1024;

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

function* cutBeforeTags(bytes: Buffer, decode: View["decode"]): Generator<Excerpt> {
  for (let from = 0; from < bytes.length; ) {
    const start = from;
    const tag = bytes.indexOf("</", start + SHORT_STRING);
    from = tag === -1 ? bytes.length : tag;
    yield new Excerpt(bytes.toString("latin1", start, from), decode, (index) => start + index);
  }
}

/** The view of a long page as short strings. Only for one that declares UTF-8 at its start, and has no mark. */
export function partsOfLongPage(bytes: Buffer): Iterable<Excerpt> | undefined {
  if (bytes.length <= SHORT_STRING || evidentEncoding(bytes)) return undefined;
  const { declared, encoding, decode } = viewPage(bytes.subarray(0, PRESCAN));
  return declared && encoding === "utf-8" ? cutBeforeTags(bytes, decode) : undefined;
}
