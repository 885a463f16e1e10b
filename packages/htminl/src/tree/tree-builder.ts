import { HAS_NON_SPACE, SELF_CLOSING, type TokenTable } from "@tools/core/html/token-table";
import { decodeHTML } from "entities/decode";
import { names } from "../names.ts";
import {
  CANNOT_NEST,
  CLOSED_IN_SCOPE,
  CLOSES_P,
  FOREIGN,
  FORMATTING,
  FOSTERS,
  HEAD_CONTENT,
  HEADING,
  IMPLIED_END,
  IN_FOREIGN,
  OWN_RULE,
  SCOPE,
  TABLE_PART,
  VOID,
} from "./elements.ts";
import { type ElementType, type OpenElement, OpenElements } from "./open-elements.ts";
import {
  BODY_END,
  CLOSE,
  HEAD,
  HTML,
  IMPLIED_CLOSE,
  NO_NODE,
  NONE,
  SOURCE_END,
  TEXT_NODE,
  type TreeTable,
} from "./tree-table.ts";

const HEADINGS = ["h1", "h2", "h3", "h4", "h5", "h6"];
const TABLE_SECTIONS = ["tbody", "thead", "tfoot"];
const IN_HEAD_NOSCRIPT = names("basefont bgsound link meta noframes style");
const IN_TABLE = names("script style template");
/** Browsers old and new agree on these, and differ on all else in a `select`. */
const IN_SELECT = names("hr optgroup option script select template");

/**
 * Opens and closes elements as the HTML standard's "tree construction" does, with scripts off. It follows every rule
 * that only pushes and pops. Where a browser would move or reopen elements, it records a doubt and guesses.
 */
export class TreeBuilder extends OpenElements {
  readonly #followsStandards: boolean;
  readonly #select: ElementType | undefined;
  #headHasEnded = false;

  constructor(tokens: TokenTable, tree: TreeTable, followsStandards: boolean) {
    super(tokens, tree);
    this.#followsStandards = followsStandards;
    this.#select = tokens.nameIndex("select") < 0 ? undefined : this.typeNamed("select");
  }

  text(token: number): void {
    const { depth, categories } = this.current;
    if ((depth <= 1 || categories & FOSTERS) && (this.tokens.flags[token] as number) & HAS_NON_SPACE) {
      if (categories & FOSTERS) this.doubt();
      else if (depth === 0 || this.#inHeadNoscript()) this.#leaveHeadFor(this.tokens.textOf(token));
    }
    this.tree.addEvent(TEXT_NODE, token, this.current.element);
  }

  startTag(token: number): void {
    const type = this.typeOf(token);
    const isForeign = type.categories & FOREIGN;
    if ((isForeign && this.current.categories & FOREIGN) || this.#prepareFor(type, token)) {
      this.push(type, token);
      if (isForeign ? (this.tokens.flags[token] as number) & SELF_CLOSING : type.categories & VOID) this.pop(CLOSE);
    }
  }

  endTag(token: number): void {
    const { depth, type } = this.current;
    if (type.nameIndex === this.tokens.name[token] && (depth > 1 || (depth === 1 && type.name !== "body"))) {
      this.pop(CLOSE, token);
    } else this.#otherEndTag(token);
  }

  /** An `html`, `head` or `body` tag that opens nothing still gives its attributes to that element. */
  addAttributes(token: number): void {
    const { tree, tokens } = this;
    const name = tokens.nameOf(token);
    const element = name === "html" ? HTML : name === "head" ? HEAD : name === "body" ? tree.body : NONE;
    if (element === NONE || tokens.firstAttribute[token] === tokens.firstAttribute[token + 1]) return;
    if (tree.startTag[element] === NONE) tree.startTag[element] = token;
    else tree.repeatedTags.push({ element, token });
  }

  end(): void {
    const { tree } = this;
    tree.addEvent(SOURCE_END, NONE, this.current.element);
    while (this.current.depth > 0) this.pop();
    tree.openEvent[HTML] = tree.openEvent[HEAD] = -1;
    tree.closeEvent[HTML] = tree.eventCount;
    tree.closeEvent[HEAD] = tree.body === NONE ? tree.eventCount : (tree.openEvent[tree.body] as number) - 1;
  }

  #inSelect(): boolean {
    const select = this.#select?.innermost ?? NONE;
    return select !== NONE && select > this.depthOf("template");
  }

  #inHeadNoscript(): boolean {
    return this.current.depth === 1 && this.current.name === "noscript";
  }

  #leaveHeadFor(text: string): void {
    // A form feed does not start the body, nor does a reference to whitespace.
    if (/^[ \t\n\f\r]/.test(decodeHTML(text.replace(/^[ \t\n\r]+/, "").slice(0, 32)))) this.doubt();
    this.#leaveHead();
  }

  #leaveHead(bodyTag = NONE): void {
    if (this.#inHeadNoscript()) this.pop();
    if (this.current.depth > 0) return;
    const { tree } = this;
    this.push(this.typeNamed("body"), bodyTag);
    tree.body = this.current.element;
    tree.parent[tree.body] = HTML;
    tree.previousSibling[tree.body] = HEAD;
  }

  /** Closes and implies what the start tag does. Returns whether its element is still to be opened. */
  #prepareFor(type: ElementType, token: number): boolean {
    const { name } = type;
    const categories = type.categories & FOREIGN ? 0 : type.categories;
    if (this.current.depth <= 1 && name !== "html" && name !== "head") {
      if (this.#inHeadNoscript() && !IN_HEAD_NOSCRIPT.has(name)) this.pop();
      if (name === "body" && this.current.depth === 0) {
        this.#leaveHead(token);
        return false;
      }
      if (!(categories & HEAD_CONTENT) || (name === "noscript" && this.#headHasEnded)) this.#leaveHead();
    }
    const around = this.current.categories;
    const breaksOut = (around & (FOREIGN | SCOPE)) === FOREIGN;
    if (breaksOut || (this.#inSelect() && (name === "select" || !IN_SELECT.has(name)))) this.giveUp();

    if (categories & TABLE_PART) this.#prepareForTablePart(name);
    else if (around & FOSTERS && (!IN_TABLE.has(name) || this.current.name === "colgroup")) this.doubt();
    if (categories & CANNOT_NEST && type.innermost !== NONE) this.doubt();
    if (categories & OWN_RULE && !this.#followOwnRule(name, token)) return false;
    if (categories & CLOSES_P) {
      this.#close(this.#paragraph());
      if (categories & HEADING && this.current.categories & HEADING) this.pop();
      if (this.#inSelect() && name === "hr") this.#implyEndTags();
    }
    return true;
  }

  #followOwnRule(name: string, token: number): boolean {
    switch (name) {
      case "li":
      case "dd":
      case "dt": {
        const item = this.stack[this.current.itemBarrier] as OpenElement;
        if (name === "li" ? item.name === "li" : item.name === "dd" || item.name === "dt") this.#close(item);
        break;
      }
      case "html":
      case "head":
      case "body":
        this.addAttributes(token);
        this.tree.addEvent(NO_NODE, token, this.current.element);
        return false;
      case "frame":
      case "frameset":
        this.giveUp();
        break;
      case "table":
        this.#prepareForTable();
        break;
      case "option":
      case "optgroup":
        if (this.current.name === "option") this.pop();
        if (name === "optgroup" && this.current.name === name && this.#inSelect()) this.pop();
        break;
      default:
        // The parts of a ruby.
        if (this.inScope("ruby")) this.#implyEndTags(name === "rp" || name === "rt" ? "rtc" : undefined);
    }
    return true;
  }

  #prepareForTable(): void {
    const paragraph = this.#paragraph();
    // In quirks mode the table goes inside the paragraph.
    if (paragraph && !this.#followsStandards) this.doubt();
    else this.#close(paragraph);
    const scope = this.stack[this.current.scope] as OpenElement;
    if (scope.name === "table") this.#close(scope);
  }

  #prepareForTablePart(name: string): void {
    const table = this.depthOf("table");
    const template = this.depthOf("template");
    if (table <= template) {
      if (template === NONE) this.doubt();
      // In a template, a column makes the parser ignore even the tags that start raw text.
      else if (name === "col" && this.current.name === "template") this.giveUp();
      return;
    }
    const inside = (part: string): boolean => this.depthOf(part) > table;
    const isCell = name === "td" || name === "th";
    const hasRow = isCell && inside("tr");
    const group = (name === "col" ? ["colgroup"] : isCell || name === "tr" ? TABLE_SECTIONS : []).find(inside);
    this.popInside(this.stack[this.depthOf(hasRow ? "tr" : (group ?? "table"))] as OpenElement);
    if (name === "col" && !group) this.push(this.typeNamed("colgroup"), NONE);
    if ((isCell || name === "tr") && !group) this.push(this.typeNamed("tbody"), NONE);
    if (isCell && !hasRow) this.push(this.typeNamed("tr"), NONE);
  }

  #paragraph(): OpenElement | undefined {
    const paragraph = this.inScope("p");
    return paragraph && paragraph.depth > this.depthOf("button") ? paragraph : undefined;
  }

  #close(open: OpenElement | undefined): void {
    if (open) this.popInside(open.parent);
  }

  #implyEndTags(except?: string): void {
    while (this.current.categories & IMPLIED_END && this.current.name !== except) this.#close(this.current);
  }

  /** For an end tag that is not that of the current element. */
  #otherEndTag(token: number): void {
    const type = this.typeOf(token);
    const { name } = type;
    const { categories, element } = this.current;
    if (categories & IN_FOREIGN || (this.#inSelect() && !IN_SELECT.has(name))) this.giveUp();
    else if ((name === "body" || name === "html") && this.isExact && this.inScope("body")) {
      if (this.tree.firstBodyEnd === NONE) this.tree.firstBodyEnd = this.tree.eventCount;
      this.tree.addEvent(BODY_END, token, element);
    } else if (!this.#closeByName(type, token)) this.tree.addEvent(NO_NODE, token, this.current.element);
  }

  /** Returns false if the end tag closes nothing. */
  #closeByName(type: ElementType, token: number): boolean {
    const { name, categories } = type;
    if (name === "br") this.doubt();
    if (this.current.depth === 0) {
      this.#headHasEnded ||= name === "head";
      if (name === "body" || name === "html" || name === "br") this.#leaveHead();
      return false;
    }
    if (this.#inHeadNoscript() || name === "body" || name === "html") return false;
    if (this.current.categories & FOSTERS && !(categories & TABLE_PART) && name !== "table") this.doubt();
    if (name === "p" && !this.#paragraph()) {
      this.push(type, NONE);
      this.pop(IMPLIED_CLOSE, token);
      return true;
    }
    if (name === "form" && type.innermost !== NONE) this.#implyEndTags();
    const open = this.#closedBy(type);
    if (open) this.popThrough(open, token);
    return open !== undefined;
  }

  #closedBy({ name, categories, innermost }: ElementType): OpenElement | undefined {
    const unlessBehind = (barrier: number): OpenElement | undefined =>
      innermost >= barrier ? this.at(innermost) : undefined;
    const { depth, scope, special } = this.current;
    if (categories & HEADING) return this.at(Math.max(...HEADINGS.map((one) => this.inScope(one)?.depth ?? NONE)));
    if (innermost === NONE || innermost === depth || name === "template") return this.at(innermost);
    if (name === "table" || categories & TABLE_PART) {
      return unlessBehind(Math.max(this.depthOf("table"), this.depthOf("template")));
    }
    if (name === "p") return this.#paragraph();
    if (name === "li") return unlessBehind(Math.max(scope, this.depthOf("ul"), this.depthOf("ol")));
    if (categories & CLOSED_IN_SCOPE) return unlessBehind(scope);
    if (categories & FORMATTING || name === "form" || name === "noscript") this.doubt();
    return unlessBehind(special);
  }
}
