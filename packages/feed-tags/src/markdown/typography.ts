import type { MarkdownIt, Token } from "markdown-it";

const SYMBOLS: Record<string, string> = { "---": "—", "--": "–", "...": "…", "<<": "«", ">>": "»" };
const SPECIAL = /---?|\.\.\.|<<|>>|["']/g;

/** `before` and `after` are the characters on each side of the text, which tell an opening quote from a closing one. */
function addTypography(text: string, before: string, after: string): string {
  return text.replace(SPECIAL, (found, at: number) => {
    const symbol = SYMBOLS[found];
    if (symbol !== undefined) return symbol;
    const next = text.slice(at + 1, at + 4) || after;
    const previous = text[at - 1] ?? before;
    const isNested =
      /["']/.test(previous) && previous !== found && /^\w/.test(next) && /\s/.test(text[at - 2] ?? before);
    const opens = (/[\s[{(-]/.test(previous) || isNested) && !/^(?:\s|\d\ds)/.test(next);
    return found === '"' ? (opens ? "“" : "”") : opens ? "‘" : "’";
  });
}

/** Jekyll's `smartify` filter. Tags in the text stay as they are. */
export function smartify(html: string): string {
  const parts = html.split(/(<\/?[a-z][^<>]*>)/i);
  const escaped = (text: string): string =>
    text
      .replace(/&(?!#?\w+;)/g, "&amp;")
      .replaceAll("<", "&lt;")
      .replaceAll(">", "&gt;");
  return parts
    .map((part, index) => (index % 2 ? part : escaped(addTypography(part, parts[index - 2]?.at(-1) ?? " ", "x"))))
    .join("");
}

function addTypographyToSpans(spans: Token[]): void {
  let before = " ";
  for (const [index, span] of spans.entries()) {
    const isAutolink = spans[index - 1]?.markup === "autolink" && spans[index - 1]?.nesting === 1;
    const last = span.type.endsWith("break") ? " " : span.type === "html_inline" ? undefined : span.content.at(-1);
    if (span.type === "text" && !isAutolink)
      span.content = addTypography(span.content, before, index + 1 < spans.length ? "x" : " ");
    before = last ?? before;
  }
}

/** kramdown's curly quotes, dashes and ellipses. It runs while escaped characters are still tokens of their own. */
export function typography(md: MarkdownIt): void {
  md.core.ruler.before("text_join", "typography", ({ tokens }) => {
    for (const { children, content } of tokens)
      if (children && content.search(SPECIAL) >= 0) addTypographyToSpans(children);
  });
}
