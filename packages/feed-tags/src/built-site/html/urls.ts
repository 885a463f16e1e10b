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

/** Rewrites the URLs in an element's own attributes, `srcset` and `style` among them. */
export function rewriteUrls(element: Element, rewrite: Rewrite): void {
  // In SVG, "#shape" must go on naming a part of the same picture.
  const isPicture = element.isForeign && element.name !== "a";
  const rewriteOne: Rewrite = isPicture ? (url) => (url.startsWith("#") ? url : rewrite(url)) : rewrite;
  for (const [name, value] of element.attributes) {
    if (name === "class") continue;
    if (name === "style") element.attributes.set(name, rewriteCssUrls(value, rewriteOne));
    else if (name.endsWith("srcset"))
      element.attributes.set(name, rewriteSpans(value, findSrcsetUrls(value), rewriteOne));
    else if (URL_ATTRIBUTE.test(name) || (name === "data" && element.name === "object"))
      element.attributes.set(name, rewriteOne(value));
  }
}
