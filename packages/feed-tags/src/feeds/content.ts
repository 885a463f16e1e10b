import { unescapeAttribute } from "@tools/core/html/attributes";
import { scanHtml } from "@tools/core/html/scan";
import { END_TAG, START_TAG, TEXT, TokenTable } from "@tools/core/html/token-table";
import { decodeHTML } from "entities/decode";
import { absoluteUrl, rewriteAttribute } from "../built-site/html/urls.ts";
import { dropForbidden, escapeText } from "../markup.ts";

const PARAGRAPH = /^(?:p|h[1-6]|pre|blockquote|[uod]l|table|figure|hr|section|article|aside|details|header|footer)$/;
const LINE = /^(?:br|div|li|d[td]|tr|caption|figcaption|summary|address)$/;
const UNSEEN = /^(?:script|style|template)$/;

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
    const tagName = tokens.nameOf(token);
    if (!UNSEEN.test(tagName) || !tokens.startTag(token).selfClosing) plain.cross(tagName, 1);
    const isForeign = tokens.namespaceOf(token) !== "html";
    for (let row = tokens.firstAttribute[token] as number; row < (tokens.firstAttribute[token + 1] as number); row++) {
      const name = tokens.names[tokens.attributeName[row] as number] as string;
      const value = unescapeAttribute(tokens.writtenValue(row));
      const absolute = rewriteAttribute(tagName, isForeign, name, value, (url) => absoluteUrl(url, base));
      if (absolute === value) continue;
      done += `${html.slice(at, tokens.attributeStart[row])}${name}="${escapeText(absolute)}"`;
      at = tokens.attributeEnd(row);
    }
  }
  return { html: done + html.slice(at), text: plain.pieces.join("") };
}
