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

/** The blocks that a rule may cut short. */
export const INTERRUPTS = { alt: ["paragraph", "reference", "blockquote"] };

/** Finds `closing` from `from` on. Once it is missing from a text it is not looked for again, which keeps time linear. */
export function createFinder(closing: RegExp): (state: { src: string }, from: number) => RegExpExecArray | null {
  const exhausted = new WeakMap<object, number>();
  return (state, from) => {
    if (from >= (exhausted.get(state) ?? Number.POSITIVE_INFINITY)) return null;
    closing.lastIndex = from;
    const match = closing.exec(state.src);
    if (!match) exhausted.set(state, from);
    return match;
  };
}

/** The line that holds `offset`, which is `line` or a later one. */
export function lineAt(state: StateBlock, line: number, offset: number): number {
  let found = line;
  while ((state.eMarks[found] ?? offset) < offset) found++;
  return found;
}
