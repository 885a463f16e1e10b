import { attributeValue } from "@tools/core/html/attributes";
import { metaCspHashes } from "@tools/core/html/csp";
import { type StartTag, tokenizeHtml } from "@tools/core/html/tokens";
import type { View } from "@tools/core/html/view";
import type { StyleSources } from "./styles/stylesheets.ts";

/** What must be known of a page before its first edit, wherever in the page it stands. */
export interface Survey extends StyleSources {
  /** It starts with neither a doctype nor an `html`, `head` or `body` tag. */
  isFragment: boolean;
  /** Its doctype is one that is known not to ask for quirks mode. */
  followsStandards: boolean;
  hasCspHashes: boolean;
  /** A script makes its stylesheet from the class names. */
  generatesStyles: boolean;
  /** Every `html` and `body` tag, since even a stray one adds its attributes to the element. */
  rootTags: StartTag[];
}

const OF_INTEREST = /<(?:style|link|base|meta|body|html|head|!doct)(?!er)/gi;
const STANDARD_DOCTYPE =
  /^<!doctype\s+html\s*(?:system\s+"about:legacy-compat"\s*|public\s+"-\/\/W3C\/\/DTD (?:XHTML 1\.[01][ \w]*\/\/EN"(?:\s+"[^"]*")?|HTML 4\.01[ \w]*\/\/EN"\s+"[^"]+")\s*)?>$/i;
const STYLE_GENERATOR = /tailwind|unocss|twind/i;

/** Most pages have nothing of interest after their head, and then the rest need not be read twice. */
function lastOfInterest(text: string): number {
  let last = -1;
  for (const { index } of text.matchAll(OF_INTEREST)) last = index;
  return last;
}

export function surveyPage({ text, decode }: Pick<View, "text" | "decode">): Survey {
  const survey: Survey = {
    links: [],
    inline: [],
    baseHref: undefined,
    isFragment: true,
    followsStandards: false,
    hasCspHashes: false,
    generatesStyles: false,
    rootTags: [],
  };
  let started = false;
  /** The place in `inline` of an open `style` in SVG, whose text is ordinary markup. */
  let svgStyle: number | undefined;
  const addToSvgStyle = (css: string): void => {
    if (svgStyle !== undefined) survey.inline[svgStyle] += css;
  };

  const onLink = (tag: StartTag): void => {
    const kind = `${attributeValue(text, tag, "rel")} ${attributeValue(text, tag, "as")}`;
    // A preloaded style becomes a stylesheet through its `onload`.
    const href = /\bstyle(?:sheet)?\b/i.test(kind) ? attributeValue(text, tag, "href", decode) : undefined;
    if (href) survey.links.push(href);
  };

  const last = lastOfInterest(text);
  tokenizeHtml(text, {
    skip: (at) => (at > last ? text.length : at),
    doctype(start, end) {
      if (!started) survey.isFragment = false;
      if (!started) survey.followsStandards = STANDARD_DOCTYPE.test(text.slice(start, end));
      started = true;
    },
    startTag(tag) {
      const { name } = tag;
      if (!started) survey.isFragment = name !== "html" && name !== "head" && name !== "body";
      started = true;
      if (name === "link") onLink(tag);
      else if (name === "base") survey.baseHref ??= attributeValue(text, tag, "href", decode);
      else if (name === "meta") survey.hasCspHashes ||= metaCspHashes(text, tag).length > 0;
      else if (name === "html" || name === "body") survey.rootTags.push(tag);
      else if (name === "script") survey.generatesStyles ||= STYLE_GENERATOR.test(text.slice(tag.start, tag.end));
      else if (name === "style" && tag.namespace === "svg") svgStyle = survey.inline.push("") - 1;
    },
    endTag() {
      started = true;
      svgStyle = undefined;
    },
    text(start, end) {
      started ||= /[^ \t\n\f\r]/.test(text.slice(start, end));
      addToSvgStyle(text.slice(start, end));
    },
    cdata: (start, end) => addToSvgStyle(text.slice(start + "<![CDATA[".length, end - "]]>".length)),
    rawText(start, end, { name }) {
      if (name === "style") survey.inline.push(decode(text.slice(start, end)));
    },
  });
  return survey;
}
