// What a script does with file names and elements, apart from the URLs that we rewrite. The patterns here match the
// code of an outline, where a string is its number in double quotes and a regular expression its number in single ones.
import type { Collector } from "./collector.ts";
import type { Excerpt } from "./excerpt.ts";
import { addBuiltNames, addNameTests, addReplacements } from "./script-names.ts";
import type { Outline, Script } from "./script-outline.ts";
import { addSelectors } from "./selectors.ts";

/** No id, class or selector is longer. */
const LONGEST_SELECTOR = 200;
/** Any literal but the key of an object. A search index has thousands of those. */
const VALUE = /"(\d+)"(?:(?!\s*:)|(?<![{,]\s{0,80}"\d+"))/g;
const IN_SELECTOR = /(?:[#.]|\[(?:id|class)\W{1,4})([\w-]+)/g;
/** An element with an id is also a global variable: `theme.href = url`. */
const URL_PROPERTY = /\.(?:href|src|setAttribute)\b(?<=([\w$]{1,64})\.\w+)/g;

function addWords({ code, strings }: Script, collector: Collector): void {
  for (const [, number] of code.matchAll(VALUE)) {
    const text = strings[Number(number)] ?? "";
    if (text === "" || text.length > LONGEST_SELECTOR) continue;
    if (!text.includes(" ")) collector.addWord(text);
    if (/[#.[]/.test(text)) for (const [, word = ""] of text.matchAll(IN_SELECTOR)) collector.addWord(word);
  }
  for (const [, word = ""] of code.matchAll(URL_PROPERTY)) collector.addWord(word);
}

/** The calls that match `call`, which ends in a string, for which that string passes `test`. Gives their offsets. */
function callsWith({ code, strings }: Script, call: RegExp, test: RegExp): number[] {
  return [...code.matchAll(call)]
    .filter(([, number]) => test.test(strings[Number(number)] ?? ""))
    .map(({ index }) => index);
}

const CREATE_ELEMENT = /createElement\(\s*"(\d+)"/g;
const SET_SOURCE = /\.src\s*=\s*"(\d+)"\s*(\+?)/;
const COMPUTED_WORKER = /\b(?:importScripts|new\s+(?:Shared)?Worker)\s*\((?!\s*(?:"\d+"\s*[,)]|new\s+URL))/;
const WRITE = /document\.write(?:ln)?\(\s*"(\d+)"\s*\+/g;

/** Whether it may load a script of the site whose name it does not spell out. An analytics snippet does not. */
function loadsAnyScript(script: Script): boolean {
  const { code, strings } = script;
  const isComputed = (at: number): boolean => {
    const [, number, goesOn] = SET_SOURCE.exec(code.slice(at, at + 400)) ?? [];
    return number === undefined || (goesOn === "+" && !/^(?:https?:)?\/\//.test(strings[Number(number)] ?? ""));
  };
  return (
    callsWith(script, CREATE_ELEMENT, /^script$/i).some(isComputed) ||
    callsWith(script, WRITE, /<scr/i).length > 0 ||
    COMPUTED_WORKER.test(code)
  );
}

const FIND_ELEMENTS = /(?:querySelector(?:All)?|getElementsByTagName|\$|jQuery)\(\s*"(\d+)"/g;
const SET_ATTRIBUTE = /\.(?:setAttribute|attr|prop)\(\s*"(\d+)"\s*,/g;

/** A selector that may find a stylesheet's link: `link.theme` or `[href$="light.css"]`, but not `link[rel="next"]`. */
const FINDS_STYLESHEET =
  /^(?:head[ >]+)?link(?![\w#-])(?!.*\brel\W+(?!\W|stylesheet|alternate\W+style))|\[href[^\]]*\.css/i;
const SET_HREF = /\.href\s*=(?!=)(?<!location\.href\s*=)/;

function switchesStylesheets(script: Script): boolean {
  return (
    callsWith(script, FIND_ELEMENTS, FINDS_STYLESHEET).length > 0 &&
    (SET_HREF.test(script.code) || callsWith(script, SET_ATTRIBUTE, /^href$/).length > 0) &&
    // A loader sets the `href` of a link that it made.
    callsWith(script, CREATE_ELEMENT, /^link$/i).length === 0
  );
}

const READ_ATTRIBUTE_AND_CUT = /\.(?:getAttribute|attr)\(\s*"(\d+)"\s*\)\.(?:replace|slice|split|substr)/g;

function addTraits(script: Script, { scan: { traits } }: Collector): void {
  const { code } = script;
  if (/\bcurrentScript\b|\bimport\.meta\.url\b/.test(code)) traits.readsOwnUrl = true;
  if (/\.(?:src|currentSrc)\.(?:replace|slice|split|substr)/.test(code)) traits.derivesUrls = true;
  if (callsWith(script, READ_ATTRIBUTE_AND_CUT, /^src$/).length > 0) traits.derivesUrls = true;
  if (switchesStylesheets(script)) traits.switchesStylesheets = true;
}

/** Records what real text says about files: their names, and whether it holds integrity values for them. */
export function addDataUses(text: string, collector: Collector): void {
  collector.addNamesIn(text);
  if (/sha(?:256|384|512)-[\w+/\\]{40}/.test(text)) collector.scan.traits.holdsIntegrity = true;
}

/** `references` has the offset of each string that is rewritten, and so is no reason for a file to keep its name. */
export function addScriptUses(
  js: Excerpt,
  { code, literals }: Outline,
  collector: Collector,
  references?: ReadonlySet<number | undefined>,
): void {
  const strings = literals.map(({ start, end }) =>
    references?.has(start) ? "" : js.realText(js.text.slice(start, end)),
  );
  const script = { code, strings };
  const text = strings.join("\n");
  addDataUses(text, collector);
  addSelectors(text.replace(/\\(?=["'])/g, ""), collector);
  addBuiltNames(script, collector);
  addReplacements(script, collector);
  addNameTests(script, collector);
  addWords(script, collector);
  addTraits(script, collector);
  if (loadsAnyScript(script)) collector.addUse({ kind: "loader", start: "" });
}
