import { decodeHTMLAttribute } from "entities/decode";
import type { Attribute, StartTag } from "./token-types.ts";

/** The attribute that browsers use: the first of its name, which must be given in lower case. */
export function findAttribute({ attributes }: StartTag, name: string): Attribute | undefined {
  for (const attribute of attributes) if (attribute.name === name) return attribute;
  return undefined;
}

/** Undoes the character references in a value, or in a part of one. */
export function unescapeAttribute(written: string): string {
  return written.includes("&") ? decodeHTMLAttribute(written) : written;
}

/** The value of an attribute, with its references undone. Pass a view's `decode` where it may hold more than ASCII. */
export function attributeValue(
  source: string,
  tag: StartTag,
  name: string,
  decode?: (slice: string) => string,
): string | undefined {
  const attribute = findAttribute(tag, name);
  if (attribute === undefined) return undefined;
  const written = source.slice(attribute.valueStart, attribute.valueEnd);
  return unescapeAttribute(decode ? decode(written) : written);
}
