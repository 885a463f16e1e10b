import { statSync } from "node:fs";
import { join, relative } from "node:path";
import { realLocation, withSlashes } from "../../paths.ts";
import { decodePercent, type SiteAddress, SiteUrls } from "../../site-url.ts";
import type { Changes } from "../types.ts";

/** Browsers treat names under `.localhost` as secure, as they do a site on https. */
const DEFAULT_ORIGIN = "http://site.localhost";

export interface SiteOptions extends SiteAddress, Partial<Changes> {
  folder: string;
}

/** A file on disk, or a function that gives the bytes. */
export type Content = string | (() => Uint8Array | Promise<Uint8Array>);

const nameOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

/** A folder at its address, as it is or as it would be after some changes. */
export class Site {
  readonly origin: string;
  readonly #urls: SiteUrls;
  readonly #options: SiteOptions;

  constructor(options: SiteOptions) {
    this.#urls = new SiteUrls({ base: options.base, siteUrl: options.siteUrl ?? DEFAULT_ORIGIN });
    this.origin = new URL(this.#urls.urlOf("")).origin;
    this.#options = options;
  }

  /** The URL that visitors use: `guide/index.html` is at `guide/`. */
  urlOf(path: string): string {
    return this.#urls.urlOf(path.replace(/(^|\/)index\.html$/, "$1"));
  }

  /** The path in the site that a URL leads to, whether or not a file is there. It may be relative to the page `from`. */
  pathOf(url: string, from = ""): string | undefined {
    const destination = this.#urls.resolve(url, this.#urls.baseOf(from));
    return destination.kind === "local" ? destination.path : undefined;
  }

  /** Undefined if there is no such file. */
  contentOf(path: string): Content | undefined {
    const { folder, files } = this.#options;
    try {
      const file = join(folder, path);
      // A changed file is also changed for every link that leads to it.
      const change = files?.get(path) ?? files?.get(withSlashes(relative(realLocation(folder), realLocation(file))));
      if (change === undefined) return statSync(file).isFile() ? file : undefined;
      if (change === "removed") return undefined;
      return typeof change === "function" ? change : join(folder, change.copyOf);
    } catch {
      return undefined;
    }
  }

  /** The file that a static host sends for a path: `about` is `about.html`, or else `about/index.html`. */
  fileFor(path: string): string | undefined {
    const folder = path.replace(/[^/]$/, "$&/");
    const files = [path, `${path}.html`, `${folder}index.html`, `${folder}index.htm`];
    return files.find((file) => this.contentOf(file) !== undefined);
  }

  /** What to call the target of a URL: its path in the site, or else the URL. Queries are often random, and are left out. */
  nameOf(url: string): string {
    const path = this.pathOf(url);
    return path || decodePercent(url.replace(/[?#].*/s, "").replace(`${this.origin}/`, "/"));
  }

  /** The path itself, unless it is that of a hashed copy. */
  originalOf(path: string): string {
    return this.#options.originals?.get(path) ?? path;
  }

  /** A message with the names of the originals in place of those of their hashed copies. */
  withOriginalNames(message: string): string {
    let text = decodePercent(message).replaceAll(`${this.origin}/`, "/");
    for (const [copy, original] of this.#options.originals ?? [])
      text = text.split(nameOf(copy)).join(nameOf(original));
    return text;
  }
}
