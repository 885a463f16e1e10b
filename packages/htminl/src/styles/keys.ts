// Rules are found by keys: `li`, `.menu`, `#top` or `[hidden`, each as a hash, so that no string is made for an element.
// Two names with one hash only make a rule count for more elements, which is safe. Case is dropped because quirks mode
// ignores it, and so is all that is not ASCII, so that a page and a stylesheet agree whatever their encodings.

/** Adds a character to a key. */
export function extendKey(key: number, code: number): number {
  // The result is kept to 30 bits, which V8 stores without allocating.
  return code < 0x80 ? Math.imul(key ^ (code | 0x20), 0x01000193) & 0x3fffffff : key;
}

export function keyOf(name: string): number {
  let key = 0x011c9dc5;
  for (let at = 0; at < name.length; at++) key = extendKey(key, name.charCodeAt(at));
  return key;
}

/** A name or value without what keys drop. */
export function fold(text: string): string {
  return text.replace(/[\x80-\uffff]+/g, "").toLowerCase();
}
