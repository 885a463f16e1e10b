import { COLON, DASH, EQUALS, GREATER, LINE_FEED, QUOTE, SLASH, SPACE } from "./ascii.ts";
import { nameAt } from "./names.ts";
import type { Attribute, StartTag } from "./token-types.ts";

/** Past the end there is no character. Asking for one would make V8 throw away its compiled code. */
const codeAt = (source: string, at: number): number => (at < source.length ? source.charCodeAt(at) : 0);

const isLetter = (code: number): boolean => (code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a;

/** The end of a name that starts with a letter, and goes on with letters, digits, `-` and `:`. `start` if there is none. */
function nameEnd(source: string, start: number): number {
  if (!isLetter(codeAt(source, start))) return start;
  for (let at = start + 1; ; at++) {
    const code = codeAt(source, at);
    if (!isLetter(code) && code !== DASH && !(code > SLASH && code <= COLON)) return at;
  }
}

/**
 * The start tag at `start`, if it has the form `<name a="b" c="d">` that generators write. No rule of the standard for
 * odd markup touches such a tag, and reading it directly takes a quarter of the tokenizer's time.
 */
export function plainStartTag(source: string, start: number): StartTag | undefined {
  const tagNameEnd = nameEnd(source, start + 1);
  if (tagNameEnd === start + 1) return undefined;
  const attributes: Attribute[] = [];
  for (let at = tagNameEnd; ; ) {
    let code = codeAt(source, at);
    while (code === SPACE || code === LINE_FEED) code = codeAt(source, ++at);
    const selfClosing = code === SLASH;
    const end = at + (selfClosing ? 2 : 1);
    if (codeAt(source, end - 1) === GREATER) {
      return { name: nameAt(source, start + 1, tagNameEnd), start, end, attributes, selfClosing, namespace: "html" };
    }
    const equals = nameEnd(source, at);
    if (equals === at || codeAt(source, equals) !== EQUALS || codeAt(source, equals + 1) !== QUOTE) return undefined;
    const valueStart = equals + 2;
    const valueEnd = source.indexOf('"', valueStart);
    if (valueEnd < 0) return undefined;
    attributes.push({
      name: nameAt(source, at, equals),
      start: at,
      end: valueEnd + 1,
      valueStart,
      valueEnd,
      quote: '"',
    });
    at = valueEnd + 1;
  }
}

/** The offset of the `>`, if the tag at `start` has the form `</name>`. Otherwise -1. */
export function plainEndTag(source: string, start: number): number {
  if (codeAt(source, start + 1) !== SLASH) return -1;
  const last = nameEnd(source, start + 2);
  return last > start + 2 && codeAt(source, last) === GREATER ? last : -1;
}
