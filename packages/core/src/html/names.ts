const LONGEST_KEPT = 24;
const SLOTS = 1024;
const recent = new Array<string>(SLOTS).fill("");

/**
 * A tag's or attribute's name, with ASCII letters in lower case. A page repeats a few names many times, and reusing
 * their strings spares the copying, and the hashing at each later look-up.
 */
export function nameAt(source: string, start: number, end: number): string {
  const length = end - start;
  const slot =
    (source.charCodeAt(start) * 97 +
      source.charCodeAt(start + (length >> 1)) * 31 +
      source.charCodeAt(end - 1) * 13 +
      length * 211) %
    SLOTS;
  const known = recent[slot] as string;
  let same = 0;
  if (known.length === length)
    while (same < length && known.charCodeAt(same) === source.charCodeAt(start + same)) same++;
  if (same === length) return known;
  const name = source.slice(start, end).replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
  if (length > LONGEST_KEPT) return name;
  // As a property's key it is interned, and then compares with a literal by its address.
  const [interned = name] = Object.keys({ [name]: true });
  recent[slot] = interned;
  return interned;
}
