import { QuoteType, Tokenizer, type TokenizerCallbacks } from "htmlparser2";
import { BANG, GREATER, SLASH } from "./ascii.ts";
import { ForeignContent } from "./foreign.ts";
import { nameAt } from "./names.ts";
import { plainEndTag, plainStartTag } from "./plain-tags.ts";
import { holdsRawText, rawTextEnd } from "./raw-text.ts";
import type { Attribute, StartTag, TokenHandler } from "./token-types.ts";

export type { Attribute, Namespace, Span, StartTag, TokenHandler } from "./token-types.ts";

/** One step through what follows an end tag's name: separators, or an attribute, whose quotes may hide a `>`. */
const END_TAG_PART =
  /[ \t\n\f\r/]+|[^>][^ \t\n\f\r/>=]*(?:[ \t\n\f\r]*=[ \t\n\f\r]*(?:"[^"]*"?|'[^']*'?|[^ \t\n\f\r>]*))?/y;

/**
 * Turns the events of htmlparser2's tokenizer into whole tokens. Wherever that would read on differently from a
 * browser, it is stopped, and started again after the token that was read here instead. It also stops after each start
 * tag, so that plain tags can be read more quickly.
 */
class TokenReader implements TokenizerCallbacks {
  readonly #source: string;
  readonly #handler: TokenHandler;
  readonly #tokenizer: Tokenizer = new Tokenizer({ decodeEntities: false }, this);
  readonly #foreign: ForeignContent;
  /** Where the tokenizer was last started. Its offsets count from there. */
  #base = 0;
  /** The end of the last token that was passed on, and that of the text which has gathered since. */
  #passed = 0;
  #read = 0;
  #tag!: StartTag;
  #attribute!: Attribute;
  /** Where a browser with scripts on ends the current `noscript`. */
  #noscriptEnd = 0;

  constructor(source: string, handler: TokenHandler) {
    this.#source = source;
    this.#handler = handler;
    this.#foreign = new ForeignContent(source);
  }

  run(): void {
    const { length } = this.#source;
    while (this.#read < length) {
      if (this.#readPlainTag() || this.#readMisreadToken()) continue;
      this.#base = this.#read;
      this.#tokenizer.reset();
      this.#tokenizer.write(this.#source.slice(this.#base));
      if (this.#tokenizer.running) this.#finish();
    }
    this.#claim(length);
  }

  /** Reads the next tag, and the text before it, without the tokenizer if it can. */
  #readPlainTag(): boolean {
    const source = this.#source;
    const start = source.indexOf("<", this.#read);
    if (start < 0) return false;
    const last = plainEndTag(source, start);
    const tag = last < 0 ? plainStartTag(source, start) : undefined;
    if (last < 0 && tag === undefined) return false;
    this.#read = start;
    if (tag) this.#passStartTag(tag, tag.end);
    else this.#passEndTag(nameAt(source, start + "</".length, last), last + 1);
    return true;
  }

  /** The source ends in the middle of something. */
  #finish(): void {
    const { length } = this.#source;
    const rest = this.#source.slice(this.#read, this.#read + "<!doctype".length);
    if (/^<!doctype/i.test(rest)) this.#pass("doctype", length);
    else if (/^<(?:[!?]|\/[^a-z])/i.test(rest)) this.#pass("comment", length);
    else if (/^<\/?[a-z]/i.test(rest)) this.#pass("ignored", length);
    else this.#read = length;
  }

  #isMisread(at: number): boolean {
    const second = this.#source.charCodeAt(at + 1);
    if (second === SLASH) return this.#source.charCodeAt(at + 2) === GREATER && this.#source[at] === "<";
    return second === BANG && this.#source.startsWith("<![CDATA[", at);
  }

  #readMisreadToken(): boolean {
    if (!this.#isMisread(this.#read)) return false;
    const kind = this.#source[this.#read + 1] === "/" ? "ignored" : this.#foreign.isCurrent ? "cdata" : "comment";
    const closer = kind === "cdata" ? "]]>" : ">";
    const at = this.#source.indexOf(closer, this.#read);
    this.#pass(kind, at < 0 ? this.#source.length : at + closer.length);
    return true;
  }

  /** Passes on the gathered text, and returns the start of the token that follows it and ends at `end`. */
  #claim(end: number): number {
    const start = this.#read;
    if (start > this.#passed) this.#handler.text?.(this.#passed, start);
    this.#passed = end;
    this.#advance(end);
    return start;
  }

  #advance(end: number): void {
    this.#read = end;
    if (this.#isMisread(end)) this.#tokenizer.pause();
  }

  #pass(kind: "comment" | "cdata" | "doctype" | "ignored", end: number): void {
    const start = this.#claim(end);
    this.#handler[kind]?.(start, end);
  }

  #passStartTag(tag: StartTag, end: number): void {
    tag.start = this.#claim(end);
    tag.end = end;
    this.#foreign.open(tag);
    this.#handler.startTag?.(tag);
    if (tag.namespace === "html") this.#passRawText(tag);
    if (this.#handler.skip === undefined || this.#foreign.isOpen) return;
    this.#read = Math.max(this.#handler.skip(this.#read), this.#read);
    this.#passed = this.#read;
  }

  #passEndTag(name: string, end: number): void {
    const start = this.#claim(end);
    this.#foreign.close(name);
    this.#handler.endTag?.(name, start, end);
  }

  #passRawText(tag: StartTag): void {
    const { end } = tag;
    if (tag.name === "noscript" && end > this.#noscriptEnd) this.#noscriptEnd = rawTextEnd(this.#source, end, tag.name);
    if (!holdsRawText(tag.name)) return;
    // An unclosed `iframe` in a `noscript` hides the rest of the page only from browsers without scripts.
    const reach = end <= this.#noscriptEnd ? this.#source.slice(0, this.#noscriptEnd) : this.#source;
    const textEnd = rawTextEnd(reach, end, tag.name);
    this.#claim(textEnd);
    this.#handler.rawText?.(end, textEnd, tag);
  }

  /** Keeps the tokenizer from reading raw text, since it knows nothing of a script's escapes. */
  isInForeignContext(): boolean {
    return true;
  }

  ontext(_start: number, end: number): void {
    this.#advance(this.#base + end);
  }

  onopentagname(start: number, end: number): void {
    const name = nameAt(this.#source, this.#base + start, this.#base + end);
    this.#tag = { name, start: 0, end: 0, attributes: [], selfClosing: false, namespace: "html" };
  }

  onattribname(from: number, to: number): void {
    const start = this.#base + from;
    const end = this.#base + to;
    const name = nameAt(this.#source, start, end);
    this.#attribute = { name, start, end, valueStart: end, valueEnd: end, quote: undefined };
    this.#tag.attributes.push(this.#attribute);
  }

  onattribdata(start: number, end: number): void {
    this.#attribute.valueStart = this.#base + start;
    this.#attribute.valueEnd = this.#base + end;
  }

  onattribend(quote: QuoteType, end: number): void {
    if (quote === QuoteType.NoValue) return;
    this.#attribute.end = this.#base + end;
    this.#attribute.quote = quote === QuoteType.Double ? '"' : quote === QuoteType.Single ? "'" : "";
  }

  onopentagend(last: number): void {
    this.#tokenizer.pause();
    this.#passStartTag(this.#tag, this.#base + last + 1);
  }

  onselfclosingtag(last: number): void {
    this.#tag.selfClosing = this.#source.charCodeAt(this.#base + last - 1) === SLASH;
    this.onopentagend(last);
  }

  onclosetag(from: number, to: number): void {
    const source = this.#source;
    let last = this.#base + to;
    const name = nameAt(source, this.#base + from, last);
    const isPlain = source.charCodeAt(last) === GREATER;
    if (!isPlain) {
      this.#tokenizer.pause();
      for (END_TAG_PART.lastIndex = last; END_TAG_PART.test(source); ) last = END_TAG_PART.lastIndex;
    }
    if (last === source.length) this.#pass("ignored", last);
    else this.#passEndTag(name, last + 1);
  }

  oncomment(_start: number, last: number): void {
    this.#pass("comment", this.#base + last + 1);
  }

  ondeclaration(_start: number, last: number): void {
    this.#pass("doctype", this.#base + last + 1);
  }

  // None of these occurs: entities are off, the mode is HTML, CDATA is read above, and the tokenizer is never ended.
  onattribentity(): void {}
  ontextentity(): void {}
  onprocessinginstruction(): void {}
  oncdata(): void {}
  onend(): void {}
}

/** Reads HTML as a browser does, in linear time, and never throws. The contents of `noscript` are read as markup. */
export function tokenizeHtml(source: string, handler: TokenHandler): void {
  new TokenReader(source, handler).run();
}
