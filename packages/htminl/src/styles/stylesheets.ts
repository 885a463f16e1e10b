import { statSync } from "node:fs";
import { join, parse, resolve } from "node:path";
import { findCssReferences } from "@tools/core/css/references";
import { unescapeCss } from "@tools/core/css/tokens";
import { isExpected } from "@tools/core/diagnostics";
import { encodingOfLabel, viewBytes } from "@tools/core/html/view";
import { withSlashes } from "@tools/core/paths";
import { readWhole } from "@tools/core/read";
import { SiteUrls } from "@tools/core/site-url";
import { Rules } from "./rules.ts";

/** Where a page is served from. */
export interface Place {
  /** The folder where `/…` URLs start. */
  root: string;
  /** Its path, and those of the links that lead to it. */
  paths: readonly string[];
}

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

/**
 * Files get URLs below this made-up folder, which stands for the whole disk. A relative URL stays below it, and so is
 * found even if it climbs out of the folder given. A URL that starts with `/` leaves it, and so starts at the root.
 */
const DISK = "<disk>/";
const urls = new SiteUrls();

function baseOf(file: string, baseHref?: string): string {
  const absolute = resolve(file);
  return urls.baseOf(DISK + withSlashes(absolute.slice(parse(absolute).root.length)), baseHref);
}

function locate(url: string, base: string, root: string): string | undefined {
  const destination = urls.resolve(url, base);
  if (destination.kind !== "local") return undefined;
  const { path } = destination;
  return path.startsWith(DISK) ? join(parse(resolve(root)).root, path.slice(DISK.length)) : resolve(root, path);
}

function importsOf(css: string): string[] {
  const imports = findCssReferences(css).references.filter(({ kind }) => kind === "import");
  return imports.map(({ start, end }) => unescapeCss(css.slice(start, end)));
}

function readStylesheet(file: string, pageEncoding: string): Stylesheet | undefined {
  try {
    // Reading a pipe would wait for ever.
    if (!statSync(file).isFile()) return undefined;
    const bytes = readWhole(file);
    const label = /^@charset "([^"]*)";/.exec(bytes.toString("latin1", 0, 1024))?.[1];
    const { text } = viewBytes(bytes, encodingOfLabel(label ?? pageEncoding));
    return { rules: new Rules().read(text), imports: importsOf(text) };
  } catch (error) {
    if (isExpected(error)) return undefined;
    throw error;
  }
}

/** The stylesheets of a run, each read once. */
export class Stylesheets {
  readonly #read = new Map<string, Stylesheet | undefined>();

  /** The rules of a page, through all imports. `complete` is false if a stylesheet is remote, missing or unreadable. */
  rulesFor(sources: StyleSources, place: Place | undefined, encoding: string): { rules: Rules[]; complete: boolean } {
    const own = new Rules();
    for (const css of sources.inline) own.read(css);
    const links = [...sources.links, ...sources.inline.flatMap(importsOf)];
    if (place === undefined || links.length === 0) return { rules: [own], complete: links.length === 0 };

    const files = new Set<string | undefined>();
    const follow = (found: readonly string[], base: string): void => {
      for (const url of found) files.add(locate(url, base, place.root));
    };
    for (const path of place.paths) follow(links, baseOf(path, sources.baseHref));
    const rules = [own];
    for (const file of files) {
      const stylesheet = file === undefined ? undefined : this.#get(file, encoding);
      if (file === undefined || stylesheet === undefined) continue;
      rules.push(stylesheet.rules);
      if (stylesheet.imports.length > 0) follow(stylesheet.imports, baseOf(file));
    }
    return { rules, complete: rules.length === files.size + 1 };
  }

  #get(file: string, encoding: string): Stylesheet | undefined {
    const key = `${encoding} ${file}`;
    if (!this.#read.has(key)) this.#read.set(key, readStylesheet(file, encoding));
    return this.#read.get(key);
  }
}
