import { type CssReferences, findCssReferences } from "@tools/core/css/references";
import { Token, type TokenType, tokenizeCss } from "@tools/core/css/tokens";
import type { Span } from "@tools/core/html/token-types";
import type { Collector } from "./collector.ts";
import { CSS_ESCAPES } from "./escapes.ts";
import type { Excerpt } from "./excerpt.ts";
import { addSelectors } from "./selectors.ts";

/** The value of a custom property. */
interface Declaration extends Span {
  property: string;
}

/** Records a stylesheet's attribute selectors and `var()`s, and returns its custom properties in order. */
function readRules(css: Excerpt, collector: Collector): Declaration[] {
  const { text } = css;
  const declarations: Declaration[] = [];
  const uses = new Map<string, [string, string]>();
  let open: Declaration | undefined;
  let bracket = 0;
  let previous = "";
  tokenizeCss(text, (type: TokenType, start, end) => {
    if (type === Token.Whitespace || type === Token.Comment) return;
    const token = type === Token.Ident || type === Token.Function ? text.slice(start, end) : "";
    if (type === Token.OpenSquare) bracket = start;
    else if (type === Token.CloseSquare) {
      addSelectors(css.slice(bracket, end).realText(), collector);
      bracket = end;
    } else if (type === Token.Colon && !open && previous.startsWith("--")) {
      open = { property: previous, start, end: text.length };
      declarations.push(open);
    } else if (open && (type === Token.Semicolon || type === Token.OpenCurly || type === Token.CloseCurly)) {
      open.end = start;
      open = undefined;
    } else if (previous.toLowerCase() === "var(") uses.set(`${token} ${open?.property}`, [token, open?.property ?? ""]);
    previous = token;
  });
  for (const use of uses.values()) collector.scan.propertyUses.push(use);
  return declarations;
}

function addPropertyUrl(property: string, url: Excerpt, collector: Collector): void {
  // It may lead outside the site from here, and still inside from where it is used.
  const reference = collector.pathOf(url.text) === undefined ? undefined : collector.add(url, "load");
  collector.scan.propertyUrls.push({ property, url: url.text, reference });
}

/** Returns the first fault, if there is one. */
export function scanStyle(css: Excerpt, collector: Collector): CssReferences["fault"] {
  const { references, fault } = findCssReferences(css.text);
  const declarations = /--|\[/.test(css.text) ? readRules(css, collector) : [];
  // Of several, as in a joined file, browsers take the last.
  const sourceMap = references.findLast(({ kind }) => kind === "source-map");
  let next = 0;
  for (const reference of references) {
    const written = css.slice(reference.start, reference.end);
    if (reference === sourceMap) collector.add(written.decode(), "source-map");
    if (reference.kind === "source-map") continue;
    while ((declarations[next]?.end ?? reference.start) < reference.start) next++;
    const declaration = declarations[next];
    const url = written.decode(CSS_ESCAPES);
    const isRelative = /^(?![a-z][\w+.-]*:)[^/#]/i.test(url.text);
    if (declaration && declaration.start < reference.start && isRelative)
      addPropertyUrl(declaration.property, url, collector);
    else collector.add(url, "load");
  }
  return fault;
}
