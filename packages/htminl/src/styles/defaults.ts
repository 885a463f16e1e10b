import type { Namespace } from "@tools/core/html/token-types";
import { bitsByName } from "../names.ts";
import {
  ATOMIC,
  BLOCK,
  INLINE,
  KEEPS_SPACES,
  LIST_ITEM,
  MARKER_INSIDE,
  OUT_OF_FLOW,
  PRESERVES,
  SKIPS_BLANKS,
  TABLE_PART,
  type Traits,
  UNKNOWN_INLINE,
  VERBATIM,
} from "./traits.ts";

/** From the HTML standard's "Rendering". Whatever is not listed is UNKNOWN_INLINE. */
const HTML = bitsByName([
  [
    BLOCK,
    `address article aside blockquote body br center dd details dialog dir div dl dt fieldset figcaption figure footer
    form h1 h2 h3 h4 h5 h6 header hgroup hr html legend li listing main menu nav ol optgroup option p plaintext pre
    section summary table ul xmp`,
  ],
  [INLINE, "a abbr b cite em i kbd label mark small span strong sub sup time u var"],
  [ATOMIC, "button select"],
  [TABLE_PART, "caption col colgroup tbody td tfoot th thead tr"],
  // A legend and a summary are drawn first, wherever they stand.
  [OUT_OF_FLOW, "base datalist dialog head legend link meta script style summary template title"],
  // `align` floats it, and what is misplaced in it is moved before it.
  [OUT_OF_FLOW, "table"],
  [LIST_ITEM, "li summary"],
  [MARKER_INSIDE, "summary"],
  [INLINE | KEEPS_SPACES | SKIPS_BLANKS, "ruby rt"],
  // Nothing tells where a template's contents will be shown.
  [PRESERVES, "listing plaintext pre template xmp"],
  [INLINE | PRESERVES, "code noscript"],
]);

/** Between the children of a shape or group, text is never drawn. */
const SVG = bitsByName([
  [ATOMIC, "svg"],
  [
    BLOCK,
    `circle clippath defs desc ellipse filter g image line lineargradient marker mask metadata path pattern polygon
    polyline radialgradient rect stop symbol text title use`,
  ],
  [PRESERVES, "desc metadata text title"],
  [INLINE | PRESERVES | VERBATIM, "script style"],
]);

/** What a browser's own stylesheet gives an element. */
export function defaultTraits(name: string, namespace: Namespace): Traits {
  if (namespace === "math") return INLINE | PRESERVES;
  return (namespace === "svg" ? SVG : HTML).get(name) ?? UNKNOWN_INLINE;
}

/** The classes that common frameworks use for preserved whitespace, such as `md:whitespace-pre`, but not `pre-load`. */
export const PRESERVING_CLASS =
  /whitespace-break|break-spaces|(?<![a-z])pre(?:[-_]?(?:wrap|line|formatted)|(?![\w-]))/i;

/** What an attribute gives its element, whatever its value. */
export const ATTRIBUTE_TRAITS = bitsByName([
  [OUT_OF_FLOW, "hidden popover"],
  // It is drawn among other neighbours than those it has in the source.
  [UNKNOWN_INLINE, "slot"],
  [PRESERVES, "xml:space"],
]);

/** Where libraries for diagrams, slides, Markdown, music and Python find their source, in which indentation counts. */
export const SOURCE_TEXT_SELECTORS =
  ".mermaid .markmap .flowchart .plantuml .abc [data-markdown] md-block py-script py-config".split(" ");

/** Sphinx's search fetches each page that it finds, and shows a piece of this text. Only Sphinx has the script. */
export const SPHINX_SCRIPT = /(?:^|\/)_static\/(?:documentation_options|doctools)\b/;
export const SPHINX_TEXT_SELECTOR = "[role=main] :is(section, .section)";
