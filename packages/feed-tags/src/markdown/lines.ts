import type { StateBlock } from "markdown-it";

/** Where a line's text starts in the source. */
export function lineStart(state: StateBlock, line: number): number {
  return (state.bMarks[line] ?? 0) + (state.tShift[line] ?? 0);
}

/** A line without its indentation, if it starts with `first` and is not indented code. */
export function lineStartingWith(first: string, state: StateBlock, line: number): string | undefined {
  const start = lineStart(state, line);
  if (state.src[start] !== first || (state.sCount[line] ?? 0) - state.blkIndent >= 4) return undefined;
  return state.src.slice(start, state.eMarks[line]);
}

/** Lets a block start on the line straight after a paragraph, a link definition or a quotation. */
export const INTERRUPTS = { alt: ["paragraph", "reference", "blockquote"] };

/**
 * Makes a function that finds the next `closing` mark, such as `$$`. It remembers where a search failed, so that a text
 * with many opening marks and no closing one takes linear time.
 */
export function createFinder(closing: RegExp): (state: { src: string }, from: number) => RegExpExecArray | null {
  const failedAt = new WeakMap<object, number>();
  return (state, from) => {
    if (from >= (failedAt.get(state) ?? Number.POSITIVE_INFINITY)) return null;
    closing.lastIndex = from;
    const match = closing.exec(state.src);
    if (!match) failedAt.set(state, from);
    return match;
  };
}

/** The line that holds `offset`, which is `line` or a later one. */
export function lineAt(state: StateBlock, line: number, offset: number): number {
  let found = line;
  while ((state.eMarks[found] ?? offset) < offset) found++;
  return found;
}
