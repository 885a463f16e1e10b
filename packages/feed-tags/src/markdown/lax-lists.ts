import type { MarkdownIt, StateBlock } from "markdown-it";
import { lineStart } from "./lines.ts";

const BULLET = /^[-+*][ \t]/;
const NUMBER = /^\d{1,9}\.[ \t]/;

/** At the start of a numbered item, indents the bullets straight below it as far as its text. It adds no token. */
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

/** In kramdown any number, as in "2. Sow", ends a paragraph and starts a list, and every list counts from 1. */
export function kramdownNumbering(md: MarkdownIt): void {
  // It only answers whether a paragraph ends here. The list itself is left to the usual rule.
  const endsParagraph = (state: StateBlock, line: number, _: number, silent: boolean): boolean => {
    const start = lineStart(state, line);
    const isCode = (state.sCount[line] ?? 0) - state.blkIndent >= 4;
    return silent && !isCode && NUMBER.test(state.src.slice(start, start + 11));
  };
  md.block.ruler.before("list", "numbered_item", endsParagraph, { alt: ["paragraph"] });
  md.core.ruler.after("block", "count_from_one", ({ tokens }) => {
    for (const token of tokens) if (token.type === "ordered_list_open") token.attrs = null;
  });
}
