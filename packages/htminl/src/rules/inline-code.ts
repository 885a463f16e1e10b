import { RAW_TEXT } from "@tools/core/html/token-table";
import { NOTHING } from "../editable.ts";
import type { Rule } from "../page.ts";

/** With `css` or `js`, minifies the contents of `style` and `script`, unless the page's policy names their hashes. */
export const minifyInlineCode: Rule = ({ tokens, view, info, editable }, edits, { codeMinifier }) => {
  if (codeMinifier === undefined || info.hasCspHashes) return;
  for (let token = 0; token < tokens.count; token++) {
    if (tokens.kind[token] !== RAW_TEXT || editable[token] === NOTHING) continue;
    const tag = tokens.startTag(token - 1);
    const { code, fault } = codeMinifier.minify(view, tag, tokens.textOf(token)) ?? {};
    if (fault !== undefined) edits.warnings.push({ at: tag.end, cause: `a ${tag.name} was left as it is: ${fault}` });
    if (code !== undefined && edits.shorten(tag.end, tokens.start[token + 1] as number, code)) edits.changedCode = true;
  }
};
