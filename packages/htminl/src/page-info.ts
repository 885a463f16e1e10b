import { unescapeAttribute } from "@tools/core/html/attributes";
import { metaCspHashes } from "@tools/core/html/csp";
import {
  CDATA,
  COMMENT,
  DOCTYPE,
  IGNORED,
  RAW_TEXT,
  START_TAG,
  TEXT,
  type TokenTable,
} from "@tools/core/html/token-table";
import type { Span } from "@tools/core/html/token-types";
import type { View } from "@tools/core/html/view";
import { names } from "./names.ts";
import { findTemplateSyntax } from "./templates.ts";

/** What a page says about itself, and which stylesheets and scripts it uses. */
export interface PageInfo {
  /** It starts with neither a doctype nor an `html`, `head` or `body` tag. */
  isFragment: boolean;
  /** Its doctype is one that is known not to ask for quirks mode. */
  followsStandards: boolean;
  hasCspHashes: boolean;
  templateSyntax: Span[];
  baseHref: string | undefined;
  canonicalUrl: string | undefined;
  stylesheetUrls: string[];
  inlineStyles: string[];
  /** A script makes its stylesheet from the class names, as Tailwind's CDN does. */
  generatesStyles: boolean;
  /** It has a script that a browser runs, or an event handler. */
  hasScripts: boolean;
  scriptUrls: string[];
  /** The text of script elements, data blocks too, and the values of attributes that may hold code. */
  inlineCode: string[];
  /** Tokens. */
  comments: number[];
  scripts: number[];
}

const OF_INTEREST = names("base link meta script style");
const STANDARD_DOCTYPE =
  /^<!doctype\s+html\s*(?:system\s+"about:legacy-compat"\s*|public\s+"-\/\/W3C\/\/DTD (?:XHTML 1\.[01][ \w]*\/\/EN"(?:\s+"[^"]*")?|HTML 4\.01[ \w]*\/\/EN"\s+"[^"]+")\s*)?>$/i;
const STYLE_GENERATOR = /tailwind|unocss|twind/i;
/** Any other type counts as code, since a loader or a consent banner may run it later. */
const DATA_TYPE = /json|importmap|speculationrules/i;
/** Event handlers, and the attributes through which libraries take code or class names. */
const HOLDS_CODE = /^(?:on|[@:_[(]|(?:data|x|v|hx|ng)-)/;

const isOfInterest = (name: string): boolean => OF_INTEREST.has(name);
const mayHoldCode = (name: string): boolean => HOLDS_CODE.test(name);

function readStart(tokens: TokenTable, info: PageInfo): void {
  for (let token = 0; token < tokens.count; token++) {
    const kind = tokens.kind[token];
    if (kind === COMMENT || kind === IGNORED || (kind === TEXT && !/[^ \t\n\f\r]/.test(tokens.textOf(token)))) continue;
    info.isFragment = kind !== DOCTYPE && !(kind === START_TAG && /^(?:html|head|body)$/.test(tokens.nameOf(token)));
    info.followsStandards = kind === DOCTYPE && STANDARD_DOCTYPE.test(tokens.textOf(token));
    return;
  }
}

/** The text of a `style` or `script`. In SVG it is ordinary markup, and may come in several tokens. */
function contentsOf(tokens: TokenTable, tag: number): string {
  let contents = "";
  for (let token = tag + 1; token < tokens.count; token++) {
    const kind = tokens.kind[token];
    if (kind === RAW_TEXT) return tokens.textOf(token);
    if (kind === TEXT) contents += unescapeAttribute(tokens.textOf(token));
    else if (kind === CDATA) contents += tokens.textOf(token).slice("<![CDATA[".length, -"]]>".length);
    else if (kind !== COMMENT) break;
  }
  return contents;
}

function readTag(tokens: TokenTable, tag: number, { decode }: View, info: PageInfo): void {
  const attribute = (name: string): string | undefined => tokens.attributeValue(tag, name, decode);
  const name = tokens.nameOf(tag);
  if (name === "link") {
    const rel = attribute("rel") ?? "";
    // A preloaded style becomes a stylesheet through its `onload`.
    const href = /\bstyle(?:sheet)?\b/i.test(`${rel} ${attribute("as")}`) ? attribute("href") : undefined;
    if (href) info.stylesheetUrls.push(href);
    if (rel === "canonical") info.canonicalUrl ??= attribute("href");
  } else if (name === "script") {
    const src = attribute("src") ?? attribute("href") ?? attribute("xlink:href");
    if (src) info.scriptUrls.push(src);
    else info.inlineCode.push(contentsOf(tokens, tag));
    info.scripts.push(tag);
    info.hasScripts ||= !DATA_TYPE.test(attribute("type") ?? "");
    info.generatesStyles ||= STYLE_GENERATOR.test(tokens.textOf(tag));
  } else if (name === "style") info.inlineStyles.push(decode(contentsOf(tokens, tag)));
  else if (name === "base") info.baseHref ??= attribute("href");
  else if (attribute("http-equiv")) info.hasCspHashes ||= metaCspHashes(tokens.text, tokens.startTag(tag)).length > 0;
}

/** The comments, and the start tags that `readTag` reads. */
function tokensOfInterest(tokens: TokenTable): number[] {
  const { count, kind, name } = tokens;
  const isWanted = tokens.mapNames(isOfInterest);
  const found: number[] = [];
  for (let token = 0; token < count; token++) {
    if (kind[token] === START_TAG ? isWanted[name[token] as number] : kind[token] === COMMENT) found.push(token);
  }
  return found;
}

function readCodeAttributes(tokens: TokenTable, info: PageInfo): void {
  const { attributeCount, attributeName, names } = tokens;
  const holdsCode = tokens.mapNames(mayHoldCode);
  if (!holdsCode.includes(true)) return;
  const values = new Set<string>();
  for (let attribute = 0; attribute < attributeCount; attribute++) {
    const name = attributeName[attribute] as number;
    if (!holdsCode[name]) continue;
    values.add(tokens.writtenValue(attribute));
    info.hasScripts ||= (names[name] as string).startsWith("on");
  }
  for (const value of values) info.inlineCode.push(unescapeAttribute(value));
}

export function readPageInfo(tokens: TokenTable, view: View): PageInfo {
  const info: PageInfo = {
    isFragment: true,
    followsStandards: false,
    hasCspHashes: false,
    templateSyntax: findTemplateSyntax(tokens),
    baseHref: undefined,
    canonicalUrl: undefined,
    stylesheetUrls: [],
    inlineStyles: [],
    generatesStyles: false,
    hasScripts: false,
    scriptUrls: [],
    inlineCode: [],
    comments: [],
    scripts: [],
  };
  readStart(tokens, info);
  for (const token of tokensOfInterest(tokens)) {
    if (tokens.kind[token] === COMMENT) info.comments.push(token);
    else readTag(tokens, token, view, info);
  }
  readCodeAttributes(tokens, info);
  return info;
}
