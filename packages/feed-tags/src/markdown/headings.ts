import type { MarkdownIt, StateCore, Token } from "markdown-it";
import { downcase } from "../jekyll/values.ts";
import { escapeText } from "../markup.ts";

interface Heading {
  level: number;
  id: string;
  text: string;
}

/** `# Title {#id}`. It runs before the title is parsed. */
function takeWrittenIds({ tokens }: StateCore): void {
  for (const [index, token] of tokens.entries()) {
    const title = token.type === "heading_open" ? tokens[index + 1] : undefined;
    const written = title && /[ \t]\{#([\p{L}_:][\p{L}\d_:.-]*)\}$/u.exec(title.content);
    if (!written) continue;
    token.attrSet("id", written[1] ?? "");
    title.content = title.content.slice(0, written.index).trimEnd();
  }
}

/** GitHub's ids, which links to the published page use. */
function nameHeadings(tokens: Token[]): Heading[] {
  const uses = new Map<string, number>();
  const headings: Heading[] = [];
  for (const [index, token] of tokens.entries()) {
    if (token.type !== "heading_open") continue;
    const parts = tokens[index + 1]?.children?.filter(({ type }) => type === "text" || type === "code_inline") ?? [];
    const text = parts.map(({ content }) => content).join("");
    if (token.attrGet("id") === null) {
      const id = downcase(text)
        .replace(/[^\p{Alphabetic}\p{M}\p{Nd}\p{Pc}\- \t]/gu, "")
        .replace(/[ \t]/g, "-");
      const count = uses.get(id) ?? 0;
      uses.set(id, count + 1);
      if (id !== "" || count > 0) token.attrSet("id", count > 0 ? `${id}-${count}` : id);
    }
    const isListed = !/\bno_toc\b/.test(`${token.attrGet("class")}`);
    if (isListed) headings.push({ level: Number(token.tag[1]), id: `${token.attrGet("id") ?? ""}`, text });
  }
  return headings;
}

function tableOfContents(headings: Heading[], list: string): string {
  const levels: number[] = [];
  let html = "";
  for (const { level, id, text } of headings) {
    for (; levels.length > 1 && level <= (levels.at(-2) ?? 0); levels.pop()) html += `</li></${list}>`;
    if (level > (levels.at(-1) ?? 0)) html += levels.length === 0 ? `<${list} id="markdown-toc">` : `<${list}>`;
    else {
      html += "</li>";
      levels.pop();
    }
    levels.push(level);
    html += `\n<li><a href="#${escapeText(id)}">${escapeText(text)}</a>`;
  }
  return `${html}${`</li></${list}>`.repeat(levels.length)}\n`;
}

/** Heading ids, and the table of contents that takes the place of a list marked `{:toc}`. */
export function headings(md: MarkdownIt, autoIds: boolean): void {
  md.core.ruler.before("inline", "written_ids", takeWrittenIds);
  if (!autoIds) return;
  md.core.ruler.push("headings", ({ tokens, Token }) => {
    const named = nameHeadings(tokens);
    const start = tokens.findIndex(({ type, info }) => info === "toc" && type.endsWith("_list_open"));
    const list = tokens[start];
    if (!list) return;
    const end = tokens.findIndex(({ level }, index) => index > start && level === list.level);
    const contents = Object.assign(new Token("html_block", "", 0), { content: tableOfContents(named, list.tag) });
    tokens.splice(start, end + 1 - start, contents);
  });
}
