import { tryRead } from "@tools/core/read";
import { decodeText } from "@tools/core/text";
import { Cache, cached } from "../cache.ts";
import type { PageInfo } from "../page-info.ts";
import { fold } from "../styles/keys.ts";
import type { LinkedFile, Referrer, SiteFiles } from "./site-files.ts";

/** Whether a script might use a name: `.menu`, `#top`, `nav`, `[data-open`, or `*` for any name. */
export type Mentions = (name: string) => boolean;

const MENTIONS_NOTHING: Mentions = () => false;
/** For a script that cannot be seen. */
export const MENTIONS_EVERYTHING: Mentions = () => true;

const LOADS_MORE = /\bimport\s*[("'{*]|\bimport\s+[\w$]+\s*(?:,|from\b)|[}*]\s*from\s*["']/;
const COMMENT_LINE = /^\s*(?:\/\/|\/?\*(?:\s|\*|$)(?!.*\*\/\s*\S))/;

const wordsOf = (code: string): Set<string> => new Set(fold(code).match(/[\w-]+/g));

/** The lines that may be part of a string: those with a quote, and all that a template literal or a `\` may span. */
function linesWithStrings(lines: readonly string[]): string[] {
  const first = lines.findIndex((line) => line.includes("`"));
  const last = lines.findLastIndex((line) => line.includes("`"));
  return lines.filter((line, at) => (first <= at && at <= last) || /["']/.test(line) || lines[at - 1]?.endsWith("\\"));
}

/** Also if the script builds it from parts, as `"theme-" + name` may build `theme-dark`. */
function hasWord(words: ReadonlySet<string>, word: string): boolean {
  if (words.has(word)) return true;
  for (const { 0: joint, index } of word.matchAll(/(?<=[^_-])[_-]+(?=[^_-])/g)) {
    if (words.has(word.slice(0, index + joint.length)) || words.has(word.slice(index))) return true;
  }
  return false;
}

/** `strings` is the part of `code` that may hold strings. Only there can it name a class, an id or a tag. */
function mentionsIn(code: string, strings: string): Mentions {
  if (LOADS_MORE.test(code)) return MENTIONS_EVERYTHING;
  let inStrings: Set<string> | undefined;
  let inCode: Set<string> | undefined;
  return (name) => {
    if (name.startsWith("[")) {
      inCode ??= wordsOf(code);
      // `dataset.menuOpen` sets `data-menu-open`, and `ariaExpanded` sets `aria-expanded`.
      return inCode.has(name.slice(1)) || inCode.has(name.replace(/^\[(?:data-)?|-/g, ""));
    }
    inStrings ??= wordsOf(strings);
    const words = inStrings;
    return (name.match(/[\w-]+/g) ?? []).every((word) => hasWord(words, word));
  };
}

function mentionsInFile(path: string): Mentions {
  const bytes = tryRead(path);
  if (bytes === undefined) return MENTIONS_EVERYTHING;
  const lines = decodeText(bytes).split("\n");
  // Leaving these out tells a name from the comments and variables of a library that is not minified.
  const code = lines.filter((line) => !COMMENT_LINE.test(line));
  return mentionsIn(code.join("\n"), linesWithStrings(code).join("\n"));
}

/** The scripts of a run. Each is read once, and only when a page's rules make it worth while. */
export class Scripts {
  readonly #siteFiles: SiteFiles;
  readonly #files = new Map<string, Mentions>();
  readonly #pages = new Cache<Mentions>();

  constructor(siteFiles: SiteFiles) {
    this.#siteFiles = siteFiles;
  }

  /** What the scripts of a page mention. Pages with the same scripts get the same function. */
  of({ hasScripts, scriptUrls, inlineCode }: PageInfo, referrer: Referrer | undefined): Mentions {
    if (!hasScripts) return MENTIONS_NOTHING;
    if (referrer === undefined && scriptUrls.length > 0) return MENTIONS_EVERYTHING;
    const links = referrer ? this.#siteFiles.locate(scriptUrls, referrer) : [];
    if (links.some(isUnseen)) return MENTIONS_EVERYTHING;
    const paths = links.flatMap(({ path }) => path ?? []);
    return this.#pages.get(`${paths.join("\0")}\0\0${inlineCode.join("\n")}`, (key) => this.#combine(paths, key));
  }

  #combine(paths: readonly string[], key: string): Mentions {
    const inline = key.slice(key.indexOf("\0\0"));
    const own = mentionsIn(inline, inline);
    return cached((name) => own(name) || paths.some((path) => this.#read(path)(name)));
  }

  #read(path: string): Mentions {
    const mentions = this.#files.get(path) ?? cached(mentionsInFile(path));
    this.#files.set(path, mentions);
    return mentions;
  }
}

/** A script that is simply not there cannot run. One that may be served from elsewhere can. */
function isUnseen({ status, path }: LinkedFile): boolean {
  return status === "remote" || (status === "missing" && path !== undefined);
}
