import type { MarkdownIt, StateBlock, StateCore, StateInline, Token } from "markdown-it";
import { attributes } from "../markup.ts";
import { INTERRUPTS, lineStartingWith } from "./lines.ts";

/** `{: .class #id key="value" name}`, or the definition of a name: `{:name: .class}`. */
const LIST = /\{:(?![:/])(?:(\w[\w-]*):(?=\s))?((?:\\\}|[^{}])+)\}/y;
const PART = /(?<![\w-])(\w[\w-]*)=(?:"([^"]*)"|'([^']*)')|\.([^\s.#]+)|#([A-Za-z][\w:-]*)|(\w[\w-]*)/g;

function listAt(text: string, start: number): RegExpExecArray | null {
  LIST.lastIndex = start;
  return LIST.exec(text);
}

function block(state: StateBlock, line: number, _: number, silent: boolean): boolean {
  const text = lineStartingWith("{", state, line)?.trimEnd() ?? "";
  const [whole, name = "", content = ""] = listAt(text, 0) ?? [];
  if (whole !== text) return false;
  if (silent) return true;
  const follows = line > 0 && !state.isEmpty(line - 1);
  Object.assign(state.push("attribute_list", "", 0), { content, info: name, meta: { follows } });
  state.line = line + 1;
  return true;
}

function span(state: StateInline, silent: boolean): boolean {
  const [whole, , content = ""] = (state.src[state.pos] === "{" && listAt(state.src, state.pos)) || [];
  // In "word{: .big}" no element comes before the list, so it stays text.
  if (whole === undefined || state.pending !== "" || state.pos + whole.length > state.posMax) return false;
  if (!silent) Object.assign(state.push("attribute_list", "", 0), { content, meta: { follows: state.pos > 0 } });
  state.pos += whole.length;
  return true;
}

function apply(list: string, token: Token, definitions: ReadonlyMap<string, string>): void {
  for (const [, key, double, single, className, id, name] of list.matchAll(PART)) {
    const value = (double ?? single ?? "").replaceAll("\\}", "}");
    if (className !== undefined || key === "class") token.attrJoin("class", className ?? value);
    else if (id !== undefined || key !== undefined) token.attrSet(key ?? "id", id ?? value);
    else if (name === "toc") token.info = name;
    else apply(definitions.get(name ?? "") ?? "", token, new Map());
  }
}

/** Applies each attribute list to the element before it or, after a blank line, to the next. Returns the tokens without the lists. */
function attach(tokens: Token[], definitions: ReadonlyMap<string, string>, parent?: Token): Token[] {
  const open: Token[] = [];
  let previous = parent;
  let waiting = "";
  return tokens.filter((token, index) => {
    if (token.type === "attribute_list") {
      if (token.info !== "") return false;
      if (previous && (token.meta?.follows || parent)) apply(token.content, previous, definitions);
      else waiting += ` ${token.content}`;
      return false;
    }
    if (waiting !== "") apply(waiting, token, definitions);
    waiting = "";
    if (token.children && token.content.includes("{:")) {
      // At the start of a list item, it describes the item.
      const item = tokens[index - 2]?.type === "list_item_open" ? tokens[index - 2] : tokens[index - 1];
      token.children = attach(token.children, definitions, item);
    }
    if (token.nesting === 1) open.push(token);
    if (token.type !== "text" || token.content !== "") previous = token.nesting === -1 ? open.pop() : token;
    return true;
  });
}

function attachAll(state: StateCore): void {
  if (!state.src.includes("{:")) return;
  const named = state.tokens.filter(({ type, info }) => type === "attribute_list" && info !== "");
  state.tokens = attach(state.tokens, new Map(named.map(({ info, content }) => [info, content])));
  for (const token of state.tokens) {
    if (token.type !== "html_block" || !token.attrs) continue;
    const added = attributes(Object.fromEntries(token.attrs.map(([name, value]) => [name, `${value}`])));
    token.content = token.content.replace(/^\s*<\w+/, (start) => start + added);
  }
}

/** kramdown's inline attribute lists. */
export function attributeLists(md: MarkdownIt): void {
  md.block.ruler.before("table", "attribute_list", block, INTERRUPTS);
  md.inline.ruler.before("emphasis", "attribute_list", span);
  md.core.ruler.after("footnote_tail", "attribute_lists", attachAll);
}
