import { findCssReferences } from "@tools/core/css/references";
import { findSrcsetUrls } from "@tools/core/srcset";
import type { Element } from "./element.ts";

const URL_ATTRIBUTE = /^(?:href|xlink:href|poster|cite|action|formaction|background|longdesc|(?:data-)?src)$/;
/** An empty URL loads nothing, and one with a scheme may be a bookmarklet, which must stay as it is. */
const NEEDS_NO_BASE = /^\s*(?:$|[a-z][a-z\d+.-]*:)/i;

/** Gives a URL's new spelling. */
export type Rewrite = (url: string) => string;

export function absoluteUrl(url: string, base: string): string {
  return NEEDS_NO_BASE.test(url) ? url : (URL.parse(url, base)?.href ?? url);
}

function rewriteSpans(text: string, spans: { start: number; end: number }[], rewrite: Rewrite): string {
  let done = "";
  let at = 0;
  for (const { start, end } of spans) {
    done += text.slice(at, start) + rewrite(text.slice(start, end));
    at = end;
  }
  return done + text.slice(at);
}

export function rewriteCssUrls(css: string, rewrite: Rewrite): string {
  return /url\(|image-set\(|@import/i.test(css) ? rewriteSpans(css, findCssReferences(css).references, rewrite) : css;
}

/** An attribute's value with its URLs rewritten. `isForeign` says that the element is SVG or MathML. */
export function rewriteAttribute(
  tagName: string,
  isForeign: boolean,
  name: string,
  value: string,
  rewrite: Rewrite,
): string {
  // In SVG, "#shape" must go on naming a part of the same picture.
  const rewriteOne: Rewrite =
    isForeign && tagName !== "a" ? (url) => (url.startsWith("#") ? url : rewrite(url)) : rewrite;
  if (name === "style") return rewriteCssUrls(value, rewriteOne);
  if (name.endsWith("srcset")) return rewriteSpans(value, findSrcsetUrls(value), rewriteOne);
  return URL_ATTRIBUTE.test(name) || (name === "data" && tagName === "object") ? rewriteOne(value) : value;
}

export function rewriteUrls({ name: tagName, isForeign, attributes }: Element, rewrite: Rewrite): void {
  for (const [name, value] of attributes)
    attributes.set(name, rewriteAttribute(tagName, isForeign, name, value, rewrite));
}
