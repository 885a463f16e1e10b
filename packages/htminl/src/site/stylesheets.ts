import { findCssReferences } from "@tools/core/css/references";
import { unescapeCss } from "@tools/core/css/tokens";
import { viewStylesheet } from "@tools/core/css/view";
import type { Diagnostic } from "@tools/core/diagnostics";
import { tryRead } from "@tools/core/read";
import { Cache } from "../cache.ts";
import type { PageInfo } from "../page-info.ts";
import { parseStylesheet, type Stylesheet } from "../styles/stylesheet.ts";
import { type LinkedFile, type Referrer, type SiteFiles, shownPath } from "./site-files.ts";

export interface PageStylesheets {
  stylesheets: Stylesheet[];
  /** Those that are remote, missing or unreadable. */
  unread: LinkedFile[];
}

interface Parsed {
  stylesheet: Stylesheet;
  imports: string[];
}

/** Services whose stylesheets hold only fonts. */
const FONT_SERVICE =
  /^(?:https?:)?\/\/(?:fonts\.(?:googleapis\.com|bunny\.net|cdnfonts\.com)\/(?:css|icon)|api\.fontshare\.com\/|use\.typekit\.net\/\w+\.css)/i;
/** All else that they hold: Google's icon fonts come with a class each. */
const FONT_SERVICE_CSS = "[class*=material-icons], [class*=material-symbols] { display: inline-block }";
const REMOTE = /^\s*(?:[a-z][a-z\d+.-]*:|\/\/)/i;

function parseWithImports(css: string, origin: string, decode = (slice: string): string => slice): Parsed {
  const imports = /@[i\\]/i.test(css) ? findCssReferences(css).references.filter(({ kind }) => kind === "import") : [];
  return {
    stylesheet: parseStylesheet(css, origin),
    imports: imports.map(({ start, end }) => unescapeCss(decode(css.slice(start, end)))),
  };
}

/** The stylesheets of a run, each read once. */
export class Stylesheets {
  readonly #siteFiles: SiteFiles;
  readonly #files = new Map<string, Parsed | undefined>();
  readonly #inline = new Cache<Parsed>();

  constructor(siteFiles: SiteFiles) {
    this.#siteFiles = siteFiles;
  }

  /** The stylesheets of a page, through all imports. Without a `referrer`, no file can be read. */
  of(info: PageInfo, referrer: Referrer | undefined, encoding: string): PageStylesheets {
    const inline = [...new Set(info.inlineStyles)].map((css) => this.#parseInline(css, "a style element"));
    const stylesheets = new Set(inline.map(({ stylesheet }) => stylesheet));
    const unread: LinkedFile[] = [];
    const urls = [...info.stylesheetUrls, ...inline.flatMap(({ imports }) => imports)];
    const links = referrer ? this.#siteFiles.locate(urls, referrer) : urls.map(withoutFile);
    for (const link of links) {
      if (FONT_SERVICE.test(link.url)) {
        stylesheets.add(this.#parseInline(FONT_SERVICE_CSS, "a font service").stylesheet);
        continue;
      }
      // The rules of a file that the link only might mean can do no harm, and may save preformatted text.
      const parsed = link.path === undefined ? undefined : this.#read(link.path, encoding);
      if (link.status !== "found" || parsed === undefined) unread.push(link);
      if (!referrer || link.path === undefined || parsed === undefined || stylesheets.has(parsed.stylesheet)) continue;
      stylesheets.add(parsed.stylesheet);
      if (parsed.imports.length === 0) continue;
      links.push(...this.#siteFiles.locate(parsed.imports, { ...referrer, paths: [link.path], baseHref: undefined }));
    }
    return { stylesheets: [...stylesheets], unread };
  }

  #parseInline(css: string, origin: string): Parsed {
    return this.#inline.get(css, (copy) => parseWithImports(copy, origin));
  }

  #read(path: string, pageEncoding: string): Parsed | undefined {
    const key = `${pageEncoding} ${path}`;
    if (!this.#files.has(key)) {
      const bytes = tryRead(path);
      const view = bytes && viewStylesheet(bytes, pageEncoding);
      this.#files.set(key, view && parseWithImports(view.text, shownPath(path), view.decode));
    }
    return this.#files.get(key);
  }
}

function withoutFile(url: string): LinkedFile {
  return { url, status: REMOTE.test(url) ? "remote" : "missing", path: undefined };
}

/** A warning, unless nothing could be done about it: the stylesheet is on another site, or a template fills in its URL. */
export function unreadWarning({ url, status, path, flag }: LinkedFile, hasRoot: boolean): Diagnostic[] {
  if ((status === "remote" && path === undefined) || /\{[{%]|<[%?]/.test(url)) return [];
  // Pages at different depths spell one URL differently, and are to give one warning.
  const shown = url.replace(/^(?:\.\.?\/)+|[?#].*/gs, "");
  const cause = `the stylesheet ${shown} was not read, so less is saved, and text that it makes preformatted may lose its spacing`;
  if (flag !== undefined) return [{ cause, remedy: `If it is ${shownPath(path ?? "")}, add ${flag}.` }];
  if (!hasRoot) return [{ cause, remedy: "Give the site's folder with --root." }];
  if (status === "found") return [{ cause, remedy: "Check that the file can be read." }];
  return [{ cause, remedy: "Add the file, or say where the site is served with --root, --base or --site-url." }];
}
