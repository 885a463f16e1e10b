import type { View } from "@tools/core/html/view";

/** Comments that a browser, a server, a crawler or a library acts on. These patterns see the text between the dashes. */
const CODE = new RegExp(
  [
    /^\s*\[(?:if|endif)\b|<!\[endif\]/,
    /^[#!]/,
    /^\s*\/?ko(?:\s|$)/,
    /^esi\b|^\s*\/?(?:noindex|email_off|sse)\s*$|^\s*google(?:on|off):/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "i",
);

/** The marks by which a framework finds its way through a page that it rendered on the server. */
const HYDRATION_MARKER = new RegExp(
  [
    // React and Solid
    /^(?: |\/?[$&][?!~]?|F!?|[#/]|!\$)$|^ \/?react-(?:text|empty)\b/,
    // Vue and Svelte
    /^(?:|\[[!?\d-]*|\]|v-if|teleport [a-z ]+)$|^ (?:HTML_TAG|HEAD_svelte-\w+)_(?:START|END) $/,
    // Lit
    /^\/?lit-(?:part|node)\b|^\?(?:lit\$|$)/,
    // Angular, Astro, Blazor and Qwik
    /^(?:ng(?:h|hm|etn|tns|-container)|astro:end)$|^Blazor[:-]|^\/?qv\b/,
  ]
    .map(({ source }) => source)
    .join("|"),
);

/** The start of a reference or a tag, or half the delimiter of a template. */
const OPEN_ENDING = /&(?:amp;)?[#a-z\d]*$|[<{}%]$/i;

/**
 * The text of a well-formed comment. Anything else that browsers take for one, such as `<?php ?>`, has none, but for an
 * XML declaration in a page that `declaresEncoding` by other means.
 */
export function commentText(comment: string, declaresEncoding: boolean): string | undefined {
  if (declaresEncoding && comment.startsWith("<?xml ")) return comment.slice("<".length, -">".length);
  return comment.length >= "<!---->".length && comment.startsWith("<!--") && comment.endsWith("-->")
    ? comment.slice("<!--".length, -"-->".length)
    : undefined;
}

export function isHydrationMarker(text: string): boolean {
  return HYDRATION_MARKER.test(text);
}

export function isCode(text: string): boolean {
  return CODE.test(text) || isHydrationMarker(text);
}

/** Whether the text before a comment could join the text after it, and become something else: `&am<!-- … -->p;`. */
export function endsOpen(text: string, { encoding, decode }: Pick<View, "encoding" | "decode">): boolean {
  if (OPEN_ENDING.test(text)) return true;
  let start = text.length;
  while (text.charCodeAt(start - 1) >= 0x80) start--;
  // Two shifts of ISO-2022-JP may not meet, and in other encodings half a character would take the next byte.
  return start < text.length && (encoding === "iso-2022-jp" || decode(text.slice(start)).endsWith("\ufffd"));
}
