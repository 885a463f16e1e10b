const LONGEST_KEPT = 12;
const SLOTS = 1024;
const recent = new Array<string>(SLOTS).fill("");

/**
 * A tag's or attribute's name, with ASCII letters in lower case. A page repeats a few names many times, and reusing
 * their strings spares the copying, and the hashing at each later look-up.
 */
export function nameAt(source: string, start: number, end: number): string {
  const length = end - start;
  const slot = (source.charCodeAt(start) * 97 + source.charCodeAt(end - 1) * 13 + length * 211) % SLOTS;
  const known = recent[slot] as string;
  let same = 0;
  if (known.length === length)
    while (same < length && known.charCodeAt(same) === source.charCodeAt(start + same)) same++;
  if (same === length) return known;
  const name = source.slice(start, end).replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
  // A longer slice would keep its whole page in memory.
  if (length <= LONGEST_KEPT) recent[slot] = name;
  return name;
}
