import { findCssReferences } from "@tools/core/css/references";
import { unescapeCss } from "@tools/core/css/tokens";
import { viewStylesheet } from "@tools/core/css/view";
import { Locator, type Place, readLinked } from "../site-files.ts";
import { Rules } from "./rules.ts";

/** What a page says about its stylesheets. */
export interface StyleSources {
  links: string[];
  inline: string[];
  baseHref: string | undefined;
}

interface Stylesheet {
  rules: Rules;
  imports: string[];
}

function importsOf(css: string, decode = (slice: string): string => slice): string[] {
  const imports = findCssReferences(css).references.filter(({ kind }) => kind === "import");
  return imports.map(({ start, end }) => unescapeCss(decode(css.slice(start, end))));
}

function readStylesheet(file: string, pageEncoding: string): Stylesheet | undefined {
  const bytes = readLinked(file);
  if (bytes === undefined) return undefined;
  const { text, decode } = viewStylesheet(bytes, pageEncoding);
  return { rules: new Rules().read(text), imports: importsOf(text, decode) };
}

/** The stylesheets of a run, each read once. */
export class Stylesheets {
  readonly #locator = new Locator();
  readonly #read = new Map<string, Stylesheet | undefined>();

  /** The rules of a page, through all imports. `complete` is false if a stylesheet is remote, missing or unreadable. */
  rulesFor(sources: StyleSources, place: Place | undefined, encoding: string): { rules: Rules[]; complete: boolean } {
    const own = new Rules();
    for (const css of sources.inline) own.read(css);
    const links = [...sources.links, ...sources.inline.flatMap((css) => importsOf(css))];
    if (place === undefined || links.length === 0) return { rules: [own], complete: links.length === 0 };

    const files = new Set(this.#locator.locate(links, place, sources.baseHref));
    const rules = [own];
    for (const file of files) {
      const stylesheet = file === undefined ? undefined : this.#get(file, encoding);
      if (file === undefined || stylesheet === undefined) continue;
      rules.push(stylesheet.rules);
      for (const imported of this.#locator.locate(stylesheet.imports, { ...place, paths: [file] })) files.add(imported);
    }
    return { rules, complete: rules.length === files.size + 1 };
  }

  #get(file: string, encoding: string): Stylesheet | undefined {
    const key = `${encoding} ${file}`;
    if (!this.#read.has(key)) this.#read.set(key, readStylesheet(file, encoding));
    return this.#read.get(key);
  }
}
