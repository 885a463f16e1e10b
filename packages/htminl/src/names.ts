/** The set of the names in a list that has whitespace between them. */
export function names(list: string): ReadonlySet<string> {
  return new Set(list.split(/\s+/));
}

/** One number for each name in any of the lists: the union of the bits of the lists that it is in. */
export function bitsByName(lists: readonly (readonly [bits: number, list: string])[]): ReadonlyMap<string, number> {
  const table = new Map<string, number>();
  for (const [bits, list] of lists) for (const name of names(list)) table.set(name, (table.get(name) ?? 0) | bits);
  return table;
}
