import { HAS_NON_SPACE } from "@tools/core/html/token-table";
import { ANYTHING, NOTHING } from "../editable.ts";
import type { Edits } from "../edits.ts";
import { names } from "../names.ts";
import type { Page, Rule } from "../page.ts";
import { AFTER, INLINE, KEEPS_SPACES, PRESERVES } from "../styles/traits.ts";
import { FOREIGN, IMPLIED_END, IN_FOREIGN, IN_TEMPLATE, TABLE_PART } from "../tree/elements.ts";
import {
  BODY_END,
  CLOSE,
  COMMENT_NODE,
  HEAD,
  IMPLIED_CLOSE,
  NONE,
  OPEN,
  SOURCE_END,
  TEXT_NODE,
} from "../tree/tree-table.ts";

interface Omission {
  /** Only in these does the parser certainly get from the parent, or from the next sibling, to closing the element. */
  parents: ReadonlySet<string> | undefined;
  /** The siblings that may come next. */
  next: ReadonlySet<string>;
  /** The parents whose end may come next. */
  lastIn: ReadonlySet<string>;
}

function omission(parents: string, next: string, mayBeLast = true): Omission {
  return { parents: names(parents), next: names(next), lastIn: mayBeLast ? names(parents) : new Set() };
}

const PARAGRAPH: Omission = {
  parents: undefined,
  next: names(`address article aside blockquote details dialog div dl fieldset figcaption figure footer form h1 h2 h3 h4
    h5 h6 header hgroup hr main menu nav ol p pre search section table ul`),
  // The standard lists the parents that will not do, but the end tag of no inline element closes a paragraph.
  lastIn: names(`address article aside blockquote body caption center dd details div dt fieldset figcaption figure
    footer form header hgroup li main nav section td th`),
};

/** From the HTML standard's "Optional tags". `</head>` stays, for the crawlers that look for it. */
const OMISSIONS = new Map<string, Omission>([
  ["p", PARAGRAPH],
  ["li", omission("ul ol menu", "li")],
  ["dt", omission("dl div", "dt dd", false)],
  ["dd", omission("dl div", "dt dd")],
  ["rt", omission("ruby", "rt rp")],
  ["rp", omission("ruby", "rt rp")],
  ["optgroup", omission("select", "optgroup")],
  ["option", omission("select optgroup datalist", "option optgroup")],
  ["caption", omission("table", "colgroup thead tbody tfoot", false)],
  ["colgroup", omission("table", "colgroup thead tbody tfoot", false)],
  ["thead", omission("table", "tbody tfoot", false)],
  ["tbody", omission("table", "tbody tfoot")],
  ["tfoot", { ...omission("table", "tfoot"), next: new Set() }],
  ["tr", omission("thead tbody tfoot", "tr")],
  ["td", omission("tr", "td th")],
  ["th", omission("tr", "td th")],
]);

const omissionOf = (name: string): Omission | undefined => OMISSIONS.get(name);

function removeToken({ tokens }: Page, edits: Edits, token: number): void {
  edits.remove(tokens.start[token] as number, tokens.start[token + 1] as number);
}

function nameOf({ tokens, tree }: Page, element: number): string {
  return tokens.names[tree.name[element] as number] as string;
}

/** Whether the event is a text that holds only whitespace. */
function isBlank({ tokens, tree }: Page, event: number): boolean {
  return tree.event[event] === TEXT_NODE && !((tokens.flags[tree.token[event] as number] as number) & HAS_NON_SPACE);
}

/** Whether the event's token has been removed whole. What is left of a blank is always its first character. */
function isGone(page: Page, edits: Edits, event: number): boolean {
  const { tokens, tree } = page;
  const mayBe = tree.event[event] === COMMENT_NODE || tree.event[event] === BODY_END || isBlank(page, event);
  return mayBe && edits.isRemoved(tokens.start[tree.token[event] as number] as number);
}

function isUnseenSpace(page: Page, edits: Edits, event: number): boolean {
  return isBlank(page, event) && edits.unseenSpaces.has(page.tokens.start[page.tree.token[event] as number] as number);
}

/** In `<li><p>a</p></li> <li>`, the space moves into each element that loses its end tag, and must not show there. */
function mayEndInSpace(page: Page, edits: Edits, closeEvent: number): boolean {
  const { tree, styles } = page;
  for (let event = closeEvent; ; event--) {
    const element = tree.element[event] as number;
    if (isGone(page, edits, event)) continue;
    if (tree.event[event] === TEXT_NODE) return true;
    // An element that is empty must stay so, for `:empty`.
    if (tree.event[event] !== CLOSE) return false;
    if (!((tree.categories[element] as number) & (IMPLIED_END | TABLE_PART))) return true;
    if ((styles.traits[element] as number) & (INLINE | AFTER | KEEPS_SPACES | PRESERVES)) return false;
  }
}

/** Removes `</body>` and `</html>`, if nothing but whitespace follows the first of them. Returns whether it did. */
function removeBodyEnds(page: Page, edits: Edits): boolean {
  const { tree, editable } = page;
  const events = tree.event;
  const first = tree.firstBodyEnd;
  if (first === NONE || !tree.isExact) return false;
  const endTags: number[] = [];
  for (let event = first; events[event] !== SOURCE_END; event++) {
    const token = tree.token[event] as number;
    if (token === NONE || editable[token] !== ANYTHING) return false;
    if (events[event] === BODY_END) endTags.push(token);
    else if (!isBlank(page, event) && !isGone(page, edits, event)) return false;
  }
  for (const token of endTags) removeToken(page, edits, token);
  return true;
}

/** Whether the event would close the element even without its end tag. */
function wouldClose(page: Page, { next, lastIn }: Omission, event: number): boolean {
  const { tree, info } = page;
  const element = tree.element[event] as number;
  const name = nameOf(page, element);
  if (tree.event[event] === OPEN) {
    if (tree.token[event] === NONE || (tree.categories[element] as number) & FOREIGN) return false;
    // In quirks mode a table does not close a paragraph.
    return next.has(name) && (name !== "table" || info.followsStandards);
  }
  // A tag that closes the parent only by mistake might stop at the element, once that is left open.
  const isImplied = tree.event[event] === IMPLIED_CLOSE && (name === "body" || OMISSIONS.has(name));
  return (tree.event[event] === CLOSE || isImplied) && lastIn.has(name);
}

/** Leaves out an end tag when the very next thing is a tag that would close its element anyway. */
export const removeEndTags: Rule = (page, edits, { keepEndTags }) => {
  if (keepEndTags) return;
  const { tree, tokens, editable } = page;
  const { event, elementCount, closeEvent, categories } = tree;
  const omissions = tokens.mapNames(omissionOf);
  // Without its last end tags this may be only the top of a page, and anything may follow.
  const isWhole = removeBodyEnds(page, edits);
  const count = Math.min(tree.eventCount, tree.exactUntil);
  for (let closed = HEAD + 1; closed < elementCount; closed++) {
    if (!((categories[closed] as number) & (IMPLIED_END | TABLE_PART))) continue;
    const at = closeEvent[closed] as number;
    // The tree does not follow tables inside a template.
    if (event[at] !== CLOSE || (categories[closed] as number) & (IN_FOREIGN | IN_TEMPLATE)) continue;
    const omission = omissions[tree.name[closed] as number];
    const endTag = tree.token[at] as number;
    if (omission === undefined || editable[endTag] === NOTHING) continue;
    if (omission.parents?.has(nameOf(page, tree.parent[closed] as number)) === false) continue;
    let next = at + 1;
    for (; ; next++) {
      if (isGone(page, edits, next) || (isWhole && event[next] === SOURCE_END)) continue;
      if (!isUnseenSpace(page, edits, next) || !mayEndInSpace(page, edits, at)) break;
    }
    if (next < count && wouldClose(page, omission, next)) removeToken(page, edits, endTag);
  }
};
