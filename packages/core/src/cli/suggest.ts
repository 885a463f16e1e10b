/** Edit distance, counting a swap of two neighbours as one edit. */
function distance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const edits = [
        Number(previous[j]) + 1,
        Number(row[j - 1]) + 1,
        Number(previous[j - 1]) + Number(a[i - 1] !== b[j - 1]),
      ];
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) edits.push(Number(older[j - 2]) + 1);
      row.push(Math.min(...edits));
    }
    [older, previous] = [previous, row];
  }
  return Number(previous[b.length]);
}

/** "Did you mean …?", if one of the known words is near the typed one or starts with it. */
export function suggest(typed: string, known: readonly string[], prefix = ""): string | undefined {
  const lower = typed.toLowerCase();
  const [nearest] = known
    .map((word) => ({
      word,
      edits: lower.length > 1 && word.toLowerCase().startsWith(lower) ? 0.5 : distance(lower, word.toLowerCase()),
    }))
    .filter(({ edits }) => edits <= Math.min(2, typed.length / 2))
    .sort((a, b) => a.edits - b.edits);
  return nearest && `Did you mean ${prefix}${nearest.word}?`;
}
