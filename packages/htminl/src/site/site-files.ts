import { dirname, join, parse, posix, relative, resolve } from "node:path";
import { isWithin, withSlashes } from "@tools/core/paths";
import { isFile } from "@tools/core/read";
import { decodePercent, type SiteAddress, SiteUrls } from "@tools/core/site-url";
import { Cache } from "../cache.ts";

/** Where a page is served from. */
export interface PageLocation {
  /** The folder where `/…` URLs start. */
  root: string;
  /** Its path, and those of the links that lead to it. */
  paths: readonly string[];
}

/** Where a URL in a page or a stylesheet leads. */
export interface LinkedFile {
  url: string;
  /** "missing" if it should be a file of the site, and there is none. */
  status: "found" | "missing" | "remote";
  /** The file. For one that was not found, a file that it is likely to mean, if there is one. */
  path: string | undefined;
  /** The flag that would make it lead to that file: `--base /blog`. */
  flag?: string;
}

/** What decides where the URLs of a page or stylesheet lead. */
export interface Referrer extends PageLocation {
  baseHref?: string | undefined;
  /** The site's address, as the page's canonical link gives it. */
  inferredSiteUrl?: string | undefined;
}

/**
 * Files get URLs below this made-up folder, which stands for the whole disk. A relative URL stays below it, and so is
 * found even if it climbs out of the folder given. A URL that starts with `/` leaves it, and so starts at the root.
 */
const DISK = "<disk>/";

/** An absolute path as a message shows it: from the working directory, if it lies there. */
export function shownPath(path: string): string {
  return isWithin(resolve(), path) ? relative(".", path) || "." : path;
}

/** `https://example.org/blog/`, if the canonical URL of `post/index.html` is `https://example.org/blog/post/`. */
export function inferSiteUrl(canonicalUrl: string | undefined, { root, paths }: PageLocation): string | undefined {
  if (canonicalUrl === undefined || !/^https?:\/\//i.test(canonicalUrl) || !URL.canParse(canonicalUrl))
    return undefined;
  const withoutEnding = (path: string): string => path.replace(/(?:\/index)?(?:\.html?)?\/?$/i, "");
  const { origin, pathname } = new URL(canonicalUrl);
  const own = withoutEnding(`/${withSlashes(relative(root, paths[0] ?? ""))}`);
  const served = withoutEnding(decodePercent(pathname));
  return served.endsWith(own) ? `${origin}${served.slice(0, served.length - own.length)}/` : undefined;
}

/** Finds the files that URLs lead to. The pages of a folder mostly link to the same ones. */
export class SiteFiles {
  readonly #anySite = new SiteUrls();
  readonly #site: SiteUrls;
  readonly #hasSiteUrl: boolean;
  readonly #found = new Cache<LinkedFile[]>();

  /** Throws a `UsageError` for a bad address. */
  constructor({ base, siteUrl }: SiteAddress) {
    this.#site = new SiteUrls({ base, siteUrl });
    this.#hasSiteUrl = siteUrl !== undefined;
  }

  /** One for each URL and each of the referrer's paths. */
  locate(urls: readonly string[], referrer: Referrer): LinkedFile[] {
    const { root, paths, baseHref, inferredSiteUrl } = referrer;
    return paths.flatMap((path) => {
      const folder = dirname(path);
      const key = JSON.stringify([urls, root, folder, baseHref, inferredSiteUrl]);
      return this.#found.get(key, (copy) =>
        (JSON.parse(copy) as [string[]])[0].map((url) => this.#locate(url, resolve(folder), referrer)),
      );
    });
  }

  #locate(url: string, folder: string, { root, baseHref, inferredSiteUrl }: Referrer): LinkedFile {
    const disk = parse(folder).root;
    const onDisk = this.#anySite.baseOf(posix.join(DISK, withSlashes(folder.slice(disk.length)), "/"), baseHref);
    const nearby = this.#anySite.resolve(url, onDisk);
    if (nearby.kind === "local" && nearby.path.startsWith(DISK)) {
      const path = join(disk, nearby.path.slice(DISK.length));
      return isFile(path) ? { url, status: "found", path } : { url, status: "missing", path: undefined };
    }
    const sites = [this.#site];
    if (inferredSiteUrl !== undefined && !this.#hasSiteUrl) sites.push(...siteAt(inferredSiteUrl));
    const destinations = sites.map((site) => site.resolve(url, site.baseOf("", baseHref)));
    for (const destination of destinations) {
      const path = destination.kind === "local" ? resolve(root, destination.path) : undefined;
      if (path !== undefined && isFile(path)) return { url, status: "found", path };
    }
    const status = destinations[0]?.kind === "remote" ? "remote" : "missing";
    return { url, status, ...this.#likelyFile(url, this.#anySite.baseOf("", baseHref), root) };
  }

  /** Looks for the URL's path, less its first folders, in the root, and for all of it in the folders above the root. */
  #likelyFile(url: string, base: string, root: string): Pick<LinkedFile, "path" | "flag"> {
    const address = URL.canParse(url, base) ? new URL(url, base) : undefined;
    const destination =
      address?.protocol.startsWith("http") && this.#anySite.resolve(`/.${address.pathname}`, this.#anySite.urlOf(""));
    if (!address || !destination || destination.kind !== "local") return { path: undefined };
    const isAbsolute = this.#anySite.resolve(url, base).kind === "remote";
    const parts = destination.path.split("/");
    // A library on a CDN often has a namesake in the site, but seldom below a long path.
    for (let skipped = 0; skipped < Math.min(parts.length, 3); skipped++) {
      const path = resolve(root, ...parts.slice(skipped));
      const prefix = `/${parts.slice(0, skipped).join("/")}`;
      if (isFile(path))
        return { path, flag: isAbsolute ? `--site-url ${address.origin}${prefix}` : `--base ${prefix}` };
    }
    for (let folder = resolve(root); !isAbsolute && folder !== dirname(folder); ) {
      folder = dirname(folder);
      const path = join(folder, ...parts);
      if (isFile(path)) return { path, flag: `--root ${shownPath(folder)}` };
    }
    return { path: undefined };
  }
}

function siteAt(siteUrl: string): SiteUrls[] {
  try {
    return [new SiteUrls({ siteUrl })];
  } catch {
    // A canonical link with an odd path tells nothing.
    return [];
  }
}
