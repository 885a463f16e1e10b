import type { CspHash } from "@tools/core/html/csp";
import type { SiteUrls } from "@tools/core/site-url";
import { PERCENT_ESCAPES } from "./escapes.ts";
import type { Escapes, Excerpt } from "./excerpt.ts";
import { kindOf } from "./kinds.ts";
import type { NameSearch } from "./name-search.ts";
import type { IndirectUse, Reference, Role, Scan } from "./scan-result.ts";

/** The URL standard passes over these wherever they are. */
const LINE_BREAKS: Escapes = [/[\t\n\r]+/g, () => ""];
/** A path that a template engine has yet to fill in. */
const TEMPLATE_SYNTAX = /^[^?#]*(?:\{[{%]|\$\{|<[%?])/;
const HAS_HOST = /^\s*(?:https?:)?\/\//i;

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

/** What the scan of one file needs to know about the whole site. */
export interface SiteContext {
  urls: SiteUrls;
  /** Knows the names of the site's assets. */
  names: NameSearch;
  /** The hashes in `_headers` and `.htaccess` files, whose policies we cannot update. */
  headerHashes: readonly CspHash[];
}

/** Resolves the URLs found in one file, and gathers its scan. */
export class Collector {
  readonly scan: Scan;
  readonly site: SiteContext;
  readonly #path: string;
  readonly #uses = new Set<string>();
  readonly #words = new Set<string>();

  constructor(scan: Scan, site: SiteContext, path: string) {
    this.scan = scan;
    this.site = site;
    this.#path = path;
    scan.base = site.urls.baseOf(path);
  }

  /** Applies a `<base href>` to the URLs that follow. Browsers have begun to fetch those before it. */
  rebase(href: string): void {
    this.scan.base = this.site.urls.baseOf(this.#path, href);
    this.scan.usesRoot = true;
  }

  /** The path in the site that a URL leads to, if it is local. */
  pathOf(url: string): string | undefined {
    const destination = this.site.urls.resolve(url, this.scan.base);
    return destination.kind === "local" ? destination.path : undefined;
  }

  /** Records a URL, given as real text. Returns nothing if it does not name a file in the site's folder. */
  add(url: Excerpt, role: Role): Reference | undefined {
    const { scan } = this;
    const destination = this.site.urls.resolve(url.text, scan.base);
    if (role === "link" && (destination.kind !== "local" || kindOf(destination.path) === "page")) return undefined;
    const absolute = HAS_HOST.test(url.text);
    if (destination.kind === "remote" && !absolute) return undefined;
    const name = fileNameIn(url);
    if (!name || TEMPLATE_SYNTAX.test(url.text)) return undefined;
    if (destination.kind !== "local") {
      const place = { url: url.text, at: url.offset(0) };
      if (role !== "load" && role !== "hint") return undefined;
      if (destination.kind === "outside") scan.outsideUrls.push(place);
      else if (this.site.names.has(name.text)) scan.remoteUrls.push(place);
      return undefined;
    }
    const target = destination.path;
    // A name that we cannot find in the URL cannot be changed there.
    const isSpelledOut = name.text === target.slice(target.lastIndexOf("/") + 1);
    const reference: Reference = { role: isSpelledOut ? role : "address", target, start: name.offset(0) };
    const { length } = name.text;
    if (name.offset(length) - reference.start !== length)
      reference.edges = Array.from({ length: length + 1 }, (_, index) => name.offset(index));
    if (absolute) reference.absolute = true;
    if (absolute || url.text.startsWith("/")) scan.usesRoot = true;
    scan.references.push(reference);
    return reference;
  }

  /** Records what a script probably takes as a URL. If it is none of the site's, the names in it still count. */
  addOptional(url: Excerpt, role: Role): Reference | undefined {
    const reference = this.pathOf(url.text) === undefined ? undefined : this.add(url, role);
    if (reference) reference.optional = true;
    if (!reference || !this.site.names.has(reference.target.replace(/.*\//s, ""))) this.addNamesIn(url.text);
    return reference;
  }

  /** Records the URL of a module. */
  addImport(url: Excerpt, role: Role = "load"): Reference | undefined {
    const reference = this.add(url, role);
    if (reference) reference.importSuffix = /[?#].*/.exec(url.text)?.[0] ?? "";
    return reference;
  }

  /** Records an import whose specifier is computed, given how that begins if this is known. */
  addComputedImport(beginning: string | undefined): void {
    const start = beginning === undefined ? "" : this.pathOf(beginning);
    if (start === undefined) return;
    // A start such as "./", which fits the importer too, says no more than import(url) does.
    this.addUse({ kind: this.#path.startsWith(start) ? "loader" : "import", start });
  }

  addUse(use: IndirectUse): void {
    const key = Object.values(use).join("\0");
    if (!this.#uses.has(key)) this.scan.indirectUses.push(use);
    this.#uses.add(key);
  }

  /** Records the assets that real text names, where the names cannot be rewritten. */
  addNamesIn(text: string): void {
    for (const path of this.site.names.pathsIn(text)) this.addUse({ kind: "name", path });
  }

  /** Records a word by which a script may look for an element. */
  addWord(word: string): void {
    if (!this.#words.has(word)) this.scan.words.push(word);
    this.#words.add(word);
  }

  fault(at: number, cause: string): void {
    this.scan.fault ??= { at, cause };
  }
}
