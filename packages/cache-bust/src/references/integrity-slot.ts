import { attributeValue, findAttribute } from "@tools/core/html/attributes";
import type { Attribute, StartTag } from "@tools/core/html/tokens";
import type { Excerpt } from "./excerpt.ts";
import type { IntegritySlot } from "./scan-result.ts";

/** Where the integrity value of a `script` or `link` is, or would go. `url` is its `src` or `href`. */
export function integritySlot(
  { text, offset }: Excerpt,
  tag: StartTag,
  url: Attribute,
  settable: boolean,
): IntegritySlot {
  const last = tag.attributes.at(-1) as Attribute;
  // After a final `name=`, new text would become its value.
  const { end: free } = last.quote === "" && last.valueStart === last.valueEnd ? url : last;
  const value = attributeValue(text, tag, "integrity") ?? "";
  const crossoriginAt = findAttribute(tag, "crossorigin") ? undefined : offset(free);
  const slot = (form: IntegritySlot["form"], start: number, end: number): IntegritySlot => {
    return { form, start: offset(start), end: offset(end), value, settable, crossoriginAt };
  };
  const present = findAttribute(tag, "integrity");
  if (!present) return slot("absent", free, free);
  const { start, end, valueStart, valueEnd, quote } = present;
  if (!quote && valueStart === valueEnd) return slot("valueless", start, end);
  return slot(quote ? "quoted" : "unquoted", valueStart, valueEnd);
}
