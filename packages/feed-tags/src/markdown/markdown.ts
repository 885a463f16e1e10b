import MarkdownIt from "markdown-it";
import abbreviations from "markdown-it-abbr";
import definitionLists from "markdown-it-deflist";
import { asData, type Data, toText } from "../jekyll/values.ts";
import { attributeLists } from "./attribute-lists.ts";
import { extensions } from "./extensions.ts";
import { footnotes } from "./footnotes.ts";
import { headings } from "./headings.ts";
import { htmlElements } from "./html-elements.ts";
import { kramdownNumbering, laxLists } from "./lax-lists.ts";
import { laxSpans } from "./lax-spans.ts";
import { tables } from "./tables.ts";
import { taskLists } from "./task-lists.ts";
import { typography } from "./typography.ts";

/** GitHub's Markdown, with what kramdown adds to it, and with the looser syntax that kramdown accepts. */
export function createMarkdown(config: Data): (text: string) => string {
  const kramdown = asData(config.kramdown);
  const md = new MarkdownIt({ html: true, breaks: kramdown.hard_wrap === true });
  // The author's own links, bookmarklets included, go through as written.
  md.validateLink = () => true;
  md.normalizeLink = (url) => url;
  md.renderer.rules.s_open = () => "<del>";
  md.renderer.rules.s_close = () => "</del>";
  md.use(footnotes).use(definitionLists).use(abbreviations).use(taskLists).use(laxSpans).use(extensions);
  md.use(laxLists)
    .use(attributeLists)
    .use(typography)
    .use(headings, kramdown.auto_ids !== false);
  if (/^kramdown$/i.test(toText(config.markdown)))
    md.use(htmlElements, kramdown.parse_block_html === true)
      .use(tables)
      .use(kramdownNumbering);
  return (text) => md.render(text);
}
