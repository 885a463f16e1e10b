import { UsageError } from "@tools/core/diagnostics";

const HAS_SCHEME = /^[a-z][a-z\d+.-]*:/i;
/** A URL such as /2024/beans.html needs no escaping. Skipping that saves about 15% of a run over 2,000 posts. */
const PLAIN = /^[\w/-]*(?:\.\w+)?$/;

/** `encodeURI`, which would throw at half a surrogate pair. */
function encode(text: string): string {
  return encodeURI(Buffer.from(text).toString());
}

/** Escapes a value for its place in a permalink. */
export function escapePath(text: string): string {
  return PLAIN.test(text) ? text : encode(text).replaceAll("#", "%23");
}

/** Spells one piece of a URL in one way, whether or not it came escaped. */
function respell(piece: string, fold: boolean): string {
  try {
    const text = decodeURIComponent(piece.replace(/%(?![\da-f]{2})/gi, "%25"));
    return escapePath(fold ? text.normalize("NFKC") : text);
  } catch {
    // The escapes are of a legacy encoding, and must stay.
    return escapePath(piece).replace(/%25(?=[\da-f]{2})/gi, "%");
  }
}

/** RFC 3986, section 5.2.4. */
function removeDots(segments: string[]): string {
  const kept: string[] = [];
  for (const [index, segment] of segments.entries()) {
    if (segment === ".." && kept.length > 1) kept.pop();
    if (segment !== "." && segment !== "..") kept.push(segment);
    else if (index === segments.length - 1) kept.push("");
  }
  return kept.join("/");
}

/** Normalises a path with its query and fragment. `fold` also turns characters such as "，" into ",". */
function normalize(url: string, fold: boolean): string {
  if (PLAIN.test(url)) return url;
  const [, path = "", query = "", fragment = ""] = /^([^?#]*)\??([^#]*)#?(.*)$/s.exec(url) ?? [];
  const segments = path.replace(/^ +| +$/g, "").split("/");
  const parameters = query.replace(/(%2B)|(?:(?!%2B)[^&])+/gi, (part, plus) =>
    plus ? part : respell(part, fold).replace(/[&;]/g, encodeURIComponent),
  );
  return (
    removeDots(segments.map((segment) => respell(segment, fold).replace(/[/?]/g, encodeURIComponent))) +
    (query && `?${parameters}`) +
    (fragment && `#${respell(fragment, fold)}`)
  );
}

function withLeadingSlash(path: string): string {
  return path === "" || path.startsWith("/") ? path : `/${path}`;
}

/** Keeps a base that is given twice from being doubled: https://example.com/blog with /blog is https://example.com. */
export function withoutBase(siteUrl: string, base: string): string {
  const [, origin = "", path = ""] = /^(.*?\/\/[^/]*)?(.*?)\/*$/s.exec(siteUrl) ?? [];
  return path === withLeadingSlash(base.replace(/\/+$/, "")) ? origin : origin + path;
}

/** Where the blog lives, and Jekyll's ways of turning a path into a URL. */
export class Addresses {
  readonly #origin: string;
  /** The path within `url`, as it was written. */
  readonly #urlPath: string;
  readonly #baseurl: string;

  constructor(url: string, baseurl: string) {
    const urlPath = /^https?:\/\/[^/?#\s]+([^?#]*)$/i.exec(url)?.[1];
    if (urlPath === undefined || !URL.canParse(url)) {
      const cause = url === "" ? "the blog's URL is not known" : `"${url}" is not the URL of a site`;
      const remedy = "Give --site-url https://example.com, or put url: https://example.com in _config.yml.";
      throw new UsageError(cause, remedy);
    }
    this.#origin = new URL(url).origin;
    this.#urlPath = urlPath;
    this.#baseurl = withLeadingSlash(baseurl.replace(/\/$/, ""));
  }

  /** Jekyll's `relative_url`. */
  relative(path: string): string {
    return HAS_SCHEME.test(path) ? path : normalize(this.#baseurl + withLeadingSlash(path), false);
  }

  /** Jekyll's `absolute_url`. */
  absolute(path: string): string {
    return HAS_SCHEME.test(path) ? path : this.#origin + (this.#prefix() + this.relative(path) || "/");
  }

  /** For a link on one of the blog's own pages. It also works where the blog's folder is in `url`, not `baseurl`. */
  link(path: string): string {
    return (this.#baseurl === "" ? this.#prefix() : "") + this.relative(path);
  }

  /** As jekyll-feed spells an id, with two quirks that would break a link: folded characters and a doubled slash. */
  atomId(path: string): string {
    return this.#origin + normalize(this.#urlPath + normalize(this.#baseurl + path, true), true);
  }

  #prefix(): string {
    return normalize(this.#urlPath.replace(/\/+$/, ""), false);
  }
}
