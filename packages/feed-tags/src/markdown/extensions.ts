import type { MarkdownIt, StateBlock, StateInline } from "markdown-it";
import { escapeText } from "../markup.ts";
import { createFinder, INTERRUPTS, lineAt, lineStart, lineStartingWith } from "./lines.ts";

const EXTENSION = /\{::(comment|nomarkdown|options)\b[^{}]*?(\/)?\}/y;
const findExtensionEnd = createFinder(/\{:\/\w*\}/g);
const findMathEnd = createFinder(/\$\$/g);

interface Verbatim {
  html: string;
  end: number;
}

/** Reads `$$…$$`, `{::comment}`, `{::nomarkdown}` or `{::options /}` at `start`. */
function readVerbatim(state: { src: string }, start: number, isBlock: boolean): Verbatim | undefined {
  const { src } = state;
  if (src.startsWith("$$", start)) {
    const closing = findMathEnd(state, start + 2);
    if (!closing) return undefined;
    const math = escapeText(src.slice(start + 2, closing.index).trim());
    return { html: isBlock ? `\\[${math}\\]` : `\\(${math}\\)`, end: closing.index + 2 };
  }
  EXTENSION.lastIndex = start;
  const [opening, name, isEmpty] = EXTENSION.exec(src) ?? [];
  if (opening === undefined) return undefined;
  const inside = start + opening.length;
  if (isEmpty) return { html: "", end: inside };
  const closing = findExtensionEnd(state, inside);
  if (!closing) return undefined;
  return {
    html: name === "nomarkdown" ? src.slice(inside, closing.index) : "",
    end: closing.index + closing[0].length,
  };
}

function block(state: StateBlock, line: number, endLine: number, silent: boolean): boolean {
  // Within a paragraph, mathematics is part of the sentence.
  if (!lineStartingWith("{", state, line) && (silent || !lineStartingWith("$", state, line))) return false;
  const found = readVerbatim(state, lineStart(state, line), true);
  if (!found) return false;
  const last = lineAt(state, line, found.end);
  if (last >= endLine || state.src.slice(found.end, state.eMarks[last]).trim() !== "") return false;
  if (silent) return true;
  if (state.src.slice(lineStart(state, line), found.end).includes('parse_block_html="true"'))
    state.env.parsesAllHtml = true;
  state.push("html_block", "", 0).content = found.html && `${found.html}\n`;
  state.line = last + 1;
  return true;
}

function span(state: StateInline, silent: boolean): boolean {
  const first = state.src[state.pos];
  const found = first === "$" || first === "{" ? readVerbatim(state, state.pos, false) : undefined;
  if (!found || found.end > state.posMax) return false;
  if (!silent) state.push("html_inline", "", 0).content = found.html;
  state.pos = found.end;
  return true;
}

/** Mathematics, comments and `{::nomarkdown}`: the parts of a text in which kramdown reads no Markdown. */
export function extensions(md: MarkdownIt): void {
  md.block.ruler.before("table", "extension", block, INTERRUPTS);
  md.inline.ruler.before("emphasis", "extension", span);
}
