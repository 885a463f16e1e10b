import { attributeValue } from "@tools/core/html/attributes";
import type { StartTag } from "@tools/core/html/tokens";
import type { View } from "@tools/core/html/view";
import { decodeText } from "@tools/core/text";
import { Locator, type Place, readLinked } from "../site-files.ts";
import { keyName } from "./selectors.ts";

/** The scripts of a page. */
export class PageScripts {
  readonly links = new Set<string>();
  /** The text of script elements, and the values of attributes that may hold code. */
  readonly inline = new Set<string>();

  addElement({ text, decode }: View, tag: StartTag, code: string): void {
    const src = attributeValue(text, tag, "src", decode);
    if (src) this.links.add(src);
    else this.inline.add(code);
  }
}

/** The names that a script might use for a class or an id. "any" if it loads more code, or cannot be seen. */
type Mentions = ReadonlySet<string> | "any";

const LOADS_MORE = /\bimport\s*[("'{*]|\bimport\s+[\w$]+\s*(?:,|from\b)|[}*]\s*from\s*["']/;

function wordsOf(code: string): Mentions {
  return LOADS_MORE.test(code) ? "any" : new Set(keyName(code).match(/[\w-]+/g));
}

/** A name can only be in a string, which tells it from the variables and comments of a library that is not minified. */
function mentionsInFile(file: string): Mentions {
  const bytes = readLinked(file);
  // What is not there cannot run.
  if (bytes === undefined) return new Set();
  const lines = decodeText(bytes).split("\n");
  return wordsOf(lines.filter((line) => /["'`]/.test(line)).join("\n"));
}

/** The scripts of a run, each read once, and only for a page whose rules make it worth while. */
export class Scripts {
  readonly #locator = new Locator();
  readonly #read = new Map<string, Mentions>();

  /** Tells whether a script of the page might know a class or id, given as `.menu` or `#top`. */
  mentionsIn(sources: PageScripts, place: Place | undefined, baseHref?: string): (key: string) => boolean {
    if (place === undefined && sources.links.size > 0) return () => true;
    const files = place ? this.#locator.locate([...sources.links], place, baseHref) : [];
    const all = [wordsOf([...sources.inline].join("\n")), ...files.map((file) => this.#get(file))];
    return (key) => {
      const words = key.match(/[\w-]+/g) ?? [];
      return all.some((mentions) => mentions === "any" || words.every((word) => mentions.has(word)));
    };
  }

  #get(file: string | undefined): Mentions {
    if (file === undefined) return "any";
    const mentions = this.#read.get(file) ?? mentionsInFile(file);
    this.#read.set(file, mentions);
    return mentions;
  }
}
