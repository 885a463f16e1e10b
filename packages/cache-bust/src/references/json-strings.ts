import { JS_ESCAPES } from "./escapes.ts";
import type { Excerpt } from "./excerpt.ts";

interface JsonString {
  /** The keys that lead to it, its own last if it is one; "" for each array. Good only until the next string. */
  keys: readonly string[];
  isKey: boolean;
  /** As written, without its quotes. */
  written: Excerpt;
  /** The index of its closing quote in the text of the document. */
  end: number;
}

function closingQuote(text: string, opening: number): number {
  let at = opening + 1;
  while (at < text.length && text[at] !== '"') at += text[at] === "\\" ? 2 : 1;
  return at;
}

/** Every string in a JSON document, in order, with its place. */
export function* jsonStrings(json: Excerpt): Generator<JsonString> {
  const { text } = json;
  const keys: string[] = [];
  const openers: string[] = [];
  let isKey = false;
  for (let at = 0; at < text.length; at++) {
    const character = text.charAt(at);
    if (character === "{" || character === "[") {
      openers.push(character);
      keys.push("");
    } else if (character === "}" || character === "]") {
      openers.pop();
      keys.pop();
    } else if (character === '"') {
      const end = closingQuote(text, at);
      const written = json.slice(at + 1, end);
      if (isKey) keys[keys.length - 1] = written.decode(JS_ESCAPES).text;
      yield { keys, isKey, written, end };
      at = end;
    }
    if (character > " ") isKey = (character === "{" || character === ",") && openers.at(-1) === "{";
  }
}
