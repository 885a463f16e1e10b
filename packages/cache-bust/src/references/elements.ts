import type { Role } from "./scan-result.ts";

/** The `rel` values that fetch something for the page. Any other makes a hyperlink, as `next` and `canonical` do. */
const FETCHING =
  /^(?:stylesheet|(?:module)?preload|prefetch|(?:.*-)?icon(?:-precomposed)?|image_src|.*-startup-image)$/;

const SOCIAL_IMAGE = /^(?:og:image(?::(?:secure_)?url)?|twitter:image(?::src)?|msapplication-\w+(?:image|logo)|image)$/;

/** Gives the value of an attribute of one element, in lower case; "" if it is absent. */
export type Lookup = (name: string) => string;

function relsOf(lookup: Lookup): string[] {
  return lookup("rel").split(/[ \t\n\f\r]+/);
}

function linkRole(lookup: Lookup): Role {
  const rels = relsOf(lookup);
  if (rels.includes("manifest")) return "manifest";
  if (rels.some((rel) => FETCHING.test(rel))) return "load";
  const isFeed = rels.includes("alternate") && /xml|json/.test(lookup("type"));
  return isFeed || rels.includes("sitemap") ? "pin" : "link";
}

/** The role of the URL in an attribute that holds a single one. Nothing for any other attribute. */
export function roleOf(element: string, attribute: string, lookup: Lookup): Role | undefined {
  switch (attribute) {
    case "src":
      // A frame's document often has no extension, and its server knows it by name.
      return element.endsWith("frame") && !/\.\w+(?:[?#]|$)/.test(lookup("src")) ? "link" : "load";
    case "poster":
      return "load";
    case "data":
      return element === "object" ? "load" : undefined;
    case "background":
      return /^(?:body|table|t[rdh])$/.test(element) ? "load" : undefined;
    case "content": {
      const isImage =
        element === "meta" && ["property", "name", "itemprop"].some((key) => SOCIAL_IMAGE.test(lookup(key)));
      return isImage ? "load" : undefined;
    }
    case "href":
    case "xlink:href":
      if (element === "a" || element === "area") return "link";
      if (element === "link") return linkRole(lookup);
      return /^(?:use|image|feimage|script)$/.test(element) ? "load" : undefined;
    default:
      return undefined;
  }
}

/** What a `script` element holds, by its `type`. Nothing if it is data. */
export function scriptType(lookup: Lookup): "classic" | "module" | "importmap" | undefined {
  const type = lookup("type");
  if (type === "module" || type === "importmap") return type;
  return /^$|^(?:text|application)\/(?:x-)?(?:java|ecma|j|live)script/.test(type) ? "classic" : undefined;
}

/** Whether the element loads a script or a stylesheet, or preloads one. */
export function takesIntegrity(element: string, lookup: Lookup): boolean {
  if (element === "script") return scriptType(lookup) === "classic" || scriptType(lookup) === "module";
  const rels = element === "link" ? relsOf(lookup) : [];
  const preloadsCode = rels.includes("preload") && /^(?:script|style)$/.test(lookup("as"));
  return preloadsCode || rels.includes("stylesheet") || rels.includes("modulepreload");
}
