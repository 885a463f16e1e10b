// Nearly all of a page is prose in a few plain elements. A regular expression passes over that several times faster
// than the tokenizer. It lists only what surely holds no reference: whatever it does not know is left to the tokenizer.

const SPACE = String.raw`[ \t\n\r]`;

const ELEMENT =
  "span|a|p|li|code|div|em|t[drh]|d[dtl]|[uo]l|pre|strong|h[1-6]|[bh]r|[bius]|section|table|tbody|thead|su[bp]|small|" +
  "blockquote|article|aside|nav|header|footer|main|time|kbd|abbr|acronym|cite|var|tt|col|colgroup|figure|figcaption|" +
  "form|input|label|button|select|option|details|summary|html|head|body";

const ATTRIBUTE =
  "class|id|title|name|lang|dir|role|rel|target|type|value|for|v?align|width|height|(?:col|row)span|border|summary|" +
  String.raw`action|method|placeholder|accesskey|tabindex|datetime|itemprop|xmlns|(?:aria|data)-[\w-]+`;

/** A value in any quoting. `body` is given the characters that would end the value. */
function quoted(body: (ends: string) => string): string {
  return `(?:"${body('"')}"|'${body("'")}'|(?=[^"'\\s>])${body(String.raw`\s>`)})`;
}

/** Takes the alternatives for one attribute. */
function startTag(element: string, attribute: string): string {
  return `<(?:${element})(?:${SPACE}+(?:${attribute})){0,16}${SPACE}*/?>`;
}

const ANY = quoted((ends) => `[^${ends}]*`);
const STYLE_WITHOUT_URL = quoted((ends) => `[^${ends}(&]*`);
/** A URL with no path, or one that names a page, a folder or anything else without an extension. */
const PAGE_URL = quoted(
  (ends) => String.raw`[^${ends}?#&]{0,255}(?<=\.html|\.htm|[/=][^./]{0,80})(?:[?#][^${ends}]*)?`,
);
const NAVIGATION = quoted(() => "(?:next|prev|up|index|canonical|author|copyright|license|search|me)");
const NOT_AN_IMAGE = quoted(() => "(?:viewport|description|generator|author|keywords|robots|theme-color)");

const TOKENS = [
  "[^<]+",
  `</(?:${ELEMENT}|script|style|title)>`,
  startTag(ELEMENT, `(?:${ATTRIBUTE})=${ANY}|href=${PAGE_URL}|style=${STYLE_WITHOUT_URL}`),
  startTag("link", `rel=${NAVIGATION}|title=${ANY}|href=${PAGE_URL}`),
  startTag("meta", `name=${NOT_AN_IMAGE}|content=${ANY}`),
];

/** The bounds keep the engine's backtracking stack small. */
const INERT = new RegExp(`(?:${TOKENS.join("|")}){1,256}`, "y");

/** Where the text and tags that start at `from` may first hold a reference. Not for SVG or MathML. */
export function skipInertMarkup(html: string, from: number): number {
  let at = from;
  for (INERT.lastIndex = at; INERT.test(html); ) at = INERT.lastIndex;
  return at;
}
