import type { PageView } from "@tools/core/html/page";
import { SKIPS_BLANKS } from "../styles/traits.ts";
import { FOSTERS } from "../tree/elements.ts";
import type { Tree } from "../tree/tree.ts";

function anyOf(...patterns: RegExp[]): RegExp {
  return new RegExp(patterns.map(({ source }) => source).join("|"));
}

/** The texts of comments that a browser, a server, a library or a crawler acts on. */
const CODE = anyOf(
  /^\s*\[(?:[Ii]f|IF|endif)\b|<!\[endif\]/,
  /^[#!]|^esi\b/,
  /^\s*\/?ko(?:\s|$)/,
  /^\s*(?:\/?(?:noindex|email_off|sse)\s*$|google(?:on|off):)/,
);

/** The texts of the marks by which a framework finds its way through a page that it rendered on the server. */
const HYDRATION_MARKER = anyOf(
  // React and Solid
  /^(?: |\/?[$&][?!~]?|F!?|[#/]|!\$)$|^ \/?react-(?:text|empty)\b/,
  // Vue and Svelte
  /^(?:|\[[!?\d-]*|\]|v-if|teleport [a-z ]+)$|^ (?:HTML_TAG|HEAD_svelte-\w+)_(?:START|END) $/,
  // Lit
  /^\/?lit-(?:part|node)\b|^\?(?:lit\$|$)/,
  // Angular, Astro, Blazor and Qwik
  /^(?:ng(?:h|hm|etn|tns|-container)|astro:end)$|^Blazor[:-]|^\/?qv\b/,
);

/** The start of a reference or a tag, or half the delimiter of a template. */
const OPEN_ENDING = /&(?:amp;)?[#a-z\d]*$|[<{}%]$/i;

const NO_WORDS = /[ \t\n\r]*<[a-z/!]/iy;

/** Undefined for whatever else browsers take for a comment, such as `<?php ?>` and `<![endif]>`. */
function textOf(comment: string): string | undefined {
  const isWellFormed = comment.length >= "<!---->".length && comment.startsWith("<!--") && comment.endsWith("-->");
  return isWellFormed ? comment.slice("<!--".length, -"-->".length) : undefined;
}

export function isHydrationMarker(comment: string): boolean {
  const text = textOf(comment);
  return text !== undefined && HYDRATION_MARKER.test(text);
}

/** Tells which comments can go. */
export class Comments {
  readonly #page: PageView;
  readonly #tree: Tree;
  readonly #isWanted: (text: string) => boolean;
  #textStart = 0;
  #textEnd = -1;

  constructor(page: PageView, tree: Tree, isWanted: (text: string) => boolean) {
    this.#page = page;
    this.#tree = tree;
    this.#isWanted = isWanted;
  }

  afterText(start: number, end: number): void {
    this.#textStart = start;
    this.#textEnd = end;
  }

  isNeedless(start: number, end: number): boolean {
    const { text: source, declared, encoding, decode } = this.#page;
    const comment = source.slice(start, end);
    // All that an XML declaration tells a browser is the encoding.
    const text = declared && comment.startsWith("<?xml ") ? comment : textOf(comment);
    if (text === undefined || CODE.test(text) || HYDRATION_MARKER.test(text)) return false;
    // ISO-2022-JP has shifts, which may neither be lost nor meet.
    if (encoding === "iso-2022-jp" && /\P{ASCII}/u.test(source.slice(Math.max(start - 1, 0), end))) return false;
    return (
      !this.#isWanted(decode(text)) && !this.#partsBlanks(end) && !(this.#textEnd === start && this.#textEndsOpen())
    );
  }

  /** Whether a blank beside the comment would come to be drawn, or moved out of a table, once it joined a word. */
  #partsBlanks(end: number): boolean {
    const { current, certainty } = this.#tree;
    if (!(current.categories & FOSTERS)) return Boolean(current.traits & SKIPS_BLANKS);
    NO_WORDS.lastIndex = end;
    return certainty !== "exact" || !NO_WORDS.test(this.#page.text);
  }

  /** Whether the last text could join the next and become something else, as in `&am<!-- … -->p;`. */
  #textEndsOpen(): boolean {
    const text = this.#page.text.slice(this.#textStart, this.#textEnd);
    if (OPEN_ENDING.test(text)) return true;
    let start = text.length;
    while (text.charCodeAt(start - 1) >= 0x80) start--;
    // Half a character would take the next byte for its other half.
    return this.#page.decode(text.slice(start)).endsWith("\ufffd");
  }
}
