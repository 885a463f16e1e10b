import type { MarkdownIt, StateBlock } from "markdown-it";
import { lineStart } from "./lines.ts";

const BULLET = /^[-+*][ \t]/;

/** Runs at the start of a numbered item, and moves the bullets straight below it in as far as its text. */
function indentBullets(state: StateBlock, first: number, endLine: number): boolean {
  const opening = state.tokens.at(-1);
  if (opening?.type !== "list_item_open" || opening.markup !== ".") return false;
  let shift = 0;
  for (let line = first + 1; line < endLine && !state.isEmpty(line); line++) {
    const indent = state.sCount[line] ?? 0;
    const start = lineStart(state, line);
    const isBullet = BULLET.test(state.src.slice(start, start + 2));
    if (indent <= state.listIndent || (!isBullet && indent < state.blkIndent)) break;
    if (!isBullet) continue;
    shift = Math.max(shift, state.blkIndent - indent);
    state.sCount[line] = indent + shift;
  }
  return false;
}

/** kramdown nests bullets that are indented by two spaces under "1. ". CommonMark wants three, and would end the list. */
export function laxLists(md: MarkdownIt): void {
  md.block.ruler.before("table", "lax_list", indentBullets);
}
