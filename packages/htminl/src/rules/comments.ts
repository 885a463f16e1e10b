import { TEXT } from "@tools/core/html/token-table";
import { ANYTHING } from "../editable.ts";
import type { Page, Rule } from "../page.ts";
import { commentText, isHydrationMarker } from "../styles/hydration.ts";
import { SKIPS_BLANKS } from "../styles/traits.ts";
import { FOSTERS } from "../tree/elements.ts";
import { COMMENT_NODE } from "../tree/tree-table.ts";

/** The texts of comments that a browser, a server, a library or a crawler acts on. */
const CODE = [
  /^\s*\[(?:[Ii]f|IF|endif)\b|<!\[endif\]/,
  /^[#!]|^esi\b/,
  /^\s*\/?ko(?:\s|$)/,
  /^\s*(?:\/?(?:noindex|email_off|sse)\s*$|google(?:on|off):)/,
];

/** The start of a reference or a tag, or half the delimiter of a template. */
const OPEN_ENDING = /&(?:amp;)?[#a-z\d]*$|[<{}%]$/i;

const NO_WORDS = /[ \t\n\r]*<[a-z/!]/iy;

/** Whether a blank beside the comment would come to be drawn, or moved out of a table, once it joined a word. */
function separatesBlank({ tokens, tree, styles }: Page, event: number): boolean {
  const parent = tree.element[event] as number;
  if (!((tree.categories[parent] as number) & FOSTERS))
    return Boolean((styles.traits[parent] as number) & SKIPS_BLANKS);
  NO_WORDS.lastIndex = tokens.start[(tree.token[event] as number) + 1] as number;
  return event >= tree.exactUntil || !NO_WORDS.test(tokens.text);
}

/** Whether the text before the comment could join the next and become something else, as in `&am<!-- … -->p;`. */
function followsOpenText({ tokens, view }: Page, comment: number): boolean {
  if (comment === 0 || tokens.kind[comment - 1] !== TEXT) return false;
  const text = tokens.textOf(comment - 1);
  if (OPEN_ENDING.test(text)) return true;
  let start = text.length;
  while (text.charCodeAt(start - 1) >= 0x80) start--;
  // Half a character would take the next byte for its other half.
  return view.decode(text.slice(start)).endsWith("\ufffd");
}

/** `a<!-- b -->` becomes `a`. */
export const removeComments: Rule = (page, edits, { keepsComment }) => {
  const { tokens, tree, view, editable } = page;
  if (page.info.comments.length === 0) return;
  const events = tree.event.subarray(0, tree.eventCount);
  for (let event = events.indexOf(COMMENT_NODE); event >= 0; event = events.indexOf(COMMENT_NODE, event + 1)) {
    const token = tree.token[event] as number;
    if (editable[token] !== ANYTHING) continue;
    const start = tokens.start[token] as number;
    const end = tokens.start[token + 1] as number;
    const comment = tokens.textOf(token);
    // All that an XML declaration tells a browser is the encoding.
    const text = view.declared && comment.startsWith("<?xml ") ? comment : commentText(comment);
    if (text === undefined || CODE.some((code) => code.test(text)) || isHydrationMarker(text)) continue;
    // ISO-2022-JP shifts between character sets, and its shifts may neither be lost nor meet.
    if (view.encoding === "iso-2022-jp" && /\P{ASCII}/u.test(view.text.slice(Math.max(start - 1, 0), end))) continue;
    if (keepsComment(view.decode(text)) || separatesBlank(page, event) || followsOpenText(page, token)) continue;
    edits.remove(start, end);
  }
};
