import type { MarkdownIt, StateBlock, StateInline } from "markdown-it";
import { INTERRUPTS, lineAt, lineStart, lineStartingWith } from "./lines.ts";

const BLOCK_NAME =
  /^<(address|article|aside|audio|blockquote|center|details|div|dl|fieldset|figure|footer|form|h[1-6]|header|iframe|main|nav|noscript|object|ol|p|pre|script|section|style|summary|svg|table|ul|video)(?=[\s>]|$)/i;
/** The start of a line that kramdown takes for a paragraph, even if the tag is all that it holds. */
const SPAN_TAG =
  /^<\/?(?:a|abbr|b|big|br|button|cite|code|del|em|i|img|input|ins|kbd|label|mark|q|small|span|strong|sub|sup|tt|u)(?=[\s/>])/i;
/** A start or end tag that kramdown allows only at the start of a line. */
const BLOCK_TAG =
  /<\/?(?:address|article|aside|applet|body|blockquote|caption|col|colgroup|d[dlt]|div|fieldset|figcaption|footer|form|h[1-6r]|head|header|hgroup|html|iframe|legend|menu|li|main|map|nav|[ou]l|optgroup|p|pre|section|summary|table|tbody|t[dhr]|thead|tfoot)(?=[\s/>])/iy;
const RULE_TAG = /^<hr(?=[\s/>])[^<>]*>\s*$/i;
const VERBATIM_SPAN = /<(code|kbd|samp|var|script|style|figure)(?=[\s>])/iy;
const TAG = /<(\/?)([a-z][a-z\d]*)(?=[\s/>])[^<>]*>/gi;
const MARKDOWN_ATTRIBUTE = /\smarkdown=["']?(\w+)["']?/;
const HOLDS_BLOCKS = /^(?:article|aside|blockquote|dd|details|div|figure|footer|header|li|main|nav|section|td)$/i;
const HOLDS_SPANS = /^(?:p|h[1-6]|span|summary|figcaption|caption|th|dt|a|b|i|em|strong)$/i;

interface Element {
  name: string;
  start: number;
  contentStart: number;
  contentEnd: number;
  end: number;
}

/** The elements that have an end tag, by where they start. */
function pairTags(text: string): Map<number, Element> {
  const open = new Map<string, RegExpExecArray[]>();
  const elements: Element[] = [];
  for (const tag of text.matchAll(TAG)) {
    const name = (tag[2] ?? "").toLowerCase();
    const stack = open.get(name) ?? [];
    open.set(name, stack);
    const opening = tag[1] ? stack.pop() : undefined;
    if (!tag[1] && !tag[0].endsWith("/>")) stack.push(tag);
    if (!opening) continue;
    const { index: start, 0: startTag } = opening;
    elements.push({
      name,
      start,
      contentStart: start + startTag.length,
      contentEnd: tag.index,
      end: tag.index + tag[0].length,
    });
  }
  return new Map(elements.sort((a, b) => a.start - b.start).map((element) => [element.start, element]));
}

const paired = new WeakMap<object, Map<number, Element>>();

function elementAt(state: { src: string }, start: number): Element | undefined {
  const elements = paired.get(state) ?? pairTags(state.src);
  paired.set(state, elements);
  return elements.get(start);
}

function dedent(text: string): string {
  const indent = /^ *(?=\S)/m.exec(text)?.[0].length ?? 0;
  return indent === 0 ? text : text.replace(new RegExp(`^ {1,${indent}}`, "gm"), "");
}

/** Adds the HTML unchanged, but reads Markdown inside each element that has `markdown="1"`, or in all if `parsesAll`. */
function pushHtml(state: StateBlock, html: string, parsesAll: boolean): void {
  const pushRaw = (content: string): unknown => Object.assign(state.push("html_block", "", 0), { content });
  const depth = Number(state.env.htmlDepth ?? 0);
  const mayAsk = (parsesAll || html.includes("markdown=")) && depth < 20;
  let at = 0;
  for (const { name, start, contentStart, contentEnd } of mayAsk ? pairTags(html).values() : []) {
    const startTag = html.slice(start, contentStart);
    const isKnown = HOLDS_BLOCKS.test(name) || HOLDS_SPANS.test(name);
    const mode = MARKDOWN_ATTRIBUTE.exec(startTag)?.[1] ?? (parsesAll && isKnown ? "1" : "0");
    if (start < at || mode === "0") continue;
    pushRaw(html.slice(at, start) + startTag.replace(MARKDOWN_ATTRIBUTE, ""));
    const content = html.slice(contentStart, contentEnd);
    if (mode === "span" || (mode === "1" && HOLDS_SPANS.test(name))) {
      Object.assign(state.push("inline", "", 0), { content: content.trim(), children: [] });
    } else {
      state.env.htmlDepth = depth + 1;
      state.md.block.parse(dedent(content), state.md, state.env, state.tokens);
      state.env.htmlDepth = depth;
    }
    at = contentEnd;
  }
  pushRaw(html.slice(at));
}

/** "Use the <form> tag" shows the tag, and opens no form. */
function blockTagAsText(state: StateInline, silent: boolean): boolean {
  BLOCK_TAG.lastIndex = state.pos;
  if (state.src[state.pos] !== "<" || !BLOCK_TAG.test(state.src)) return false;
  if (!silent) state.pending += "<";
  state.pos++;
  return true;
}

/** No Markdown is read inside an element such as `<code>` or `<kbd>`. */
function verbatimSpan(state: StateInline, silent: boolean): boolean {
  VERBATIM_SPAN.lastIndex = state.pos;
  const element =
    state.src[state.pos] === "<" && VERBATIM_SPAN.test(state.src) ? elementAt(state, state.pos) : undefined;
  if (!element || element.end > state.posMax) return false;
  if (!silent) state.push("html_inline", "", 0).content = state.src.slice(state.pos, element.end);
  state.pos = element.end;
  return true;
}

/** In CommonMark, a line that is one `<img>`, `<br>` or `<hr>` turns Markdown off until the next blank line. */
function loneTag(state: StateBlock, line: number, endLine: number): boolean {
  const text = lineStartingWith("<", state, line) ?? "";
  if (SPAN_TAG.test(text)) {
    // Skips the next rule, which is CommonMark's for HTML blocks, so that the line becomes a paragraph.
    const rules = state.md.block.ruler.getRules("");
    const afterHtml = rules.slice(rules.indexOf(loneTag) + 2);
    return afterHtml.some((rule) => rule(state, line, endLine, false));
  }
  if (!RULE_TAG.test(text)) return false;
  state.push("html_block", "", 0).content = `${text}\n`;
  state.line = line + 1;
  return true;
}

/**
 * In kramdown an HTML block runs to its end tag, and Markdown goes on straight after. In CommonMark it runs to the
 * next blank line, which would cut through highlighted code and indented markup.
 */
export function htmlElements(md: MarkdownIt, parsesAll: boolean): void {
  const block = (state: StateBlock, line: number, endLine: number, silent: boolean): boolean => {
    const isBlock = BLOCK_NAME.test(lineStartingWith("<", state, line) ?? "");
    const element = isBlock ? elementAt(state, lineStart(state, line)) : undefined;
    if (!element || element.end > (state.eMarks[endLine - 1] ?? 0)) return false;
    if (silent) return true;
    state.line = lineAt(state, line, element.end) + 1;
    const html = state.getLines(line, state.line, state.blkIndent, true);
    pushHtml(state, html, parsesAll || state.env.parsesAllHtml === true);
    return true;
  };
  md.block.ruler.before("table", "html_element", block, INTERRUPTS);
  md.block.ruler.before("html_block", "lone_tag", loneTag);
  md.inline.ruler.before("html_inline", "verbatim_span", verbatimSpan);
  md.inline.ruler.before("html_inline", "block_tag_as_text", blockTagAsText);
}
