import { EQUALS } from "@tools/core/html/ascii";
import type { TokenTable } from "@tools/core/html/token-table";
import { Column } from "./column.ts";
import type { PageInfo } from "./page-info.ts";
import { PRESERVES, VERBATIM } from "./styles/traits.ts";
import { IMPLIED_CLOSE, NEVER, NONE, OPEN, type TreeTable } from "./tree/tree-table.ts";

// How much of a token a rule may edit.

/** Every byte stays. */
export const NOTHING = 0;
/** Its spelling may change, but not the nodes that it makes: whitespace and comments stay. */
export const SPELLING = 1;
export const ANYTHING = 2;

/** The marker of html-minifier, which stands before and after what is to be left alone. */
const IGNORE_MARKER = /^<!--\s*htmlmin:ignore\s*-->$/;

const column = new Column(Uint8Array);

/** The first event at which an element that preserves was closed by a guess. In a browser it may stay open for ever. */
function firstDoubtfulClose(tree: TreeTable, traits: Int32Array): number {
  for (let event = tree.exactUntil; event < tree.eventCount; event++) {
    if (tree.event[event] === IMPLIED_CLOSE && (traits[tree.element[event] as number] as number) & PRESERVES)
      return event;
  }
  return NEVER;
}

function markByTraits(tree: TreeTable, traits: Int32Array, editable: Uint8Array): void {
  const { event, token, element, parent } = tree;
  const count = Math.min(tree.eventCount, tree.readUntil);
  const preservesFrom = firstDoubtfulClose(tree, traits);
  for (let at = 0; at < count; at++) {
    if (token[at] === NONE) continue;
    // A start tag is part of its parent's contents.
    const around = traits[
      event[at] === OPEN ? (parent[element[at] as number] as number) : (element[at] as number)
    ] as number;
    editable[token[at] as number] =
      around & VERBATIM ? NOTHING : around & PRESERVES || at > preservesFrom ? SPELLING : ANYTHING;
  }
}

/** In `a="1"b="2"` and `a="" =b`, the attributes would run together if they lost their quotes. */
function protectIrregularTags(tokens: TokenTable, editable: Uint8Array): void {
  const { attributeCount, attributeStart, firstAttribute, bytes } = tokens;
  let tag = 0;
  for (let attribute = 1; attribute < attributeCount; attribute++) {
    const start = attributeStart[attribute] as number;
    if (start !== tokens.attributeEnd(attribute - 1) && bytes[start] !== EQUALS) continue;
    while ((firstAttribute[tag + 1] as number) <= attribute) tag++;
    editable[tag] = NOTHING;
  }
}

/** How much of each token may be edited. Valid until the next call. */
export function findEditable(tokens: TokenTable, tree: TreeTable, info: PageInfo, traits: Int32Array): Uint8Array {
  const editable = column.zeros(tokens.count);
  markByTraits(tree, traits, editable);
  for (const token of tree.ambiguousTokens) editable[token] = NOTHING;
  protectIrregularTags(tokens, editable);
  const markers = info.comments.filter((token) => IGNORE_MARKER.test(tokens.textOf(token)));
  for (let at = 0; at < markers.length; at += 2) {
    // One without a partner marks nothing, as in html-minifier.
    editable.fill(NOTHING, markers[at], ((markers[at + 1] ?? markers[at]) as number) + 1);
  }
  return editable;
}
