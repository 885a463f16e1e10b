import type { TokenTable } from "@tools/core/html/token-table";
import { CUSTOM, FOREIGN } from "../tree/elements.ts";
import { HEAD, HTML, NONE, type TreeTable } from "../tree/tree-table.ts";
import type { Matcher } from "./matcher.ts";
import type { OwnTraits } from "./own-traits.ts";
import { BEFORE, INHERITED, INLINE, LIST_ITEM, MARKER_INSIDE, PRESERVES, UNKNOWN_INLINE, VERBATIM } from "./traits.ts";

export interface CascadeInput {
  tokens: TokenTable;
  tree: TreeTable;
  ownTraits: OwnTraits;
  matcher: Matcher;
  /** Whether a rule may give VERBATIM, the one trait that still matters inside an element that preserves. */
  hasVerbatimRules: boolean;
}

const namesList = (name: string): boolean => name === "ul" || name === "ol" || name === "menu";

/**
 * Adds to each element's `traits` its own, those it inherits, and those that follow from where it stands.
 * Returns false, with the work unfinished, if the matcher runs out of steps.
 */
export function cascade(input: CascadeInput, traits: Int32Array): boolean {
  const { tokens, tree, ownTraits, matcher } = input;
  const { elementCount, parent, startTag, name, categories } = tree;
  for (const { element, token } of tree.repeatedTags) {
    traits[element] = (traits[element] as number) | ownTraits.of(element, token) | matcher.traitsOf(element, token);
  }
  const isList = tokens.mapNames(namesList);
  const br = tokens.nameIndex("br");
  const settled = input.hasVerbatimRules ? VERBATIM : PRESERVES;
  for (let element = HTML; element < elementCount; element++) {
    const above = parent[element] as number;
    const tag = startTag[element] as number;
    const inherited = above === NONE ? 0 : (traits[above] as number) & INHERITED;
    // Highlighted code is most of a documentation site's elements, and no rule could let its whitespace go.
    if (inherited & settled && !((categories[element] as number) & FOREIGN)) {
      traits[element] = inherited | INLINE;
      continue;
    }
    let own = (traits[element] as number) | inherited | ownTraits.of(element, tag) | matcher.traitsOf(element, tag);
    if (matcher.isExhausted) return false;
    if (element > HEAD) {
      // Outside a list, quirks mode draws the marker inside.
      if (own & LIST_ITEM && (own & MARKER_INSIDE || !isList[name[above] as number])) own |= BEFORE;
      // The shadow tree of a custom element may restyle its children, and part them.
      if ((categories[above] as number) & CUSTOM) own |= UNKNOWN_INLINE;
      // Chromium keeps the space before a break that preserves whitespace.
      if (own & PRESERVES && name[element] === br) own |= INLINE;
    }
    traits[element] = own;
  }
  return true;
}
