import { EQUALS, SPACE } from "@tools/core/html/ascii";
import { findAttribute } from "@tools/core/html/attributes";
import { VOID_ELEMENTS } from "@tools/core/html/foreign";
import type { Attribute, StartTag } from "@tools/core/html/tokens";
import { names } from "../names.ts";
import type { PageStyles } from "../styles/page-styles.ts";
import type { Draft } from "./draft.ts";
import type { References } from "./references.ts";

/** The boolean attributes of the HTML standard, each with the elements that have it. Global ones have undefined. */
const BOOLEANS = new Map<string, ReadonlySet<string> | undefined>(
  Object.entries({
    allowfullscreen: "iframe",
    async: "script",
    autofocus: "",
    autoplay: "audio video",
    checked: "input",
    controls: "audio video",
    default: "track",
    defer: "script",
    disabled: "button fieldset input link optgroup option select textarea",
    formnovalidate: "button input",
    hidden: "",
    inert: "",
    ismap: "img",
    itemscope: "",
    loop: "audio video",
    multiple: "input select",
    muted: "audio video",
    nomodule: "script",
    novalidate: "form",
    open: "details dialog",
    playsinline: "video",
    readonly: "input textarea",
    required: "input select textarea",
    reversed: "ol",
    selected: "option",
  }).map(([name, elements]) => [name, elements === "" ? undefined : names(elements)]),
);

const DEFAULT_TYPES = new Map([
  ["script", "text/javascript"],
  ["style", "text/css"],
]);

/** What the standard forbids in an unquoted value, and `{`, with which a template may put any of that in. */
const NEEDS_QUOTES = new Uint8Array(128);
for (const character of " \t\n\f\r\"'=<>`{") NEEDS_QUOTES[character.charCodeAt(0)] = 1;

function needsQuotes(text: string, start: number, end: number): boolean {
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code < NEEDS_QUOTES.length && NEEDS_QUOTES[code] === 1) return true;
  }
  return false;
}

/** Puts the value in `preferred` quotes, unless the others need fewer escapes. */
function quoted(value: string, preferred: '"' | "'", mayChoose: boolean): string {
  const other = preferred === '"' ? "'" : '"';
  const quote = mayChoose && value.split(other).length < value.split(preferred).length ? other : preferred;
  return quote + value.replaceAll(quote, `&#${quote.charCodeAt(0)};`) + quote;
}

/** Shortens start tags. Names keep their spelling and order, and values their meaning. */
export class StartTags {
  readonly #source: string;
  readonly #draft: Draft;
  readonly #references: References;
  readonly #styles: PageStyles;
  readonly #keepQuotes: boolean;

  constructor(source: string, draft: Draft, references: References, styles: PageStyles, keepQuotes: boolean) {
    this.#source = source;
    this.#draft = draft;
    this.#references = references;
    this.#styles = styles;
    this.#keepQuotes = keepQuotes;
  }

  shorten(tag: StartTag): void {
    const { attributes } = tag;
    let end = tag.start + "<".length + tag.name.length;
    if (attributes.length > 1 && !this.#isRegular(attributes)) return;
    const keepsSlash = tag.selfClosing && !(tag.namespace === "html" && VOID_ELEMENTS.has(tag.name));
    const needless = this.#defaultType(tag);
    for (const attribute of attributes) {
      if (attribute === needless) continue;
      this.#draft.set(end, SPACE);
      this.#draft.erase(end + 1, attribute.start);
      // An unquoted value would swallow the slash.
      const isBeforeSlash = keepsSlash && attribute === attributes.findLast((other) => other !== needless);
      end = attribute.end;
      if (isBeforeSlash && attribute.quote === "") end += " ".length;
      else if (attribute.quote !== undefined) this.#shortenValue(tag, attribute, isBeforeSlash);
    }
    this.#draft.erase(end, tag.end - (keepsSlash ? "/>" : ">").length);
  }

  /** False for `a="1"b="2"` and `a="" =b`, whose attributes would run together if they lost their quotes. */
  #isRegular(attributes: readonly Attribute[]): boolean {
    let end = -1;
    for (const attribute of attributes) {
      if (attribute.start === end || this.#source.charCodeAt(attribute.start) === EQUALS) return false;
      end = attribute.end;
    }
    return true;
  }

  #defaultType(tag: StartTag): Attribute | undefined {
    const type = tag.name === "script" || tag.name === "style" ? findAttribute(tag, "type") : undefined;
    if (type === undefined || tag.namespace !== "html" || this.#styles.testsCodeType) return undefined;
    // Either of these would take its place.
    if (tag.attributes.some((other) => other !== type && /^(?:type|language)$/.test(other.name))) return undefined;
    return this.#valueOf(type).toLowerCase() === DEFAULT_TYPES.get(tag.name) ? type : undefined;
  }

  #valueOf({ valueStart, valueEnd }: Attribute): string {
    return this.#source.slice(valueStart, valueEnd);
  }

  #repeatsBooleanName(tag: StartTag, attribute: Attribute): boolean {
    const { name, valueStart, valueEnd } = attribute;
    if (valueEnd - valueStart !== name.length || !BOOLEANS.has(name) || tag.namespace !== "html") return false;
    if (!(BOOLEANS.get(name)?.has(tag.name) ?? !tag.name.includes("-"))) return false;
    return this.#valueOf(attribute).toLowerCase() === name && !this.#styles.testsValueOf(name);
  }

  #shortenValue(tag: StartTag, attribute: Attribute, isBeforeSlash: boolean): void {
    const { name, quote, valueStart, valueEnd, end } = attribute;
    // Link-preview crawlers read `meta` with patterns, and cache-bust writes the other two with quotes.
    if (tag.name === "meta" || name === "integrity" || name === "crossorigin") return;
    const nameEnd = attribute.start + name.length;
    const isEmpty = valueStart === valueEnd;
    const keepsQuotes = this.#keepQuotes || isBeforeSlash || (isEmpty && name === "alt");
    if (isEmpty ? !keepsQuotes : this.#repeatsBooleanName(tag, attribute)) {
      this.#draft.erase(nameEnd, end);
    } else if (this.#references.find(valueStart) < valueEnd) {
      const value = this.#references.shortenValue(valueStart, valueEnd);
      const isBare = (!keepsQuotes || quote === "") && !needsQuotes(value, 0, value.length);
      this.#draft.shorten(nameEnd, end, `=${isBare ? value : quoted(value, quote || '"', !this.#keepQuotes)}`);
    } else {
      const margin = quote === "" || !(keepsQuotes || needsQuotes(this.#source, valueStart, valueEnd)) ? 0 : 1;
      this.#draft.set(nameEnd, EQUALS);
      this.#draft.erase(nameEnd + 1, valueStart - margin);
      this.#draft.erase(valueEnd + margin, end);
    }
  }
}
