import type { MarkdownIt, RendererRule } from "markdown-it";
import footnotePlugin from "markdown-it-footnote";
import { escapeText } from "../markup.ts";

interface Footnote {
  noteId: string;
  referenceId: string;
  number: number;
  /** How many references to the same note came before. */
  repeats: number;
}

function rule(render: (footnote: Footnote) => string): RendererRule {
  return (tokens, index) => {
    const { id, label, subId = 0 } = tokens[index]?.meta ?? {};
    const name = escapeText(`${label}`);
    const referenceId = `fnref:${name}${subId ? `:${subId}` : ""}`;
    return render({ noteId: `fn:${name}`, referenceId, number: Number(id) + 1, repeats: Number(subId) });
  };
}

/** Footnotes with kramdown's ids, so that a link from a feed finds its note on the published page. */
export function footnotes(md: MarkdownIt): void {
  md.use(footnotePlugin).disable("footnote_inline");
  Object.assign(md.renderer.rules, {
    footnote_ref: rule(
      ({ noteId, referenceId, number }) =>
        `<sup id="${referenceId}"><a href="#${noteId}" class="footnote">${number}</a></sup>`,
    ),
    footnote_block_open: () => '<div class="footnotes">\n<ol>\n',
    footnote_block_close: () => "</ol>\n</div>\n",
    footnote_open: rule(({ noteId }) => `<li id="${noteId}">\n`),
    footnote_anchor: rule(({ referenceId, repeats }) => {
      const arrow = repeats === 0 ? "&#8617;" : `&#8617;<sup>${repeats + 1}</sup>`;
      return `\u00a0<a href="#${referenceId}" class="reversefootnote">${arrow}</a>`;
    }),
  });
}
