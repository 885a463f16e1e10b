// A framework that hydrates a page expects the very text nodes and comments that it rendered on the server.
import type { TokenTable } from "@tools/core/html/token-table";
import type { PageInfo } from "../page-info.ts";
import { HTML, NONE, type TreeTable } from "../tree/tree-table.ts";

/** The texts of the comments by which a framework finds its way through a page. */
const MARKERS = [
  // React and Solid
  /^(?: |\/?[$&][?!~]?|F!?|[#/]|!\$)$|^ \/?react-(?:text|empty)\b/,
  // Vue and Svelte
  /^(?:|\[[!?\d-]*|\]|v-if|teleport [a-z ]+)$|^ (?:HTML_TAG|HEAD_svelte-\w+)_(?:START|END) $/,
  // Lit
  /^\/?lit-(?:part|node)\b|^\?(?:lit\$|$)/,
  // Angular, Astro, Blazor, Qwik and Fresh
  /^(?:ng(?:h|hm|etn|tns|-container)|astro:end)$|^Blazor[:-]|^\/?qv\b|^\/?frsh[:-]/,
];

/** In the inline scripts of Next's App Router, React Router, Remix, TanStack Start and Waku, which hydrate `document`. */
const HYDRATES_DOCUMENT =
  /self\.__next_f\b|window\.__(?:reactRouter|remix)Context\b|self\.\$_TSR\b|__TSR_SSR__|__WAKU_HYDRATE__|self\.__FLIGHT_DATA\b/;
/** SvelteKit hydrates the parent of its start script. */
const HYDRATES_PARENT = /__sveltekit_\w+|data-sveltekit-hydrate/;
/** React writes this at the start of a body that it rendered, whichever framework drives it. */
const REACT_BODY = /^<div hidden(?:="")?><!--\$/;

/** The roots of Next's Pages Router, Nuxt, Gatsby, Docusaurus, React, Vue, Angular, Qwik, Solid and Astro. */
export const ROOT_SELECTORS = String.raw`#__next, #__nuxt, #___gatsby, #__docusaurus, [data-reactroot],
  [data-server-rendered], [ng-server-context], [q\:container], [data-hk], [_hk], astro-island`;

/** Undefined for whatever else browsers take for a comment, such as `<?php ?>` and `<![endif]>`. */
export function commentText(comment: string): string | undefined {
  const isWellFormed = comment.length >= "<!---->".length && comment.startsWith("<!--") && comment.endsWith("-->");
  return isWellFormed ? comment.slice("<!--".length, -"-->".length) : undefined;
}

export function isHydrationMarker(text: string | undefined): boolean {
  return text !== undefined && MARKERS.some((marker) => marker.test(text));
}

function documentSign(tokens: TokenTable, tree: TreeTable, info: PageInfo): string | undefined {
  for (const code of info.inlineCode) {
    const [sign] = HYDRATES_DOCUMENT.exec(code) ?? [];
    if (sign !== undefined) return sign;
  }
  const bodyTag = tree.body === NONE ? NONE : (tree.startTag[tree.body] as number);
  const start = tokens.start[bodyTag + 1] as number;
  return bodyTag === NONE ? undefined : REACT_BODY.exec(tokens.text.slice(start, start + 32))?.[0];
}

/**
 * The elements that markers show to be hydrated, each with its reason. Where the framework's root is cannot be seen,
 * so a marker speaks for the whole child of `body` that holds it, or else for the whole page.
 */
export function findHydrated(tokens: TokenTable, tree: TreeTable, info: PageInfo): Map<number, string> {
  const sign = documentSign(tokens, tree, info);
  if (sign !== undefined) return new Map([[HTML, `the hydration of the whole page (${sign})`]]);
  const markers = new Map<number, string>();
  for (const token of info.comments) {
    const comment = tokens.textOf(token);
    if (isHydrationMarker(commentText(comment))) markers.set(token, comment);
  }
  for (const tag of info.scripts) {
    if (HYDRATES_PARENT.test(tokens.textOf(tag) + tokens.textOf(tag + 1))) markers.set(tag, "of SvelteKit");
  }

  const hydrated = new Map<number, string>();
  const add = (element: number, marker: string): void => {
    if (!hydrated.has(element)) hydrated.set(element, `the hydration marker ${marker.slice(0, 40)}`);
  };
  let childOfBody = HTML;
  for (let event = 0; event < tree.eventCount && markers.size > 0; event++) {
    const element = tree.element[event] as number;
    const token = tree.token[event] as number;
    const inHead = tree.body === NONE || element < tree.body;
    if (!inHead && tree.parent[element] === tree.body) childOfBody = element;
    const marker = markers.get(token);
    if (marker === undefined) continue;
    markers.delete(token);
    // React parts two texts with a blank comment, and the head has no text.
    if (inHead && marker === "<!-- -->") continue;
    add(inHead || element === tree.body || tree.startTag[childOfBody] === token ? HTML : childOfBody, marker);
  }
  // These stand where the tree could not be followed.
  for (const marker of markers.values()) add(HTML, marker);
  return hydrated;
}
