import { attributeValue, findAttribute } from "@tools/core/html/attributes";
import type { Attribute, Span, StartTag } from "@tools/core/html/token-types";
import type { CheckedTag, IntegritySlot } from "./scan-result.ts";

/** A run of attributes, with the space before it. */
function spanToCut(html: string, { attributes }: StartTag, first: Attribute, { end }: Attribute): Span {
  const previous = attributes[attributes.indexOf(first) - 1];
  // Without the space, an unquoted value before it would run on into what follows.
  const takesSpace = previous && (previous.quote || /[\s>]/.test(html.charAt(end)));
  return { start: takesSpace ? previous.end : first.start, end };
}

function cutsOf(html: string, element: StartTag, integrity: Attribute): IntegritySlot["cuts"] {
  const next = element.attributes[element.attributes.indexOf(integrity) + 1];
  if (next?.name !== "crossorigin" || !/^(?:anonymous)?$/.test(html.slice(next.valueStart, next.valueEnd)))
    return { both: spanToCut(html, element, integrity, integrity) };
  return { both: spanToCut(html, element, integrity, next), crossorigin: spanToCut(html, element, next, next) };
}

/** Where the integrity value of a `script` or `link` is, or would go. `url` is its `src` or `href`. */
export function integritySlot(html: string, element: StartTag, url: Attribute, tag?: CheckedTag): IntegritySlot {
  const last = element.attributes.at(-1) as Attribute;
  // After a final `name=`, new text would become its value.
  const { end: free } = last.quote === "" && last.valueStart === last.valueEnd ? url : last;
  const crossoriginAt = findAttribute(element, "crossorigin") ? undefined : free;
  const present = findAttribute(element, "integrity");
  if (!present) return { form: "absent", start: free, end: free, value: "", tag, crossoriginAt };
  const { start, end, valueStart, valueEnd, quote } = present;
  const value = attributeValue(html, element, "integrity") ?? "";
  const rest = { value, tag, crossoriginAt, cuts: cutsOf(html, element, present) };
  if (!quote && valueStart === valueEnd) return { form: "valueless", start, end, ...rest };
  return { form: quote ? "quoted" : "unquoted", start: valueStart, end: valueEnd, ...rest };
}
