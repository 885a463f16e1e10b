import { HAS_AMPERSAND, RAW_TEXT, TEXT } from "@tools/core/html/token-table";
import { findNeedlessReferences } from "../character-references.ts";
import { NOTHING } from "../editable.ts";
import type { Rule } from "../page.ts";

/** In text and in the title, `&gt;` becomes `>`, and `&eacute;` becomes `é` if the page declares UTF-8. */
export const writeOutReferences: Rule = ({ tokens, view, editable }, edits) => {
  const { count, kind, flags, start, name } = tokens;
  const title = tokens.nameIndex("title");
  const writeOut = (from: number, to: number, character: string): void => void edits.shorten(from, to, character);
  for (let token = 0; token < count; token++) {
    // After a `<` in a title, a written-out `>` could complete the end tag.
    const holdsReferences =
      kind[token] === TEXT
        ? (flags[token] as number) & HAS_AMPERSAND
        : kind[token] === RAW_TEXT && name[token] === title && !tokens.textOf(token).includes("<");
    if (!holdsReferences || editable[token] === NOTHING) continue;
    findNeedlessReferences(view, start[token] as number, start[token + 1] as number, writeOut);
  }
};
