import type { Span } from "@tools/core/html/token-types";
import type { Reference } from "./scan-result.ts";

/** Replaces a span of a source with ASCII, which is the same in every encoding's view. */
export interface Edit extends Span {
  text: string;
}

/** Safe in any quotes, and in none. */
function encodeName(name: string): string {
  return encodeURIComponent(name).replace(/['()!*]/g, (character) => `%${character.charCodeAt(0).toString(16)}`);
}

/** The least change that makes a reference name `path`, which lies in the same folder as its target. */
export function renameEdit({ target, start, edges, readOnly }: Reference, path: string): Edit | undefined {
  if (readOnly || path === target) return undefined;
  const folder = target.lastIndexOf("/") + 1;
  const [from, to] = [target.slice(folder), path.slice(folder)];
  const shortest = Math.min(from.length, to.length);
  let head = 0;
  while (head < shortest && from[head] === to[head]) head++;
  let tail = 0;
  while (head + tail < shortest && from.at(-1 - tail) === to.at(-1 - tail)) tail++;
  const offset = (index: number): number => edges?.[index] ?? start + index;
  return { start: offset(head), end: offset(from.length - tail), text: encodeName(to.slice(head, to.length - tail)) };
}

export function inOrder(edits: readonly Edit[]): Edit[] {
  return edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
}

/** A span of `text` after the edits that lie inside it. */
export function applyEdits(text: string, edits: readonly Edit[], span: Span): string {
  let result = "";
  let copied = span.start;
  for (const edit of inOrder(edits.filter(({ start, end }) => start >= span.start && end <= span.end))) {
    result += text.slice(copied, edit.start) + edit.text;
    copied = edit.end;
  }
  return result + text.slice(copied, span.end);
}
