import { decodeHTML } from "entities/decode";
import { names } from "../names.ts";
import {
  CLOSED_IN_SCOPE,
  CLOSES_P,
  FORMATTING,
  FOSTERS,
  HEAD_CONTENT,
  HEADING,
  IMPLIED_END,
  OWN_RULE,
  SCOPE,
  TABLE_PART,
  VOID,
} from "./elements.ts";
import { type Element, OpenElements, type Tag, type TreeListener } from "./open-elements.ts";

const HEADINGS = ["h1", "h2", "h3", "h4", "h5", "h6"];
const TABLE_SECTIONS = ["tbody", "thead", "tfoot"];
const IN_HEAD_NOSCRIPT = names("basefont bgsound link meta noframes style");
const IN_TABLE = names("script style template");
/** Browsers old and new agree on these, and differ on all else in a `select`. */
const IN_SELECT = names("hr optgroup option script select template");

/**
 * Opens and closes elements as the HTML standard's "tree construction" does, with scripts off. It follows every rule
 * that only pushes and pops. Where a browser would move or reopen elements, it lowers its `certainty` and guesses.
 * What belongs in the head stands directly in the root.
 */
export class Tree extends OpenElements {
  readonly followsStandards: boolean;
  readonly #select = this.kindOf("select");
  #headHasEnded = false;

  constructor(listener: TreeListener, followsStandards: boolean) {
    super(listener);
    this.followsStandards = followsStandards;
  }

  /** For text that holds more than spaces, tabs and line ends. The first other character is at `first`. */
  text(source: string, first: number): void {
    if (this.current.categories & FOSTERS) this.doubt();
    if (this.current !== this.root && !this.#inHeadNoscript()) return;
    // A form feed does not start the body, nor does a reference to whitespace.
    if (/^[ \t\n\f\r]/.test(decodeHTML(source.slice(first, first + 32)))) this.doubt();
    this.#leaveHead();
  }

  startTag(tag: Tag): void {
    if (this.certainty === "lost") return;
    const { name, kind } = tag;
    const isForeign = tag.namespace !== "html";
    if ((isForeign && this.current.isForeign) || this.#prepareFor(name, isForeign ? 0 : kind.categories)) {
      this.push(name, tag);
      if (isForeign ? tag.selfClosing : kind.categories & VOID) this.pop(true);
    } else this.listener.passedOver();
  }

  endTag(name: string): void {
    const { current } = this;
    if (current.name === name && current.depth > 0 && name !== "body") this.pop(true);
    else if (current.inForeign || (this.#inSelect() && !IN_SELECT.has(name))) this.giveUp();
    else if (!this.#closeByName(name)) this.listener.passedOver();
  }

  /** Whether `</body>` or `</html>` would do nothing here but move later comments out of the body. */
  get bodyMayEnd(): boolean {
    return this.certainty === "exact" && this.current.depth > 0 && this.inScope("body") !== undefined;
  }

  /** Whether an inline element here would simply open, and close at its end tag. */
  get takesPhrasing(): boolean {
    return this.current.depth > 1 && !(this.current.categories & FOSTERS) && this.#select.innermost === undefined;
  }

  closeAll(): void {
    while (this.current !== this.root) this.pop(false);
  }

  #inSelect(): boolean {
    const select = this.#select.innermost;
    return select !== undefined && select.depth > this.depthOf("template");
  }

  #inHeadNoscript(): boolean {
    return this.current.depth === 1 && this.current.name === "noscript";
  }

  #leaveHead(): void {
    if (this.#inHeadNoscript()) this.pop(false);
    if (this.current === this.root) this.push("body");
  }

  /** Closes and implies what the start tag does. Returns false if it makes no element. */
  #prepareFor(name: string, categories: number): boolean {
    if (this.current.depth <= 1 && name !== "html" && name !== "head") {
      if (this.#inHeadNoscript() && !IN_HEAD_NOSCRIPT.has(name)) this.pop(false);
      if (name === "body" && this.current === this.root) return true;
      if (!(categories & HEAD_CONTENT) || (name === "noscript" && this.#headHasEnded)) this.#leaveHead();
    }
    const { current } = this;
    const breaksOut = current.isForeign && !(current.categories & SCOPE);
    if (breaksOut || (this.#inSelect() && (name === "select" || !IN_SELECT.has(name)))) this.giveUp();

    if (categories & TABLE_PART) this.#prepareForTablePart(name);
    else if (current.categories & FOSTERS) {
      if (!IN_TABLE.has(name) || current.name === "colgroup") this.doubt();
    }
    if (categories & OWN_RULE && !this.#followOwnRule(name)) return false;
    if (categories & CLOSES_P) this.#close(this.#paragraph());
    if (categories & HEADING && this.current.categories & HEADING) this.pop(false);
    if (name === "hr" && this.#inSelect()) this.#implyEndTags();
    return true;
  }

  #followOwnRule(name: string): boolean {
    switch (name) {
      case "html":
      case "head":
      case "body":
        return false;
      case "frame":
      case "frameset":
        this.giveUp();
        break;
      case "li":
      case "dd":
      case "dt": {
        const item = this.current.itemBarrier;
        if (name === "li" ? item.name === "li" : item.name === "dd" || item.name === "dt") this.#close(item);
        break;
      }
      case "table":
        this.#prepareForTable();
        break;
      case "option":
      case "optgroup":
        if (this.current.name === "option") this.pop(false);
        if (name === "optgroup" && this.current.name === name && this.#inSelect()) this.pop(false);
        break;
      case "rb":
      case "rtc":
      case "rp":
      case "rt":
        if (this.inScope("ruby")) this.#implyEndTags(name === "rp" || name === "rt" ? "rtc" : undefined);
        break;
      default:
        // `a`, `button`, `form` and `nobr` cannot nest.
        if (this.innermost(name)) this.doubt();
    }
    return true;
  }

  #prepareForTable(): void {
    const paragraph = this.#paragraph();
    // In quirks mode the table goes inside the paragraph.
    if (paragraph && !this.followsStandards) this.doubt();
    else this.#close(paragraph);
    if (this.current.scope.name === "table") this.#close(this.current.scope);
  }

  #prepareForTablePart(name: string): void {
    const table = this.#table();
    if (table === undefined) {
      // In a template, a column makes the parser ignore even the tags that start raw text.
      if (this.innermost("template") === undefined) this.doubt();
      else if (name === "col" && this.current.name === "template") this.giveUp();
      return;
    }
    const inside = (...candidates: string[]): Element | undefined =>
      candidates.map((candidate) => this.innermost(candidate)).find((part) => part && part.depth > table.depth);
    const isCell = name === "td" || name === "th";
    const row = isCell ? inside("tr") : undefined;
    const group = name === "col" ? inside("colgroup") : isCell || name === "tr" ? inside(...TABLE_SECTIONS) : undefined;
    this.popInside(row ?? group ?? table);
    if (name === "col" && !group) this.push("colgroup");
    if ((isCell || name === "tr") && !group) this.push("tbody");
    if (isCell && !row) this.push("tr");
  }

  /** The table "in table scope". */
  #table(): Element | undefined {
    return this.depthOf("table") > this.depthOf("template") ? this.innermost("table") : undefined;
  }

  #paragraph(): Element | undefined {
    const paragraph = this.inScope("p");
    return paragraph && paragraph.depth > this.depthOf("button") ? paragraph : undefined;
  }

  #close(element: Element | undefined): void {
    if (element) this.popInside(element.parent);
  }

  #implyEndTags(except?: string): void {
    while (this.current.categories & IMPLIED_END && this.current.name !== except) this.popInside(this.current.parent);
  }

  /** For an end tag that is not that of the current element. Returns false if it closes nothing. */
  #closeByName(name: string): boolean {
    const { categories, innermost } = this.kindOf(name);
    if (name === "br") this.doubt();
    if (this.current === this.root) {
      this.#headHasEnded ||= name === "head";
      if (name === "body" || name === "html" || name === "br") this.#leaveHead();
      return false;
    }
    if (this.#inHeadNoscript() || name === "body" || name === "html") return false;
    if (this.current.categories & FOSTERS && !(categories & TABLE_PART) && name !== "table") this.doubt();
    if (name === "p" && !this.#paragraph()) {
      this.push("p");
      this.pop(false);
      return true;
    }
    if (name === "form" && innermost) this.#implyEndTags();
    const element = this.#closedBy(name, categories, innermost);
    if (element) this.popThrough(element);
    return element !== undefined;
  }

  #closedBy(name: string, categories: number, innermost: Element | undefined): Element | undefined {
    if (categories & HEADING) {
      const headings = HEADINGS.flatMap((heading) => this.inScope(heading) ?? []);
      return headings.sort((a, b) => b.depth - a.depth)[0];
    }
    if (innermost === undefined || innermost === this.current || name === "template") return innermost;
    if (name === "table" || categories & TABLE_PART) {
      return innermost.depth >= Math.max(this.depthOf("table"), this.depthOf("template")) ? innermost : undefined;
    }
    if (name === "p") return this.#paragraph();
    if (name === "li") return this.inScope("li", "ul", "ol");
    if (categories & CLOSED_IN_SCOPE) return this.inScope(name);
    if (categories & FORMATTING || name === "form" || name === "noscript") this.doubt();
    return innermost.depth >= this.current.special.depth ? innermost : undefined;
  }
}
