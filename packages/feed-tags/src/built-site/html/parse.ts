import { decodeHTML, decodeHTMLAttribute } from "entities/decode";
import { Tokenizer, type TokenizerCallbacks } from "htmlparser2";
import { BLOCKS, Element, HEADINGS, names, RAW_TEXT, UNSEEN, VOID } from "./element.ts";

export interface Tree {
  /** Has no tag of its own: a minified page may lack `<html>`, `<head>` and `<body>`. */
  root: Element;
  /** Each at its `index`, starting with the root. */
  elements: Element[];
  /** As written, or "". */
  doctype: string;
}

/** As in browsers, elements that would lie deeper become siblings. This also bounds every recursion over the tree. */
const MAX_DEPTH = 512;

const IN_HEAD = names("base link meta noscript script style template title");
const HOLDS_HTML = names("foreignobject desc title mi mo mn ms mtext annotation-xml");
const CELL = ["td", "th", "caption", "colgroup"];
const ROW_GROUP = ["tr", "thead", "tbody", "tfoot", ...CELL];

/** An end tag that HTML lets a page leave out: the open elements that end, unless one of `within` was opened after them. */
type ImpliedEnd = [ends: string[], within: string[]];

const PARAGRAPH: ImpliedEnd = [["p"], ["button", "table", "object", "template", "svg"]];
const IMPLIED_ENDS = new Map<string, ImpliedEnd>([
  ["li", [["li"], ["ul", "ol", "menu", "table"]]],
  ["a", [["a"], ["table", "object", "svg"]]],
  ["option", [["option"], []]],
  ["optgroup", [["option", "optgroup"], []]],
  ["tr", [["tr", ...CELL], ["table"]]],
  ...["dt", "dd"].map((name): [string, ImpliedEnd] => [
    name,
    [
      ["dt", "dd"],
      ["dl", "table"],
    ],
  ]),
  ...["rt", "rp"].map((name): [string, ImpliedEnd] => [name, [["rt", "rp"], ["ruby"]]]),
  ...["td", "th", "colgroup"].map((name): [string, ImpliedEnd] => [name, [CELL, ["table"]]]),
  ...["thead", "tbody", "tfoot"].map((name): [string, ImpliedEnd] => [name, [ROW_GROUP, ["table"]]]),
]);

function countVisible(text: string): number {
  let count = 0;
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) > 32) count++;
  return count;
}

/**
 * Builds a tree from htmlparser2's tokens. Its own parser is not used, because it nests `<li><p>one<li><p>two`, which
 * minifiers write, and takes quadratic time on deep pages.
 */
class TreeBuilder implements TokenizerCallbacks {
  readonly tree: Tree;
  readonly #source: string;
  readonly #open: Element[] = [];
  /** For each name, the depths at which such an element is open. */
  readonly #depths = new Map<string, number[]>();
  #current: Element;
  #textLength = 0;
  #unseen = 0;
  #name = "";
  #attributes = new Map<string, string>();
  #attributeName = "";
  #attributeValue = "";

  constructor(source: string) {
    this.#source = source;
    this.#current = new Element("", new Map());
    this.#open.push(this.#current);
    this.tree = { root: this.#current, elements: [this.#current], doctype: "" };
  }

  isInForeignContext(): boolean {
    return this.#current.isForeign && !HOLDS_HTML.has(this.#current.name);
  }

  ontext(start: number, end: number): void {
    const written = this.#source.slice(start, end);
    const text = written.includes("&") && !RAW_TEXT.has(this.#current.name) ? decodeHTML(written) : written;
    if (this.#unseen === 0) this.#textLength += countVisible(text);
    this.#current.children.push(text);
  }

  onopentagname(start: number, end: number): void {
    this.#name = this.#source.slice(start, end).toLowerCase();
    this.#attributes = new Map();
  }

  onattribname(start: number, end: number): void {
    const name = this.#source.slice(start, end);
    // SVG has names such as viewBox.
    this.#attributeName = this.#name === "svg" || this.#current.isForeign ? name : name.toLowerCase();
  }

  onattribdata(start: number, end: number): void {
    this.#attributeValue += this.#source.slice(start, end);
  }

  onattribend(): void {
    const value = this.#attributeValue;
    if (!this.#attributes.has(this.#attributeName))
      this.#attributes.set(this.#attributeName, value.includes("&") ? decodeHTMLAttribute(value) : value);
    this.#attributeValue = "";
  }

  onopentagend(): void {
    this.#start(false);
  }

  onselfclosingtag(): void {
    this.#start(true);
  }

  onclosetag(start: number, end: number): void {
    const name = this.#source.slice(start, end).toLowerCase();
    // What follows </body> still belongs to it.
    if (name === "body" || name === "html") return;
    const depth = this.#depthOf(HEADINGS.has(name) ? HEADINGS : [name]);
    // A stray </div> in a cell does not end the table.
    const isInReach = name === "table" || name === this.#current.name || depth > this.#depthOf(["table"]);
    if (depth > 0 && isInReach) this.#closeTo(depth);
  }

  oncdata(start: number, end: number, endOffset: number): void {
    if (this.isInForeignContext()) this.#current.children.push(this.#source.slice(start, end - endOffset));
  }

  ondeclaration(start: number, end: number): void {
    if (this.tree.elements.length === 1) this.tree.doctype = `<!${this.#source.slice(start, end)}>`;
  }

  onend(): void {
    this.#closeTo(0);
  }

  oncomment(): void {}
  onprocessinginstruction(): void {}
  // These two are called only where the tokenizer decodes character references itself.
  onattribentity(): void {}
  ontextentity(): void {}

  /** The depth of the innermost open element with one of the names, or -1. */
  #depthOf(anyOf: Iterable<string>): number {
    let deepest = -1;
    for (const name of anyOf) deepest = Math.max(deepest, this.#depths.get(name)?.at(-1) ?? -1);
    return deepest;
  }

  #endImplied([ends, within]: ImpliedEnd): void {
    for (let depth = this.#depthOf(ends); depth > 0 && depth > this.#depthOf(within); depth = this.#depthOf(ends))
      this.#closeTo(depth);
  }

  #start(isSelfClosing: boolean): void {
    const name = this.#name;
    const isForeign = name === "svg" || name === "math" || (this.isInForeignContext() && !BLOCKS.has(name));
    if (!isForeign) {
      while (this.isInForeignContext()) this.#closeTo(this.#open.length - 1);
      const endsHead = this.#current.name === "head" && !IN_HEAD.has(name);
      if (endsHead || (HEADINGS.has(name) && HEADINGS.has(this.#current.name))) this.#closeTo(this.#open.length - 1);
      const implied = IMPLIED_ENDS.get(name);
      if (implied) this.#endImplied(implied);
      if (BLOCKS.has(name)) this.#endImplied(PARAGRAPH);
    }
    if (this.#open.length > MAX_DEPTH) this.#closeTo(MAX_DEPTH);
    const element = new Element(name, this.#attributes, this.#current);
    element.isForeign = isForeign;
    element.index = element.lastIndex = this.tree.elements.length;
    element.textStart = element.textEnd = this.#textLength;
    this.tree.elements.push(element);
    this.#current.children.push(element);
    if (isForeign ? isSelfClosing : VOID.has(name)) return;
    const depths = this.#depths.get(name);
    if (depths) depths.push(this.#open.length);
    else this.#depths.set(name, [this.#open.length]);
    this.#open.push(element);
    this.#current = element;
    if (UNSEEN.has(name)) this.#unseen++;
  }

  /** Ends the element that is open at this depth, and those within it. */
  #closeTo(depth: number): void {
    while (this.#open.length > depth) {
      const element = this.#open.pop() as Element;
      element.lastIndex = this.tree.elements.length - 1;
      element.textEnd = this.#textLength;
      this.#depths.get(element.name)?.pop();
      if (UNSEEN.has(element.name)) this.#unseen--;
    }
    this.#current = this.#open.at(-1) ?? this.tree.root;
  }
}

export function parseHtml(html: string): Tree {
  const source = html.replace(/\r\n?/g, "\n").replaceAll("\0", "");
  const builder = new TreeBuilder(source);
  const tokenizer = new Tokenizer({ decodeEntities: false }, builder);
  tokenizer.write(source);
  tokenizer.end();
  return builder.tree;
}
