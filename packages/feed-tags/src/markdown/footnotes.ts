import type { MarkdownIt, RendererRule } from "markdown-it";
import footnotePlugin from "markdown-it-footnote";
import { escapeText } from "../markup.ts";

function rule(render: (note: string, reference: string, number: number) => string): RendererRule {
  return (tokens, index) => {
    const { id, label, subId } = tokens[index]?.meta ?? {};
    const name = escapeText(`${label}`);
    return render(`fn:${name}`, `fnref:${name}${subId ? `:${subId}` : ""}`, Number(id) + 1);
  };
}

/** Footnotes with kramdown's ids, so that a link from a feed finds its note on the published page. */
export function footnotes(md: MarkdownIt): void {
  md.use(footnotePlugin).disable("footnote_inline");
  Object.assign(md.renderer.rules, {
    footnote_ref: rule(
      (note, reference, number) => `<sup id="${reference}"><a href="#${note}" class="footnote">${number}</a></sup>`,
    ),
    footnote_block_open: () => '<div class="footnotes">\n<ol>\n',
    footnote_block_close: () => "</ol>\n</div>\n",
    footnote_open: rule((note) => `<li id="${note}">\n`),
    footnote_anchor: rule((_, reference) => `\u00a0<a href="#${reference}" class="reversefootnote">&#8617;</a>`),
  });
}
