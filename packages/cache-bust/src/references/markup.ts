import { findAttribute } from "@tools/core/html/attributes";
import { metaCspHashes } from "@tools/core/html/csp";
import { scanHtml } from "@tools/core/html/scan";
import { COMMENT, END_TAG, RAW_TEXT, SELF_CLOSING, START_TAG, TokenTable } from "@tools/core/html/token-table";
import type { Attribute } from "@tools/core/html/token-types";
import { findSrcsetUrls } from "@tools/core/srcset";
import { InlineBlocks } from "./blocks.ts";
import type { Collector } from "./collector.ts";
import { checkedTag, type Lookup, scriptType, TEXT_ATTRIBUTE, URL_ATTRIBUTES, type UrlAttribute } from "./elements.ts";
import { ENTITIES } from "./escapes.ts";
import type { Excerpt } from "./excerpt.ts";
import { integritySlot } from "./integrity-slot.ts";
import { inlineScriptSlot } from "./policy.ts";
import type { Block, Reference, Role } from "./scan-result.ts";
import { scanHandler } from "./script.ts";

const XML_STYLESHEET = /^(<\?xml-stylesheet\s[^>]*?\bhref\s*=\s*["'])([^"']*)/;
/** The elements that mean more to us than their URL attributes tell. */
const SPECIAL_ELEMENTS = new Set(["base", "link", "meta", "script", "style", "template", "noscript"]);

const isSpecialElement = (name: string): boolean => SPECIAL_ELEMENTS.has(name);
const isTextAttribute = (name: string): boolean => TEXT_ATTRIBUTE.test(name);

const tokens = new TokenTable();

const [DOT, SLASH, QUESTION_MARK, HASH, AMPERSAND, PERCENT, COLON] = Buffer.from("./?#&%:");

/**
 * Whether a hyperlink's path plainly leads to a page: it has no extension, or `.html`. Nothing is done with such a link.
 * Most attributes in a page are these, so it looks at the bytes and makes no string: a twentieth off a run on the Python docs.
 */
function leadsToPage(row: number): boolean {
  const { bytes, text } = tokens;
  const valueEnd = tokens.valueEnd[row] as number;
  let dot = -1;
  let end = tokens.valueStart[row] as number;
  for (; end < valueEnd && bytes[end] !== HASH && bytes[end] !== QUESTION_MARK; end++) {
    const byte = bytes[end];
    if (byte === DOT) dot = end;
    else if (byte === SLASH) dot = -1;
    // An escape may hide a dot, and `javascript:` is code.
    else if (byte === AMPERSAND || byte === PERCENT || (byte === COLON && bytes[end + 1] !== SLASH)) return false;
  }
  return dot === -1 || (end - dot === ".html".length && text.startsWith(".html", dot));
}

/** Reads the tokens of one page or SVG file. */
class MarkupReader {
  readonly #source: Excerpt;
  readonly #collector: Collector;
  readonly #blocks: InlineBlocks;
  /** The values of attributes that are not rewritten, such as `data-background`, from which a script may take a URL. */
  readonly #otherValues: string[] = [];
  /** The current start tag. */
  #tag = 0;
  /** The start tag of an open `style` or `script` in SVG, whose text is markup. */
  #foreignBlock: number | undefined;
  #hasBase = false;
  /** How many `template` and `noscript` elements are open. */
  readonly #open = { template: 0, noscript: 0 };

  constructor(source: Excerpt, collector: Collector) {
    this.#source = source;
    this.#collector = collector;
    this.#blocks = new InlineBlocks(source, collector);
  }

  read(): void {
    const { count, kind, name, firstAttribute, attributeName, start } = tokens;
    const isSpecial = tokens.mapNames(isSpecialElement);
    const isText = tokens.mapNames(isTextAttribute);
    const [anchor, href] = [tokens.nameIndex("a"), tokens.nameIndex("href")];
    for (let token = 0; token < count; token++) {
      if (kind[token] === START_TAG) {
        this.#tag = token;
        for (let row = firstAttribute[token] as number; row < (firstAttribute[token + 1] as number); row++) {
          const attribute = attributeName[row] as number;
          if (isText[attribute] || (attribute === href && name[token] === anchor && leadsToPage(row))) continue;
          this.#readAttribute(row);
        }
        if (isSpecial[name[token] as number]) this.#readSpecialTag(tokens.nameOf(token));
      } else if (kind[token] === END_TAG) {
        if (isSpecial[name[token] as number]) this.#readEndTag(token);
      } else if (kind[token] === RAW_TEXT)
        this.#readContent({ start: start[token] as number, end: start[token + 1] as number, escaped: false });
      else if (kind[token] === COMMENT) this.#readComment(token);
    }
    this.#collector.addNamesIn(this.#source.realText(this.#otherValues.join("\n")));
    this.#blocks.finish();
  }

  /** Looks in the current tag. */
  readonly #lookup: Lookup = (name) => (tokens.attributeValue(this.#tag, name) ?? "").trim().toLowerCase();

  #valueOf(row: number): Excerpt {
    return this.#source.slice(tokens.valueStart[row] as number, tokens.valueEnd[row]).decode(ENTITIES);
  }

  #find(attribute: string): number {
    return tokens.findAttribute(this.#tag, tokens.nameIndex(attribute));
  }

  #readAttribute(row: number): void {
    const index = tokens.attributeName[row] as number;
    // Browsers use the first attribute of a name.
    if (tokens.findAttribute(this.#tag, index) !== row) return;
    const name = tokens.names[index] as string;
    const element = tokens.nameOf(this.#tag);
    const written = tokens.writtenValue(row);
    const attribute = URL_ATTRIBUTES.get(name);
    const role = attribute?.role(element, this.#lookup);
    if (name.startsWith("on") || written.startsWith("javascript:")) scanHandler(this.#valueOf(row), this.#collector);
    else if (attribute && role) {
      if (role !== "link" || !leadsToPage(row)) this.#readUrls(row, attribute, role);
    } else if (element !== "meta" && /[.&%]/.test(written)) this.#otherValues.push(written);
  }

  #readUrls(row: number, { syntax, optional }: UrlAttribute, role: Role): void {
    if (syntax === "css") {
      const block = { start: tokens.valueStart[row] as number, end: tokens.valueEnd[row] as number, escaped: true };
      this.#blocks.readStyle(block);
      return;
    }
    const value = this.#valueOf(row);
    const urls =
      syntax === "url" ? [value] : findSrcsetUrls(value.text).map(({ start, end }) => value.slice(start, end));
    for (const url of urls) {
      const reference = optional ? this.#collector.addOptional(url, role) : this.#collector.add(url, role);
      if (reference && tokens.namespaceOf(this.#tag) === "html") this.#describeElement(reference, row);
    }
  }

  /** Adds what the element around a URL tells: how a script could find it, and where its integrity value goes. */
  #describeElement(reference: Reference, row: number): void {
    const element = tokens.nameOf(this.#tag);
    const isImage = element === "img";
    if (!isImage && element !== "script" && element !== "link") return;
    const [id, classes] = ["id", "class"].map((name) => tokens.attributeValue(this.#tag, name, this.#decode));
    if (id || classes) reference.element = { isImage, names: [id ?? [], classes?.match(/\S+/g) ?? []].flat() };
    if (element === "link" && this.#find("disabled") >= 0) reference.disabled = true;
    if (row !== this.#find(element === "script" ? "src" : "href")) return;
    const tag = tokens.startTag(this.#tag);
    const url = tag.attributes[row - (tokens.firstAttribute[this.#tag] as number)] as Attribute;
    reference.integrity = integritySlot(tokens.text, tag, url, checkedTag(element, this.#lookup));
    // A policy may allow a script by its integrity value.
    const { value } = reference.integrity;
    if (value && this.#collector.site.headerHashes.some(({ digest }) => value.includes(digest)))
      reference.readOnly = true;
  }

  readonly #decode = (slice: string): string => this.#source.realText(slice);

  #readSpecialTag(element: string): void {
    const tag = this.#tag;
    if (tokens.namespaceOf(tag) !== "html") {
      const isOpen = !((tokens.flags[tag] as number) & SELF_CLOSING);
      if (isOpen && (element === "style" || element === "script")) this.#foreignBlock = tag;
    } else if (element === "template" || element === "noscript") this.#open[element]++;
    else if (element === "meta") this.#readMeta();
    else if (element === "base") this.#readBase();
    else if (element === "script" || this.#lookup("rel") === "modulepreload") {
      // An import map must come before the first module is fetched.
      if (this.#open.template + this.#open.noscript === 0)
        this.#collector.scan.importMap ??= { at: tokens.start[tag] as number, inside: "page" };
    }
  }

  #readEndTag(token: number): void {
    const element = tokens.nameOf(token);
    if ((element === "template" || element === "noscript") && this.#open[element] > 0) this.#open[element]--;
    if (this.#foreignBlock === undefined || element !== tokens.nameOf(this.#foreignBlock)) return;
    this.#tag = this.#foreignBlock;
    this.#foreignBlock = undefined;
    this.#readContent({
      start: tokens.start[this.#tag + 1] as number,
      end: tokens.start[token] as number,
      escaped: true,
    });
  }

  /** Reads what lies inside the current element. */
  #readContent(block: Block): void {
    const element = tokens.nameOf(this.#tag);
    if (block.start === block.end) return;
    if (element === "style") this.#blocks.readStyle(block);
    // The text of a script with a `src` is not run, but some libraries read their settings from it.
    else if (element === "script")
      this.#blocks.readScript(block, this.#find("src") < 0 ? scriptType(this.#lookup) : "data");
  }

  #readComment(token: number): void {
    const [, opening, url] = XML_STYLESHEET.exec(tokens.textOf(token)) ?? [];
    if (!opening || !url) return;
    const start = (tokens.start[token] as number) + opening.length;
    this.#collector.add(this.#source.slice(start, start + url.length).decode(ENTITIES), "load");
  }

  #readBase(): void {
    const href = this.#find("href");
    if (href < 0 || this.#hasBase || this.#open.template > 0) return;
    this.#hasBase = true;
    this.#collector.rebase(this.#valueOf(href).text);
  }

  #readMeta(): void {
    const { scan } = this.#collector;
    if (this.#lookup("name") === "astro-view-transitions-enabled") scan.traits.preloadsStylesheets = true;
    if (!this.#lookup("http-equiv").startsWith("content-security-policy") || this.#find("content") < 0) return;
    const tag = tokens.startTag(this.#tag);
    scan.policyHashes.push(...metaCspHashes(tokens.text, tag));
    const policy = this.#valueOf(this.#find("content"));
    // It may allow a script by its URL.
    this.#collector.addNamesIn(policy.text);
    // A policy in an attribute may span lines.
    const at = inlineScriptSlot(policy.text.replaceAll("\n", " "));
    const quote = findAttribute(tag, "content")?.quote === '"' ? "'" : "&#39;";
    if (at !== undefined) scan.policySlots.push({ at: policy.offset(at), quote });
  }
}

/** Finds the references in a whole HTML or SVG file. */
export function scanMarkup(source: Excerpt, collector: Collector): void {
  scanHtml(source.text, tokens);
  new MarkupReader(source, collector).read();
}
