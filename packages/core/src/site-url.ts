import { UsageError } from "./diagnostics.ts";

/** Where a site is served. */
export interface SiteAddress {
  /** The path of its root, such as "/blog". Defaults to the path of `siteUrl`, or else to "/". */
  base?: string;
  /** Its public address, so that absolute URLs count as local too. */
  siteUrl?: string;
}

type Destination =
  /** `path` has `/` between its parts and cannot leave the site's folder. It is "" or ends in `/` for a folder. */
  | { kind: "local"; path: string }
  /** On the site's origin, but not below its base, or spelled so that no file in the site can have that name. */
  | { kind: "outside" }
  /** Another origin, `data:` and the like, or no valid URL. */
  | { kind: "remote" };

/** The origin of a site whose address is not given. RFC 2606 reserves the name, so no real URL has it. */
const NO_ORIGIN = "https://site.invalid";

/** A name that a file system would take for something other than one entry of a folder. */
const NOT_A_NAME = process.platform === "win32" ? /[/\\\0:]|^[. ]+$/ : /[/\\\0]|^\.\.?$/;

/** A URL whose meaning depends on the folder of its base, but not on the file. */
const PLAIN_PATH = /^[\w./][^:]{0,200}$/;
const REMEMBERED = 1000;

/** As servers do it: a `%` that starts no escape stands for itself. */
export function decodePercent(text: string): string {
  if (!text.includes("%")) return text;
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll("%", ""), "hex").toString());
}

function parseSiteUrl(siteUrl: string): URL {
  if (/^https?:\/\//i.test(siteUrl) && URL.canParse(siteUrl)) return new URL(siteUrl);
  throw new UsageError(`"${siteUrl}" is not the address of a site`, "Write it whole, as in https://example.com.");
}

/** Maps between the files of a site and their URLs, by the URL standard. It never looks at the disk. */
export class SiteUrls {
  readonly #origin: string;
  /** The decoded parts of the base. */
  readonly #base: string[];
  readonly #recent = new Map<string, Destination>();

  constructor({ base, siteUrl }: SiteAddress = {}) {
    const { origin, pathname } = parseSiteUrl(siteUrl ?? NO_ORIGIN);
    this.#origin = origin;
    this.#base = (base ?? pathname).split("/").filter(Boolean).map(decodePercent);
    if (this.#base.some((name) => NOT_A_NAME.test(name)) || base?.includes("://")) {
      throw new UsageError(`"${base ?? pathname}" is not a base path`, "Write it as in /blog.");
    }
  }

  /** The URL of a file, given its path in the site with `/`. */
  urlOf(path: string): string {
    return [this.#origin, ...[...this.#base, ...path.split("/")].map(encodeURIComponent)].join("/");
  }

  /** What the URLs in the file at `path` are relative to. `baseHref` is that of a page's first `<base href>`. */
  baseOf(path: string, baseHref?: string): string {
    const own = this.urlOf(path);
    if (baseHref === undefined || !URL.canParse(baseHref, own)) return own;
    const { href, protocol } = new URL(baseHref, own);
    return protocol === "data:" || protocol === "javascript:" ? own : href;
  }

  /** Where `url` leads, with its HTML or CSS escapes already undone. `base` comes from `baseOf`. */
  resolve(url: string, base: string): Readonly<Destination> {
    if (!PLAIN_PATH.test(url) || /[?#]/.test(base)) return this.#resolve(url, base);
    // The pages of one folder repeat the same few URLs.
    const key = `${base.slice(0, base.lastIndexOf("/"))} ${url}`;
    if (this.#recent.size > REMEMBERED) this.#recent.clear();
    const destination = this.#recent.get(key) ?? this.#resolve(url, base);
    this.#recent.set(key, destination);
    return destination;
  }

  #resolve(url: string, base: string): Destination {
    let resolved: URL;
    try {
      resolved = new URL(url, base);
    } catch {
      return { kind: "remote" };
    }
    if (resolved.origin !== this.#origin || resolved.protocol === "blob:") return { kind: "remote" };
    // Servers merge slashes.
    const names = resolved.pathname.slice(1).split(/\/+/).map(decodePercent);
    if (names[0] === "") names.shift();
    const inside = this.#base.every((name, at) => name === names[at]) && !names.some((name) => NOT_A_NAME.test(name));
    return inside ? { kind: "local", path: names.slice(this.#base.length).join("/") } : { kind: "outside" };
  }
}
