/** The offset of the next `wanted` from `from`, or else the length of the text. */
export type Searcher = (wanted: string, from: number) => number;

/** Finds strings from offsets that never go back, so that no part of the text is searched twice for the same one. */
export function searcher(text: string): Searcher {
  const found = new Map<string, number>();
  return (wanted, from) => {
    let at = found.get(wanted) ?? -1;
    if (at < from) at = text.indexOf(wanted, from);
    found.set(wanted, at < 0 ? text.length : at);
    return at < 0 ? text.length : at;
  };
}
