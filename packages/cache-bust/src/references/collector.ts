import type { SiteUrls } from "@tools/core/site-url";
import { PERCENT_ESCAPES } from "./escapes.ts";
import type { Escapes, Excerpt } from "./excerpt.ts";
import { kindOf, type Reference, type Role, type Scan } from "./scan-result.ts";

/** The URL standard passes over these wherever they are. */
const LINE_BREAKS: Escapes = [/[\t\n\r]+/g, () => ""];
/** A path that a template engine has yet to fill in. */
const TEMPLATE_SYNTAX = /^[^?#]*(?:\{[{%]|\$\{|<[%?])/;

/** The last part of a URL's path, decoded. Nothing if the URL has no path, as with `#icon`. */
function fileNameIn(url: Excerpt): Excerpt | undefined {
  const { text } = url;
  let end = text.search(/[?#]/);
  if (end === -1) for (end = text.length; end > 0 && text.charAt(end - 1) <= " "; ) end--;
  let start = Math.max(text.lastIndexOf("/", end), text.lastIndexOf("\\", end)) + 1;
  const hasFolder = start > 0;
  if (!hasFolder) while (start < end && text.charAt(start) <= " ") start++;
  return hasFolder || start < end ? url.slice(start, end).decode(LINE_BREAKS, PERCENT_ESCAPES) : undefined;
}

/** Resolves the URLs found in one file, and gathers its scan. */
export class Collector {
  readonly scan: Scan;
  readonly #urls: SiteUrls;
  readonly #path: string;
  #base: string;

  constructor(scan: Scan, urls: SiteUrls, path: string) {
    this.scan = scan;
    this.#urls = urls;
    this.#path = path;
    this.#base = urls.baseOf(path);
  }

  /** Applies a `<base href>` to the URLs that follow. Browsers have begun to fetch those before it. */
  rebase(href: string): void {
    this.#base = this.#urls.baseOf(this.#path, href);
  }

  /** The path in the site that a URL leads to, if it is local. */
  pathOf(url: string): string | undefined {
    const destination = this.#urls.resolve(url, this.#base);
    return destination.kind === "local" ? destination.path : undefined;
  }

  /** Records a URL, given as real text, unless it is remote or names no file. */
  add(url: Excerpt, role: Role): Reference | undefined {
    const destination = this.#urls.resolve(url.text, this.#base);
    if (destination.kind === "remote") return undefined;
    if (role === "link" && destination.kind === "local" && kindOf(destination.path) === "page") return undefined;
    const name = fileNameIn(url);
    if (!name || TEMPLATE_SYNTAX.test(url.text)) return undefined;
    if (destination.kind !== "local") {
      if (role === "load") this.scan.strays.push({ url: url.text, at: url.offset(0) });
      return undefined;
    }
    const target = destination.path;
    // A name that we cannot find in the URL cannot be changed there.
    const isSpelledOut = name.text === target.slice(target.lastIndexOf("/") + 1);
    const reference: Reference = { role: isSpelledOut ? role : "pin", target, start: name.offset(0) };
    const { length } = name.text;
    if (name.offset(length) - reference.start !== length)
      reference.edges = Array.from({ length: length + 1 }, (_, index) => name.offset(index));
    this.scan.references.push(reference);
    return reference;
  }

  /** Records an import whose specifier is computed, given how that begins if this is known. */
  addComputedImport(beginning: string | undefined): void {
    const start = beginning === undefined ? "" : this.pathOf(beginning);
    if (start === undefined) return;
    // A start that fits the importer too, as "./" does, singles nothing out. A whole name keeps its original anyway.
    const isLoose = this.#path.startsWith(start) || kindOf(start) === "script";
    this.scan[isLoose ? "looseImports" : "computedImports"].push(start);
  }

  fault(at: number, cause: string): void {
    this.scan.fault ??= { at, cause };
  }
}
