import { NOTHING } from "../editable.ts";
import type { Edits } from "../edits.ts";
import { names } from "../names.ts";
import type { Rule } from "../page.ts";
import { FOREIGN } from "../tree/elements.ts";
import { CLOSE } from "../tree/tree-table.ts";

const SHAPES = names("circle ellipse image line path polygon polyline rect stop use");
const isShape = (name: string): boolean => SHAPES.has(name);

/** What the earlier rules left of a span. */
function remainder(edits: Edits, start: number, end: number): string {
  let text = "";
  for (let at = start; at < end; at++) if (!edits.isRemoved(at)) text += String.fromCharCode(edits.get(at));
  return text;
}

/** How a tag can close itself after this attribute. An unquoted value would swallow the slash, and `a=` a space too. */
function closerAfter(attribute: string): string | undefined {
  const valueStart = /=[ \t\n\f\r]*(.?)/s.exec(attribute)?.[1];
  if (valueStart === undefined || valueStart === '"' || valueStart === "'") return "/>";
  return valueStart === "" ? undefined : " />";
}

/** In SVG, `<path d="M0 0"></path>` becomes `<path d="M0 0"/>`. */
export const selfCloseShapes: Rule = ({ tokens, tree, editable }, edits, { keepEndTags }) => {
  if (keepEndTags) return;
  const { start, firstAttribute } = tokens;
  const { elementCount, categories, closeEvent } = tree;
  const shapes = tokens.mapNames(isShape);
  for (let element = 0; element < elementCount; element++) {
    if (!((categories[element] as number) & FOREIGN) || !shapes[tree.name[element] as number]) continue;
    const close = closeEvent[element] as number;
    if (tree.event[close] !== CLOSE || close >= tree.exactUntil) continue;
    const [tag, endTag] = [tree.startTag[element] as number, tree.token[close] as number];
    if (endTag <= tag || editable[tag] === NOTHING || editable[endTag] === NOTHING) continue;
    const tagEnd = start[tag + 1] as number;
    let firstKept = tagEnd;
    while (edits.isRemoved(firstKept)) firstKept++;
    if (firstKept !== start[endTag]) continue;
    const last = (firstAttribute[tag + 1] as number) - 1;
    const hasAttributes = last >= (firstAttribute[tag] as number);
    const closer = hasAttributes
      ? closerAfter(remainder(edits, tokens.attributeStart[last] as number, tagEnd - 1))
      : "/>";
    if (closer) edits.shorten(tagEnd - ">".length, start[endTag + 1] as number, closer);
  }
};
