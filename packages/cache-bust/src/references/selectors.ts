import { unescapeCss } from "@tools/core/css/tokens";
import { decodePercent } from "@tools/core/site-url";
import type { Collector } from "./collector.ts";

const ATTRIBUTE_SELECTOR =
  /\[\s*([\w|*:\\-]{1,60}?)\s*([~|^$*]?)=\s*(?:"([^"\n]{1,500})"|'([^'\n]{1,500})'|([^\s"'[\]]{1,500}))\s*[is]?\s*\]/gi;
/** The attributes in which a URL is rewritten all have one of these in their names. */
const MAY_HOLD_URL = /src|href|poster|style|content|background|^data$/i;

/** Records the attribute selectors in real text that may test a file's name, as `img[src$="logo.svg"]` does. */
export function addSelectors(text: string, collector: Collector): void {
  for (const [, attribute = "", operator = "", ...values] of text.matchAll(ATTRIBUTE_SELECTOR)) {
    if (!MAY_HOLD_URL.test(attribute)) continue;
    collector.addUse({ kind: "selector", operator, value: decodePercent(unescapeCss(values.join(""))) });
  }
}
