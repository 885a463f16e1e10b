import type { Rule } from "../page.ts";
import { findAttributes } from "../tags.ts";

const DEFAULT_TYPES = new Map([
  ["script", "text/javascript"],
  ["style", "text/css"],
]);

/** `<style type="text/css">` becomes `<style>`, unless a selector tests the type. */
export const removeDefaultTypes: Rule = (page, edits) => {
  const { tokens, styles } = page;
  if (styles.stylesheets.some(({ testsCodeType }) => testsCodeType)) return;
  for (const { tag, attribute } of findAttributes(page, "type")) {
    if (tokens.writtenValue(attribute).toLowerCase() !== DEFAULT_TYPES.get(tokens.nameOf(tag))) continue;
    const { name, start, attributes } = tokens.startTag(tag);
    // A second `type`, or a `language`, would take its place.
    if (attributes.filter((other) => other.name === "type" || other.name === "language").length > 1) continue;
    const isFirst = attribute === tokens.firstAttribute[tag];
    edits.remove(
      isFirst ? start + "<".length + name.length : tokens.attributeEnd(attribute - 1),
      tokens.attributeEnd(attribute),
    );
  }
};
