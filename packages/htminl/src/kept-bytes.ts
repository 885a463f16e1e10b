/** Whitespace and comments that a minifier without our caution would have removed, and why they stayed. */
export interface KeptBytes {
  /** Completes "kept by …". */
  cause: string;
  bytes: number;
  /** How many pages it touched, and the first of them. */
  pages: number;
  file?: string;
}

/** The causes of all pages, the costliest first. */
export function sumKeptBytes(pages: readonly { file?: string; kept: ReadonlyMap<string, number> }[]): KeptBytes[] {
  const sums = new Map<string, KeptBytes>();
  for (const { file, kept } of pages) {
    for (const [cause, bytes] of kept) {
      const sum = sums.get(cause) ?? { cause, bytes: 0, pages: 0, ...(file === undefined ? {} : { file }) };
      sums.set(cause, { ...sum, bytes: sum.bytes + bytes, pages: sum.pages + 1 });
    }
  }
  return [...sums.values()].sort((a, b) => b.bytes - a.bytes);
}
