import { EQUALS } from "@tools/core/html/ascii";
import { ODD_SPACING, START_TAG, type TokenTable } from "@tools/core/html/token-table";
import { Column } from "./column.ts";
import type { PageInfo } from "./page-info.ts";
import { PRESERVES, type Traits, VERBATIM } from "./styles/traits.ts";
import { HTML, IMPLIED_CLOSE, NEVER, NONE, type TreeTable } from "./tree/tree-table.ts";

// How much of a token a rule may edit.

/** Every byte stays. */
export const NOTHING = 0;
/** Its spelling may change, but not the nodes that it makes: whitespace and comments stay. */
export const SPELLING = 1;
export const ANYTHING = 2;

/** The marker of html-minifier, which stands before and after what is to be left alone. */
const IGNORE_MARKER = /^<!--\s*htmlmin:ignore\s*-->$/;

interface Input {
  tokens: TokenTable;
  tree: TreeTable;
  traits: Int32Array;
}

const column = new Column(Uint8Array);

/** The token of an event, or else of the next one that has a token. */
function tokenFrom(tokens: TokenTable, tree: TreeTable, event: number): number {
  for (let at = event; at < tree.eventCount; at++) if (tree.token[at] !== NONE) return tree.token[at] as number;
  return tokens.count;
}

/** Limits the contents and the end tag of each element that has the trait. */
function limitInside(trait: Traits, level: number, { tokens, tree, traits }: Input, editable: Uint8Array): void {
  const { elementCount, parent, openEvent, closeEvent } = tree;
  for (let element = HTML; element < elementCount; element++) {
    if (!((traits[element] as number) & trait)) continue;
    if (element !== HTML && (traits[parent[element] as number] as number) & trait) continue;
    const end = tokenFrom(tokens, tree, (closeEvent[element] as number) + 1);
    for (let token = tokenFrom(tokens, tree, (openEvent[element] as number) + 1); token < end; token++)
      editable[token] = level;
  }
}

/** The first event at which an element that preserves was closed by a guess. In a browser it may stay open for ever. */
function firstDoubtfulClose(tree: TreeTable, traits: Int32Array): number {
  for (let event = tree.exactUntil; event < tree.eventCount; event++) {
    if (tree.event[event] === IMPLIED_CLOSE && (traits[tree.element[event] as number] as number) & PRESERVES)
      return event;
  }
  return NEVER;
}

/** In `a="1"b="2"` and `a="" =b`, the attributes would run together if they lost their quotes. */
function protectIrregularTags(tokens: TokenTable, editable: Uint8Array): void {
  const { count, kind, flags, attributeStart, firstAttribute, bytes } = tokens;
  for (let tag = 0; tag < count; tag++) {
    if (!((flags[tag] as number) & ODD_SPACING) || kind[tag] !== START_TAG) continue;
    for (let attribute = firstAttribute[tag] as number; attribute < (firstAttribute[tag + 1] as number); attribute++) {
      const start = attributeStart[attribute] as number;
      if (bytes[start] === EQUALS || (attribute > 0 && start === tokens.attributeEnd(attribute - 1)))
        editable[tag] = NOTHING;
    }
  }
}

/** How much of each token may be edited. Valid until the next call. */
export function findEditable(tokens: TokenTable, tree: TreeTable, info: PageInfo, traits: Int32Array): Uint8Array {
  const editable = column.zeros(tokens.count);
  editable.fill(ANYTHING, 0, tokens.count);
  limitInside(PRESERVES, SPELLING, { tokens, tree, traits }, editable);
  editable.fill(SPELLING, tokenFrom(tokens, tree, firstDoubtfulClose(tree, traits)), tokens.count);
  limitInside(VERBATIM, NOTHING, { tokens, tree, traits }, editable);
  editable.fill(NOTHING, tree.firstUnreadToken, tokens.count);
  for (const token of tree.ambiguousTokens) editable[token] = NOTHING;
  protectIrregularTags(tokens, editable);
  const markers = info.comments.filter((token) => IGNORE_MARKER.test(tokens.textOf(token)));
  for (let at = 0; at < markers.length; at += 2) {
    // One without a partner marks nothing, as in html-minifier.
    editable.fill(NOTHING, markers[at], ((markers[at + 1] ?? markers[at]) as number) + 1);
  }
  return editable;
}
