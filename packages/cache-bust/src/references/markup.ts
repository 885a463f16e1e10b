import { attributeValue, findAttribute } from "@tools/core/html/attributes";
import { type CspHash, metaCspHashes } from "@tools/core/html/csp";
import { type Attribute, type Span, type StartTag, type TokenHandler, tokenizeHtml } from "@tools/core/html/tokens";
import { findSrcsetUrls } from "@tools/core/srcset";
import { codeOf, hashesOf } from "./blocks.ts";
import type { Collector } from "./collector.ts";
import { type Lookup, roleOf, scriptType, takesIntegrity } from "./elements.ts";
import { ENTITIES } from "./escapes.ts";
import type { Excerpt } from "./excerpt.ts";
import { skipInertMarkup } from "./inert-markup.ts";
import { integritySlot } from "./integrity-slot.ts";
import { scanImportMap } from "./json-formats.ts";
import type { Block } from "./scan-result.ts";
import { scanScript } from "./script.ts";
import { scanStyle } from "./style.ts";

/** The SVG attributes that take a CSS `url()`. */
const PAINTS = new Set("fill stroke filter mask clip-path cursor marker-start marker-mid marker-end".split(" "));
/** Most inline scripts have none of these words, and need no parsing. */
const MAY_REFER = /import|export|serviceWorker/;
const XML_STYLESHEET = /^(<\?xml-stylesheet\s[^>]*?\bhref\s*=\s*["'])([^"']*)/;

class MarkupReader implements TokenHandler {
  #source!: Excerpt;
  /** Whether the tokenizer came to the end of the source in plain markup, and not in the middle of something. */
  #endedAtRest = false;
  readonly #collector: Collector;
  readonly #headerHashes: readonly CspHash[];
  /** The inline blocks that hold references. */
  readonly #blocks: { block: Block; code: Excerpt }[] = [];
  #tag!: StartTag;
  /** An open `style` or `script` of SVG, whose text is markup. */
  #foreignBlock: StartTag | undefined;
  #hasBase = false;
  #templates = 0;

  constructor(collector: Collector, headerHashes: readonly CspHash[]) {
    this.#collector = collector;
    this.#headerHashes = headerHashes;
  }

  /** Reads the next part of a file. Returns whether another could follow. */
  read(part: Excerpt): boolean {
    this.#source = part.slice(skipInertMarkup(part.text, 0));
    this.#endedAtRest = this.#source.text === "";
    tokenizeHtml(this.#source.text, this);
    return this.#endedAtRest;
  }

  /** Moves a span of the current part to its place in the file. */
  #placed<Placed extends Span>(span: Placed): Placed {
    return { ...span, start: this.#source.offset(span.start), end: this.#source.offset(span.end) };
  }

  /** Looks in the current tag. */
  readonly #lookup: Lookup = (name) => (attributeValue(this.#source.text, this.#tag, name) ?? "").trim().toLowerCase();

  #valueOf({ valueStart, valueEnd }: Attribute): Excerpt {
    return this.#source.slice(valueStart, valueEnd).decode(ENTITIES);
  }

  startTag(tag: StartTag): void {
    this.#tag = tag;
    const { name } = tag;
    for (const attribute of tag.attributes) this.#readAttribute(tag, attribute);
    if (name === "template") this.#templates++;
    else if (name === "meta")
      this.#collector.scan.policyHashes.push(
        ...metaCspHashes(this.#source.text, tag).map((hash) => this.#placed(hash)),
      );
    else if (name === "base") this.#readBase(tag);
    else if (tag.namespace !== "html" && !tag.selfClosing && (name === "style" || name === "script"))
      this.#foreignBlock = tag;
  }

  skip(at: number): number {
    const { text } = this.#source;
    const next = skipInertMarkup(text, at);
    this.#endedAtRest = at < next && next === text.length;
    return next;
  }

  endTag(name: string, start: number): void {
    if (name === "template" && this.#templates > 0) this.#templates--;
    if (name !== this.#foreignBlock?.name) return;
    this.#readElement(this.#foreignBlock, { start: this.#foreignBlock.end, end: start, escaped: true });
    this.#foreignBlock = undefined;
  }

  rawText(start: number, end: number, tag: StartTag): void {
    this.#readElement(tag, { start, end, escaped: false });
  }

  comment(start: number, end: number): void {
    const comment = this.#source.slice(start, end);
    const [, opening, url] = XML_STYLESHEET.exec(comment.text) ?? [];
    if (!opening || !url) return;
    this.#collector.add(comment.slice(opening.length, opening.length + url.length).decode(ENTITIES), "load");
  }

  #readBase(tag: StartTag): void {
    const href = findAttribute(tag, "href");
    if (!href || this.#hasBase || this.#templates > 0 || tag.namespace !== "html") return;
    this.#hasBase = true;
    this.#collector.rebase(this.#valueOf(href).text);
  }

  #readAttribute(tag: StartTag, attribute: Attribute): void {
    const { name, valueStart: start, valueEnd: end } = attribute;
    if (name === "style" || (tag.namespace === "svg" && PAINTS.has(name))) {
      if (!/[(&]/.test(this.#source.text.slice(start, end))) return;
      this.#readBlock({ start, end, escaped: true }, (css) => scanStyle(css, this.#collector));
    } else if (name === "srcset" || name === "imagesrcset") {
      const srcset = this.#valueOf(attribute);
      for (const url of findSrcsetUrls(srcset.text)) this.#collector.add(srcset.slice(url.start, url.end), "load");
    } else this.#readUrl(tag, attribute);
  }

  #readUrl(tag: StartTag, attribute: Attribute): void {
    const role = roleOf(tag.name, attribute.name, this.#lookup);
    if (!role || findAttribute(tag, attribute.name) !== attribute) return;
    const reference = this.#collector.add(this.#valueOf(attribute), role);
    if (!reference || tag.namespace !== "html" || (tag.name !== "script" && tag.name !== "link")) return;
    reference.integrity = integritySlot(this.#source, tag, attribute, takesIntegrity(tag.name, this.#lookup));
    // A policy may allow a script by its integrity value.
    const { value } = reference.integrity;
    if (value && this.#headerHashes.some(({ digest }) => value.includes(digest))) reference.frozen = true;
  }

  #readElement(tag: StartTag, block: Block): void {
    this.#tag = tag;
    const collector = this.#collector;
    const type = tag.name === "script" && !findAttribute(tag, "src") ? scriptType(this.#lookup) : undefined;
    if (tag.name === "style") this.#readBlock(block, (css) => scanStyle(css, collector));
    else if (type === "importmap") this.#readBlock(block, (json) => scanImportMap(json, collector));
    else if (type && MAY_REFER.test(this.#source.text.slice(block.start, block.end)))
      this.#readBlock(block, (js) => scanScript(js, collector, true));
  }

  #readBlock(block: Block, scan: (code: Excerpt) => unknown): void {
    const { references } = this.#collector.scan;
    const before = references.length;
    const code = codeOf(this.#source.slice(block.start, block.end), block);
    scan(code);
    if (references.length === before) return;
    this.#blocks.push({ block: this.#placed(block), code });
    if (hashesOf(code, this.#headerHashes).length > 0)
      for (const found of references.slice(before)) found.frozen = true;
  }

  /** Ties each hash of the page's own policy to the block that it allows. */
  finish(): void {
    const { policyHashes } = this.#collector.scan;
    for (const { block, code } of this.#blocks) for (const hash of hashesOf(code, policyHashes)) hash.block = block;
  }
}

/**
 * Finds the references in HTML or SVG. `headerHashes` are those of policies that we cannot update.
 * Returns false, with the scan unfinished, if a part other than the last ends inside a script, a comment or the like.
 */
export function scanMarkup(parts: Iterable<Excerpt>, collector: Collector, headerHashes: readonly CspHash[]): boolean {
  const reader = new MarkupReader(collector, headerHashes);
  let atRest = true;
  for (const part of parts) {
    if (!atRest) return false;
    atRest = reader.read(part);
  }
  reader.finish();
  return true;
}
