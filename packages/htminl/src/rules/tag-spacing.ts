import { SPACE } from "@tools/core/html/ascii";
import { HAS_VALUE, ODD_SPACING, QUOTED, START_TAG } from "@tools/core/html/token-table";
import { NOTHING } from "../editable.ts";
import type { Rule } from "../page.ts";
import { keepsSlash } from "../tags.ts";

/** `<br   id=a />` becomes `<br id=a>`. */
export const removeTagSpacing: Rule = ({ tokens, editable }, edits) => {
  const { count, kind, flags, start, firstAttribute, attributeStart, attributeFlags } = tokens;
  for (let tag = 0; tag < count; tag++) {
    if (!((flags[tag] as number) & ODD_SPACING) || kind[tag] !== START_TAG || editable[tag] === NOTHING) continue;
    let end = (start[tag] as number) + "<".length + tokens.nameOf(tag).length;
    let lastFlags = 0;
    for (let attribute = firstAttribute[tag] as number; attribute < (firstAttribute[tag + 1] as number); attribute++) {
      edits.set(end, SPACE);
      edits.remove(end + 1, attributeStart[attribute] as number);
      end = tokens.attributeEnd(attribute);
      lastFlags = attributeFlags[attribute] as number;
    }
    const last = (start[tag + 1] as number) - ">".length;
    if (!keepsSlash(tokens, tag)) edits.remove(end, last);
    // An unquoted value would swallow the slash, so one space stays.
    else edits.remove((lastFlags & (HAS_VALUE | QUOTED)) === HAS_VALUE ? end + 1 : end, last - "/".length);
  }
};
