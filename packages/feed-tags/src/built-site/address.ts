import { join } from "node:path";
import { isExpected, UsageError } from "@tools/core/diagnostics";
import { decodePercent } from "@tools/core/site-url";
import { ATOM_NAME, JSON_NAME } from "../blog.ts";
import type { Tree } from "./html/parse.ts";
import { pageKey } from "./links.ts";
import { readMetadata } from "./metadata.ts";
import { readTree } from "./page.ts";
import { Tally } from "./tally.ts";
import type { BuiltSiteOptions } from "./types.ts";

/** The URL of a site's root, in two parts: "https://example.com" and "" or "/blog". */
export interface Address {
  origin: string;
  base: string;
}

/** A URL that is absolute, or starts at the root: its origin, if it has one, and the segments of its path. */
function splitUrl(url: string | undefined): { origin: string; segments: string[] } | undefined {
  const [, origin = "", path] = /^\s*((?:https?:)?\/\/[^/?#\s]+)?(\/[^?#]{0,1000}|$)/i.exec(url ?? "?") ?? [];
  if (path === undefined || origin + path === "") return undefined;
  const parsed = origin === "" ? "" : URL.parse(origin, "https://example.com")?.origin;
  return parsed === undefined
    ? undefined
    : { origin: parsed, segments: path.trim().split("/").filter(Boolean).slice(0, 20) };
}

/** What comes before the longest end of a URL's path that `isKnown`: "/blog" for "/blog/a/" if the site has "a". */
function baseBefore(segments: string[], isKnown: (key: string) => boolean): string | undefined {
  for (let count = 0; count <= segments.length; count++) {
    const key = pageKey(decodePercent(segments.slice(count).join("/")));
    if (isKnown(key))
      return segments
        .slice(0, count)
        .map((segment) => `/${segment}`)
        .join("");
  }
  return undefined;
}

/** Works out the address that a site was built for, from the canonical links of some pages, or else from their links. */
class AddressFinder {
  /** The `pageKey` of every file. */
  readonly #keys: ReadonlySet<string>;
  readonly #canonical = { origins: new Tally(), bases: new Tally() };
  readonly #linked = { origins: new Tally(), bases: new Tally() };
  readonly #seen = new Set<string>();

  constructor(keys: ReadonlySet<string>) {
    this.#keys = keys;
  }

  add(path: string, tree: Tree): void {
    const { canonical, isRedirect } = readMetadata(tree);
    const own = isRedirect ? undefined : splitUrl(canonical);
    const ownBase = own && baseBefore(own.segments, (key) => key === pageKey(path));
    if (own && ownBase !== undefined) {
      this.#canonical.origins.add(own.origin || undefined);
      this.#canonical.bases.add(ownBase);
    }
    for (const element of tree.elements) {
      const href = element.get("href") ?? element.get("src");
      const url = href === undefined || this.#seen.has(href) ? undefined : splitUrl(href);
      if (href === undefined || !url) continue;
      this.#seen.add(href);
      const base = baseBefore(url.segments, (key) => key !== "" && this.#keys.has(key));
      if (base === undefined) continue;
      // Scripts and images may be on a CDN, and one link may match by chance. A feed's link does not.
      const isFeed = element.name === "link" && /rss|atom|feed/.test(element.get("type") ?? "");
      if (url.origin !== "" && !isFeed && element.name !== "a") continue;
      this.#linked.origins.add(url.origin || undefined, isFeed ? 3 : 1);
      this.#linked.bases.add(base, isFeed ? 3 : 1);
    }
  }

  find(): Partial<Address> {
    const origin = this.#canonical.origins.commonest() ?? this.#linked.origins.commonest(3);
    return { origin, base: this.#canonical.bases.commonest() ?? this.#linked.bases.commonest(2) };
  }
}

/** Asks the home page and a dozen others. `files` are the paths of everything in the site. */
export function findBuiltAddress(folder: string, pages: string[], files: string[]): Partial<Address> {
  // A theme may link to our feeds before they are written.
  const finder = new AddressFinder(new Set([...files.map(pageKey), ATOM_NAME, JSON_NAME]));
  const step = Math.ceil(pages.length / 12);
  for (const path of pages.filter((page, index) => index % step === 0 || page === "index.html")) {
    try {
      finder.add(path, readTree(join(folder, path)));
    } catch (error) {
      // It is reported when all the pages are read.
      if (!isExpected(error)) throw error;
    }
  }
  return finder.find();
}

export function rootOf({ origin, base }: Address): string {
  return `${origin}${base}/`;
}

/** Where a URL on the host that a site was built for leads, once the site has another address. */
export function moveUrl(url: string, from: Address, to: Address): string {
  if (url.startsWith(rootOf(from))) return rootOf(to) + url.slice(rootOf(from).length);
  return url.startsWith(`${from.origin}/`) ? to.origin + url.slice(from.origin.length) : url;
}

const withoutEndSlash = (path: string): string => path.replace(/\/+$/, "");

/** The flags win. A `--site-url` with no path leaves the base that the pages show. */
export function chooseAddress(built: Partial<Address>, { url, baseurl }: BuiltSiteOptions): Address | undefined {
  const given = url === undefined || !/^https?:\/\/[^/?#\s]+[^?#]*$/i.test(url) ? undefined : URL.parse(url);
  if (url !== undefined && !given)
    throw new UsageError(`"${url}" is not the URL of a site`, "Write it whole, as in https://example.com.");
  const origin = given?.origin ?? built.origin;
  if (origin === undefined) return undefined;
  const inUrl = withoutEndSlash(given?.pathname ?? "");
  if (baseurl === undefined) return { origin, base: inUrl || (built.base ?? "") };
  const folder = withoutEndSlash(new URL(`${origin}/${baseurl.replace(/^\/+/, "")}`).pathname);
  // Both flags may name the same folder.
  return { origin, base: folder === inUrl ? folder : inUrl + folder };
}
