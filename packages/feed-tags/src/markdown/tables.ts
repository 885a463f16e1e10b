import type { MarkdownIt, StateBlock } from "markdown-it";
import { lineStart } from "./lines.ts";

type Section = { tag: "thead" | "tbody" | "tfoot"; rows: string[][] };

const ONLY_RULE_CHARACTERS = /^[+|: \t-]+$/;
const ONLY_FOOTER_CHARACTERS = /^[+|: \t=]+$/;
/** An escaped character, a `<code>` element, a run of backticks or a pipe. */
const CELL_TOKEN = /\\.|<code\b|`+|\|/g;
/** Short rows are filled up, so a wide row above many short ones would make a huge table. */
const MAX_CELLS = 100_000;

const isRule = (line: string): boolean => ONLY_RULE_CHARACTERS.test(line) && line.includes("-");
const isFooterRule = (line: string): boolean => ONLY_FOOTER_CHARACTERS.test(line) && line.includes("=");

/** Cuts a line at each pipe that is neither escaped nor in code. */
function splitAtPipes(line: string): string[] {
  const pieces: string[] = [];
  const unclosed = new Set<string>();
  let start = 0;
  CELL_TOKEN.lastIndex = 0;
  for (let match = CELL_TOKEN.exec(line); match; match = CELL_TOKEN.exec(line)) {
    const [token] = match;
    if (token === "|") {
      pieces.push(line.slice(start, match.index));
      start = match.index + 1;
    } else if (!token.startsWith("\\") && !unclosed.has(token)) {
      const closing = token === "<code" ? "</code>" : token;
      const end = line.indexOf(closing, CELL_TOKEN.lastIndex);
      if (end < 0) unclosed.add(token);
      else CELL_TOKEN.lastIndex = end + closing.length;
    }
  }
  return [...pieces, line.slice(start)];
}

function cellsOf(line: string, hasLeadingPipe: boolean): string[] {
  const cells = splitAtPipes(line).map((cell) => cell.trim());
  if (hasLeadingPipe && cells[0] === "") cells.shift();
  if (cells.at(-1) === "") cells.pop();
  return cells;
}

function alignmentsOf(rule: string): (string | undefined)[] {
  return [...rule.matchAll(/(:?)-+(:?)/g)].map(([, left, right]) =>
    left && right ? "center" : left ? "left" : right ? "right" : undefined,
  );
}

/** The first rule ends the heading, each later one starts a new body, and a rule of `=` starts the footer. */
function readSections(lines: string[]): { sections: Section[]; alignments: (string | undefined)[] } {
  const sections: Section[] = [];
  let alignments: (string | undefined)[] = [];
  let rows: string[][] = [];
  let hasFooter = false;
  const endSection = (tag: Section["tag"]): void => {
    if (rows.length > 0) sections.push({ tag, rows });
    rows = [];
  };
  for (const line of lines) {
    if (isFooterRule(line)) {
      endSection("tbody");
      hasFooter = true;
    } else if (!isRule(line)) rows.push(cellsOf(line, lines[0]?.startsWith("|") === true));
    else if (rows.length > 0 && !hasFooter) {
      const endsHeading = alignments.length === 0;
      if (endsHeading) alignments = alignmentsOf(line);
      endSection(endsHeading ? "thead" : "tbody");
    }
  }
  endSection(hasFooter ? "tfoot" : "tbody");
  return { sections, alignments };
}

/** For each text, the line up to which it was searched for a table. No search starts before that, which keeps time linear. */
const searchedTo = new WeakMap<StateBlock, number>();

/** The lines up to the next blank one or attribute list, if each of them has a pipe. */
function tableLines(state: StateBlock, first: number, endLine: number): string[] {
  if (first < (searchedTo.get(state) ?? 0)) return [];
  const lines: string[] = [];
  for (let line = first; line < endLine && !state.isEmpty(line); line++) {
    const text = state.src.slice(lineStart(state, line), state.eMarks[line]).trimEnd();
    if ((state.sCount[line] ?? 0) < state.blkIndent || text.startsWith("{:")) break;
    if (!text.includes("|") || splitAtPipes(text).length === 1) return [];
    lines.push(text);
    searchedTo.set(state, line + 1);
  }
  return lines;
}

function table(state: StateBlock, first: number, endLine: number): boolean {
  const opening = state.src.slice(lineStart(state, first), lineStart(state, first) + 12);
  const startsOtherBlock = /^(?:[#>]|```|~~~|[-+*] |\d+\. |\[\^)/.test(opening);
  if (startsOtherBlock || (state.sCount[first] ?? 0) - state.blkIndent >= 4) return false;
  const lines = tableLines(state, first, endLine);
  // kramdown takes even "yes | no" for a table, which its author never meant.
  if (!lines[0]?.startsWith("|") && !lines.some(isRule)) return false;
  const { sections, alignments } = readSections(lines);
  const columns = sections.flatMap(({ rows }) => rows).reduce((most, cells) => Math.max(most, cells.length), 0);
  if (!sections.some(({ tag }) => tag === "tbody") || columns * lines.length > MAX_CELLS) return false;
  const within = (tag: string, pushContent: () => void, style?: string): void => {
    const opened = state.push(`${tag}_open`, tag, 1);
    if (style !== undefined) opened.attrSet("style", style);
    pushContent();
    state.push(`${tag}_close`, tag, -1);
  };
  const pushRow = (cells: string[], tag: string): void => {
    for (let column = 0; column < columns; column++) {
      const content = cells[column] ?? "";
      const pushText = (): unknown => Object.assign(state.push("inline", "", 0), { content, children: [] });
      within(tag, pushText, alignments[column] && `text-align: ${alignments[column]}`);
    }
  };
  const pushSection = ({ tag, rows }: Section): void => {
    for (const cells of rows) within("tr", () => pushRow(cells, tag === "thead" ? "th" : "td"));
  };
  within("table", () => {
    for (const section of sections) within(section.tag, () => pushSection(section));
  });
  state.line = first + lines.length;
  return true;
}

/**
 * kramdown's tables. They need no heading, may have several bodies and a footer, and their rule need not have as many
 * cells as their rows. What is no table for kramdown, such as one straight after a paragraph, is left to GitHub's rule.
 */
export function tables(md: MarkdownIt): void {
  md.block.ruler.before("table", "kramdown_table", table);
}
