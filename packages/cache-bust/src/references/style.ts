import { type CssReferences, findCssReferences } from "@tools/core/css/references";
import type { Collector } from "./collector.ts";
import { CSS_ESCAPES } from "./escapes.ts";
import type { Excerpt } from "./excerpt.ts";

/** Returns the first fault, if there is one. */
export function scanStyle(css: Excerpt, collector: Collector): CssReferences["fault"] {
  const { references, fault } = findCssReferences(css.text);
  // Of several, as in a joined file, browsers take the last.
  const sourceMap = references.findLast(({ kind }) => kind === "source-map");
  for (const reference of references) {
    const url = css.slice(reference.start, reference.end);
    if (reference === sourceMap) collector.add(url.decode(), "source-map");
    else if (reference.kind !== "source-map") collector.add(url.decode(CSS_ESCAPES), "load");
  }
  return fault;
}
