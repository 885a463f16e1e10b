import { scanHtml } from "./scan.ts";
import { START_TAG, TokenTable } from "./token-table.ts";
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

function labelIn(tokens: TokenTable, meta: number): string | undefined {
  const charset = tokens.attributeValue(meta, "charset");
  if (charset !== undefined) return charset;
  if (tokens.attributeValue(meta, "http-equiv")?.toLowerCase() !== "content-type") return undefined;
  return CHARSET_PARAMETER.exec(tokens.attributeValue(meta, "content") ?? "")?.[1];
}

let prescanned: TokenTable | undefined;

function findMeta(source: string): { encoding: string; inHead: boolean } | undefined {
  if (!/charset/i.test(source)) return undefined;
  prescanned ??= new TokenTable();
  const tokens = scanHtml(source, source.length <= PRESCAN ? prescanned : undefined);
  let inHead = true;
  for (let token = 0; token < tokens.count; token++) {
    if (tokens.kind[token] !== START_TAG) continue;
    const name = tokens.nameOf(token);
    inHead &&= HEAD_TAG.test(name);
    const label = name === "meta" ? labelIn(tokens, token) : undefined;
    const encoding = label === undefined ? undefined : encodingOfLabel(label);
    if (encoding !== undefined) return { encoding, inHead };
  }
  return undefined;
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
