import type { MarkdownIt } from "markdown-it";

/** A destination in round brackets that holds spaces, up to its title or its end. */
const SPACED_DESTINATION =
  /(?<=\]\(\s{0,9})(?:[^()\n]|\([^()\n]{0,200}\)){1,1000}?(?=\s+["'][^\n]{0,1000}["']\s*\)|\s*\))/y;
const REFERENCE_DESTINATION = /(?<=\]:\s{0,9})[^\n"'(]{1,1000}?(?=[ \t]*(?:\n|$)|[ \t]+["'])/y;

/** Links and emphasis that kramdown accepts, where CommonMark would leave stray punctuation. */
export function laxSpans(md: MarkdownIt): void {
  // ![](my photo.png)
  const { parseLinkDestination } = md.helpers;
  md.helpers = {
    ...md.helpers,
    parseLinkDestination(text, start, max) {
      const strict = parseLinkDestination(text, start, max);
      if (text[start] === "<" || text[strict.pos] !== " ") return strict;
      SPACED_DESTINATION.lastIndex = REFERENCE_DESTINATION.lastIndex = start;
      const url = (SPACED_DESTINATION.exec(text) ?? REFERENCE_DESTINATION.exec(text))?.[0];
      return url === undefined ? strict : { ok: true, pos: start + url.length, str: md.utils.unescapeAll(url) };
    },
  };

  // [seed\_box][], where the definition is [seed_box]: …
  md.core.ruler.after("block", "escaped_labels", ({ env }) => {
    const { references } = env;
    if (!references) return;
    env.references = new Proxy(references, {
      get: (defined, label: string) => defined[label] ?? defined[md.utils.unescapeAll(label)],
    });
  });

  // **注意：**正文, where punctuation meets a letter with no space between.
  md.inline.State = class extends md.inline.State {
    override scanDelims(
      start: number,
      canSplitWord: boolean,
    ): ReturnType<InstanceType<typeof md.inline.State>["scanDelims"]> {
      const run = super.scanDelims(start, canSplitWord);
      const [before = " ", after = " "] = [this.src[start - 1], this.src[start + run.length]];
      const isEnclosed = canSplitWord && /^\S\S$/.test(before + after);
      return isEnclosed && (run.length > 1 || /\P{ASCII}/u.test(before + after))
        ? { ...run, can_open: true, can_close: true }
        : run;
    }
  };
}
