// What the attributes of HTML and SVG elements mean to us.
import type { CheckedTag, Role } from "./scan-result.ts";

/** Gives the value of an attribute of one element, in lower case; "" if it is absent. */
export type Lookup = (name: string) => string;

export interface UrlAttribute {
  /** How the value holds URLs: as a whole, as the candidates of a `srcset`, or in CSS. */
  syntax: "url" | "srcset" | "css";
  /** What they do on this element. Nothing if the attribute holds no URL there. */
  role(element: string, lookup: Lookup): Role | undefined;
  /** Only scripts read it, and one may put a folder in front. So a value that leads to no file is no fault. */
  optional?: true;
}

const ICON = /^(?:(?:.*-)?icon(?:-precomposed)?|image_src|.*-startup-image)$/;
const HINT = /^(?:(?:module)?preload|prefetch)$/;
const SOCIAL_IMAGE = /^(?:og:image(?::(?:secure_)?url)?|twitter:image(?::src)?|msapplication-\w+(?:image|logo)|image)$/;

/** The `rel` values of a `link`. A preload whose handler sets `this.rel = "stylesheet"` is that too. */
function relsOf(lookup: Lookup): string[] {
  const rels = lookup("rel").split(/[ \t\n\f\r]+/);
  return lookup("onload").includes("stylesheet") ? [...rels, "stylesheet"] : rels;
}

function linkRole(lookup: Lookup): Role {
  const rels = relsOf(lookup);
  if (rels.includes("manifest")) return "manifest";
  if (rels.some((rel) => rel === "stylesheet" || ICON.test(rel))) return "load";
  if (rels.some((rel) => HINT.test(rel))) return "hint";
  const isFeed = rels.includes("alternate") && /xml|json/.test(lookup("type"));
  return isFeed || rels.includes("sitemap") ? "address" : "link";
}

function hrefRole(element: string, lookup: Lookup): Role | undefined {
  if (element === "a" || element === "area") return "link";
  if (element === "link") return linkRole(lookup);
  return /^(?:use|image|feimage|script)$/.test(element) ? "load" : undefined;
}

function srcRole(element: string, lookup: Lookup): Role {
  // A frame's document often has no extension, and its server knows it by name.
  return element.endsWith("frame") && !/\.\w+(?:[?#]|$)/.test(lookup("src")) ? "link" : "load";
}

function contentRole(element: string, lookup: Lookup): Role | undefined {
  const isImage = element === "meta" && ["property", "name", "itemprop"].some((key) => SOCIAL_IMAGE.test(lookup(key)));
  return isImage ? "load" : undefined;
}

const loads = (): Role => "load";
const loadsOn = (elements: RegExp) => (element: string) => (elements.test(element) ? loads() : undefined);

/** The SVG attributes that take a CSS `url()`. */
const PAINTS = "fill stroke filter mask clip-path cursor marker-start marker-mid marker-end".split(" ");

/** The attributes whose URLs are rewritten. A file that any other attribute names keeps its name. */
export const URL_ATTRIBUTES: ReadonlyMap<string, UrlAttribute> = new Map<string, UrlAttribute>([
  ["src", { syntax: "url", role: srcRole }],
  ["href", { syntax: "url", role: hrefRole }],
  ["xlink:href", { syntax: "url", role: hrefRole }],
  ["srcset", { syntax: "srcset", role: loads }],
  ["imagesrcset", { syntax: "srcset", role: (_, lookup) => (linkRole(lookup) === "hint" ? "hint" : "load") }],
  ["poster", { syntax: "url", role: loads }],
  ["data", { syntax: "url", role: loadsOn(/^object$/) }],
  ["background", { syntax: "url", role: loadsOn(/^(?:body|table|t[rdh])$/) }],
  ["content", { syntax: "url", role: contentRole }],
  // On a `style`, as in Qwik, it only says where the rules came from.
  ["data-src", { syntax: "url", role: loadsOn(/^(?!style$)/), optional: true }],
  ["data-srcset", { syntax: "srcset", role: loads, optional: true }],
  ["data-poster", { syntax: "url", role: loads, optional: true }],
  ["style", { syntax: "css", role: loads }],
  ...PAINTS.map((name): [string, UrlAttribute] => [name, { syntax: "css", role: loads }]),
]);

/** Attributes that hold labels or prose. No script takes a URL from `alt="logo.png"`. */
export const TEXT_ATTRIBUTE = /^(?:class|id|rel|role|type|alt|title|name|for|download|placeholder|summary|aria-.*)$/;

export type ScriptType = "classic" | "module" | "importmap" | "linked-data" | "data";

/** What a `script` element holds, by its `type`. */
export function scriptType(lookup: Lookup): ScriptType {
  const type = lookup("type");
  if (type === "module" || type === "importmap") return type;
  if (type === "application/ld+json") return "linked-data";
  return /^$|^(?:text|application)\/(?:x-)?(?:java|ecma|j|live)script/.test(type) ? "classic" : "data";
}

/** What a `script` or `link` is, if it is one on which browsers check integrity. */
export function checkedTag(element: string, lookup: Lookup): CheckedTag | undefined {
  if (element === "script") return ["classic", "module"].includes(scriptType(lookup)) ? "script" : undefined;
  const rels = relsOf(lookup);
  if (rels.includes("stylesheet")) return "stylesheet";
  if (rels.includes("modulepreload")) return "modulepreload";
  return rels.includes("preload") && /^(?:script|style)$/.test(lookup("as")) ? "preload" : undefined;
}
