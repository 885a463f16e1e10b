import { attributeValue } from "./attributes.ts";
import { type StartTag, tokenizeHtml } from "./tokens.ts";
import { encodingOfLabel, evidentEncoding, type View, viewBytes } from "./view.ts";

export interface PageView extends View {
  /** Whether every browser takes the encoding from the page: from a byte-order mark, or a `meta` in its head. */
  declared: boolean;
}

/** Where the standard wants the declaration. Browsers honour a later one too. */
const PRESCAN = 1024;
const HEAD_TAG = /^(?:html|head|meta|title|link|base|script|style|noscript)$/;
const CHARSET_PARAMETER = /charset\s*=\s*["']?([^\s"';]+)/i;
const XML_DECLARATION = /^<\?xml[^>]*?encoding\s*=\s*["']([^"'>]+)/;

function labelIn(source: string, meta: StartTag): string | undefined {
  const charset = attributeValue(source, meta, "charset");
  if (charset !== undefined) return charset;
  if (attributeValue(source, meta, "http-equiv")?.toLowerCase() !== "content-type") return undefined;
  return CHARSET_PARAMETER.exec(attributeValue(source, meta, "content") ?? "")?.[1];
}

function findMeta(source: string): { encoding: string; inHead: boolean } | undefined {
  let found: ReturnType<typeof findMeta>;
  let inHead = true;
  if (!/charset/i.test(source)) return undefined;
  tokenizeHtml(source, {
    skip: (at) => (found ? source.length : at),
    startTag(tag) {
      inHead &&= HEAD_TAG.test(tag.name);
      const label = found === undefined && tag.name === "meta" ? labelIn(source, tag) : undefined;
      const encoding = label === undefined ? undefined : encodingOfLabel(label);
      if (encoding !== undefined) found = { encoding, inHead };
    },
  });
  return found;
}

/** Views a page in the encoding that a browser would find: by its mark, its `meta`, or its XML declaration. */
export function viewPage(file: Uint8Array): PageView {
  if (evidentEncoding(file)) return { ...viewBytes(file), declared: true };
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.length);
  const start = bytes.toString("latin1", 0, PRESCAN);
  const meta = findMeta(start) ?? (bytes.length > PRESCAN ? findMeta(bytes.toString("latin1")) : undefined);
  const xmlLabel = XML_DECLARATION.exec(start)?.[1];
  const encoding = meta?.encoding ?? (xmlLabel === undefined ? undefined : encodingOfLabel(xmlLabel));
  return { ...viewBytes(bytes, encoding), declared: meta?.inHead ?? false };
}
