import { findCssReferences } from "@tools/core/css/references";
import { unescapeAttribute } from "@tools/core/html/attributes";
import { scanHtml } from "@tools/core/html/scan";
import { END_TAG, START_TAG, TEXT, TokenTable } from "@tools/core/html/token-table";
import type { Attribute, StartTag } from "@tools/core/html/token-types";
import { findSrcsetUrls } from "@tools/core/srcset";
import { decodeHTML } from "entities/decode";
import { dropForbidden, escapeText } from "../markup.ts";

const URL_ATTRIBUTE = /^(?:href|xlink:href|poster|cite|action|formaction|background|longdesc|(?:data-)?src)$/;
const PARAGRAPH = /^(?:p|h[1-6]|pre|blockquote|[uod]l|table|figure|hr|section|article|aside|details|header|footer)$/;
const LINE = /^(?:br|div|li|d[td]|tr|caption|figcaption|summary|address)$/;
const UNSEEN = /^(?:script|style|template)$/;

function resolved(url: string, base: string): string {
  // An empty URL loads nothing, and one with a scheme may be a bookmarklet, which must stay as it is.
  if (/^\s*(?:$|[a-z][a-z\d+.-]*:)/i.test(url)) return url;
  return URL.parse(url, base)?.href ?? url;
}

function replaceSpans(text: string, spans: { start: number; end: number }[], base: string): string {
  let done = "";
  let at = 0;
  for (const { start, end } of spans) {
    done += text.slice(at, start) + resolved(text.slice(start, end), base);
    at = end;
  }
  return done + text.slice(at);
}

/** The attribute's value with its URLs absolute, if that changes it. */
function absoluteValue(html: string, tag: StartTag, attribute: Attribute, base: string): string | undefined {
  const { name, valueStart, valueEnd } = attribute;
  // In SVG, "#shape" must go on naming a part of the same picture.
  if (tag.namespace === "svg" && tag.name !== "a" && html[valueStart] === "#") return undefined;
  const isUrl = URL_ATTRIBUTE.test(name) || (name === "data" && tag.name === "object");
  if (!isUrl && !name.endsWith("srcset") && name !== "style") return undefined;
  const value = unescapeAttribute(html.slice(valueStart, valueEnd));
  const findUrls = name === "style" ? (css: string) => findCssReferences(css).references : findSrcsetUrls;
  const absolute = isUrl ? resolved(value, base) : replaceSpans(value, findUrls(value), base);
  return absolute === value ? undefined : absolute;
}

/** Gathers what a reader would see, with a blank line between paragraphs. */
class PlainText {
  readonly pieces: string[] = [];
  /** The white space that is owed before the next word. */
  #gap = "";
  #preformatted = 0;
  #unseen = 0;

  /** `step` is 1 at a start tag and -1 at an end tag. */
  cross(name: string, step: number): void {
    if (name === "pre") this.#preformatted = Math.max(0, this.#preformatted + step);
    if (UNSEEN.test(name)) this.#unseen = Math.max(0, this.#unseen + step);
    else if (PARAGRAPH.test(name)) this.#gap = "\n\n";
    else if (LINE.test(name) && this.#gap !== "\n\n") this.#gap = "\n";
    else if (name === "td" || name === "th") this.#gap ||= " ";
  }

  add(written: string): void {
    if (this.#unseen > 0) return;
    const spaced = this.#preformatted > 0 ? written : written.replace(/[ \t\n\f\r]{2,}|[\t\n\f\r]/g, " ");
    const edge = this.#preformatted > 0 ? "\n" : " ";
    const [start, end] = [spaced.startsWith(edge) ? 1 : 0, spaced.endsWith(edge) ? -1 : undefined];
    const words = spaced.slice(start, end);
    if (start) this.#gap ||= edge;
    if (words === "") return;
    if (this.pieces.length > 0) this.pieces.push(this.#gap);
    this.pieces.push(words.includes("&") ? dropForbidden(decodeHTML(words)) : words);
    this.#gap = end ? edge : "";
  }
}

/** Every scan uses the same memory. */
let table: TokenTable | undefined;

/** A post's HTML with its URLs resolved against `base`, and its text. Code is text, so URLs in it stay. */
export function feedContent(html: string, base: string): { html: string; text: string } {
  const plain = new PlainText();
  let done = "";
  let at = 0;
  table ??= new TokenTable();
  const tokens = scanHtml(html, table);
  for (let token = 0; token < tokens.count; token++) {
    const kind = tokens.kind[token];
    if (kind === TEXT) plain.add(tokens.textOf(token));
    else if (kind === END_TAG) plain.cross(tokens.nameOf(token), -1);
    if (kind !== START_TAG) continue;
    const tag = tokens.startTag(token);
    if (!tag.selfClosing || !UNSEEN.test(tag.name)) plain.cross(tag.name, 1);
    for (const attribute of tag.attributes) {
      const value = absoluteValue(html, tag, attribute, base);
      if (value === undefined) continue;
      done += `${html.slice(at, attribute.start)}${attribute.name}="${escapeText(value)}"`;
      at = attribute.end;
    }
  }
  return { html: done + html.slice(at), text: plain.pieces.join("") };
}
