import type { CspHash } from "@tools/core/html/csp";
import type { Span } from "@tools/core/html/tokens";

/** The kinds of file that are parsed for references. */
export type Kind = "page" | "svg" | "style" | "script" | "manifest" | "source-map";

export type Role =
  /** Fetches an asset, which therefore gets a hash. */
  | "load"
  /** Likewise, and tells that the file is a source map, whatever its name. */
  | "source-map"
  /** A hyperlink. It gives the file no hash, and stays as it is while the file does. */
  | "link"
  /** Needs the name to stay: a feed, a key of an import map. */
  | "pin"
  /** Likewise, and tells that the file is a web manifest. */
  | "manifest"
  /** Likewise, for a service worker. */
  | "worker"
  /** Loads nothing, but must follow if the file is renamed: the `file` of a source map. */
  | "echo";

/** Where the integrity value of a reference is, or would go. */
export interface IntegritySlot extends Span {
  /** The span is that of the value; of the whole attribute, if that has none; or empty, if there is no attribute. */
  form: "quoted" | "unquoted" | "valueless" | "absent";
  value: string;
  /** Browsers check integrity on this element, so `--sri` sets it. */
  settable: boolean;
  /** Where `crossorigin` would go, if the element has none. */
  crossoriginAt?: number;
}

export interface Reference {
  role: Role;
  /** The path in the site that the URL leads to, as written. */
  target: string;
  /** Where the file's name starts in the source. */
  start: number;
  /** Only for a name that is not written plainly: where each of its characters starts, and where the last one ends. */
  edges?: number[];
  integrity?: IntegritySlot;
  /** A header's Content Security Policy holds a hash that rewriting this reference would make wrong. */
  frozen?: true;
}

/** How the offsets of a view map to bytes: one to one after any byte-order mark, and one to two in UTF-16. */
export interface Layout {
  encoding: string;
  markLength: number;
}

/** All that a file says about others. Offsets count in the text of its view. */
export interface Scan {
  /** Of the file's bytes. */
  fingerprint: string;
  layout: Layout;
  references: Reference[];
  /** URLs on the site's origin that lie outside the site. */
  strays: { url: string; at: number }[];
  /** Why the file, or a script inside it, cannot be parsed. */
  fault?: { at: number; cause: string };
  /** The text of each script that cannot be parsed. */
  unparsedScripts: string[];
  /** The file names of service workers whose folder is known only at run time. */
  workerNames: string[];
  /** How the paths of computed or redirected imports begin: "locales/" for import(`./locales/${code}.js`). */
  computedImports: string[];
  /** The same for imports that are no reason for a file to keep its name: "" for import(url). */
  looseImports: string[];
  /** Imports such as "lib/x.js", which only an import map can resolve. */
  bareImports: string[];
  /** An import map's entries for whole folders, from "lib/" to the folder's path. */
  folderMappings: [prefix: string, folder: string][];
  /** The hashes in `meta` policies, each with the inline block that it stands for, if any. */
  policyHashes: PolicyHash[];
}

/** An inline style, script or import map. */
export interface Block extends Span {
  /** It is markup, as in an attribute or in SVG, and not raw text. */
  escaped: boolean;
}

interface PolicyHash extends CspHash {
  block?: Block;
}

const EXTENSIONS: Record<string, Kind> = {
  html: "page",
  htm: "page",
  xhtml: "page",
  shtml: "page",
  svg: "svg",
  css: "style",
  js: "script",
  mjs: "script",
  cjs: "script",
  webmanifest: "manifest",
};

export function kindOf(path: string): Kind | undefined {
  const extension = /\.([a-z]+)$/i.exec(path)?.[1]?.toLowerCase() ?? "";
  return Object.hasOwn(EXTENSIONS, extension) ? EXTENSIONS[extension] : undefined;
}

export function emptyScan(fingerprint: string): Scan {
  return {
    fingerprint,
    layout: { encoding: "utf-8", markLength: 0 },
    references: [],
    strays: [],
    unparsedScripts: [],
    workerNames: [],
    computedImports: [],
    looseImports: [],
    bareImports: [],
    folderMappings: [],
    policyHashes: [],
  };
}
