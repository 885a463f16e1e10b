import type { CspHash } from "@tools/core/html/csp";
import type { Span } from "@tools/core/html/token-types";

/** What a URL does with its file. */
export type Role =
  /** Fetches an asset, which may therefore get a hashed name. */
  | "load"
  /** A load that also tells that the file is a source map, whatever its extension. */
  | "source-map"
  /** A preload or prefetch. It follows a rename, but something else is the file's real user. */
  | "hint"
  /** A hyperlink. It gives the file no hash, and leads to the original for as long as that exists. */
  | "link"
  /** Loads nothing, but follows a rename: the `file` of a source map, or a key under an import map's `integrity`. */
  | "label"
  /** An address that others remember or compare, so the file keeps its name: a feed, or a key of an import map. */
  | "address"
  /** The address of a web manifest. */
  | "manifest"
  /** The address of a service worker. */
  | "worker";

/** The tags on which browsers check an integrity value. */
export type CheckedTag = "script" | "stylesheet" | "preload" | "modulepreload";

/** Where the integrity value of a reference is, or would go. */
export interface IntegritySlot extends Span {
  /** The span is that of the value; of the whole attribute, if that has none; or empty, if there is no attribute. */
  form: "quoted" | "unquoted" | "valueless" | "absent";
  value: string;
  /** Absent where `--sri` adds no value, as on an icon. */
  tag?: CheckedTag;
  /** Where `crossorigin` would go, if the element has none. */
  crossoriginAt?: number;
  /** What to cut to undo `--sri`: the integrity attribute with any `crossorigin="anonymous"` right after it, or only that. */
  cuts?: { both: Span; crossorigin?: Span };
}

export interface Reference {
  role: Role;
  /** The path in the site that the URL leads to, as written. */
  target: string;
  /** Where the file's name starts in the source. */
  start: number;
  /** Only for a name with escapes: where each of its characters starts, and where the last one ends. */
  edges?: number[];
  /** The URL has a host. */
  absolute?: true;
  integrity?: IntegritySlot;
  /** The reference must not be rewritten: the hash of its inline block or script is in `_headers` or `.htaccess`. */
  readOnly?: true;
  /** For a module import, the URL's query and fragment, or "". They are part of the module's identity. */
  importSuffix?: string;
  /** The id and classes by which a script could find the `link`, `script` or `img`. */
  element?: { isImage: boolean; names: string[] };
  /** Its `link` has the `disabled` attribute. */
  disabled?: true;
  /** The file need not exist where the URL seems to lead. */
  optional?: true;
}

/** A way to use files by name that cannot be rewritten. */
export type IndirectUse =
  /** A file name in a string, with any folders before it: "/img/logo.png". In the form that `NameSearch` gives. */
  | { kind: "name"; path: string }
  /** A name that is put together: "/img/icon-" + size + ".png". */
  | { kind: "pattern"; start: string; end: string }
  /** One URL made from another: src.replace("-light", "-dark"). `flags` is present if `from` is a regular expression. */
  | { kind: "replace"; from: string; flags?: string; to: string }
  /** A regular expression that picks a file out by its name: /ace(-\w+)?\.js$/. */
  | { kind: "regex"; source: string; flags: string }
  /** An attribute selector: [src$="logo.svg"]. Also the same test in code: src.includes("app.min"). */
  | { kind: "selector"; operator: string; value: string }
  /** A computed import, by the start of its path: "locales/" for import(`./locales/${code}.js`). */
  | { kind: "import"; start: string }
  /** A load that could be of any script that nothing refers to: import(url), or a `script` element made at run time. */
  | { kind: "loader"; start: string }
  /** An import such as "lib/x.js", which only an import map can resolve. */
  | { kind: "bare-import"; specifier: string }
  /** The file name of a service worker whose folder is known only at run time. */
  | { kind: "worker"; name: string };

/** What the scripts in a file do with the URLs of elements. */
interface ScriptTraits {
  /** It reads `document.currentScript` or `import.meta.url`. */
  readsOwnUrl?: true;
  /** It makes a URL from an element's: image.src.replace(from, to). */
  derivesUrls?: true;
  /** It finds a `link` without its id, and points it at another stylesheet. */
  switchesStylesheets?: true;
  /** Its router preloads the next page's stylesheets with no integrity value, as Astro's does. */
  preloadsStylesheets?: true;
  /** It holds integrity values of its own, which would not fit a file that was edited. */
  holdsIntegrity?: true;
}

/** An inline style, script or import map. */
export interface Block extends Span {
  /** It is markup, as in an attribute or in SVG, and not raw text. */
  escaped: boolean;
}

interface PolicyHash extends CspHash {
  /** The inline block that the hash allows. */
  block?: Block;
}

/** Where entries go in the `integrity` of an import map. */
export interface ImportMapSlot {
  at: number;
  /** What `at` is inside: the `integrity` object; a map that has none; or a page that has no map. */
  inside: "integrity" | "map" | "page";
  /** Whether members follow in that object, so that a comma must. */
  hasMembers?: boolean;
  /** The map's hash is in `_headers` or `.htaccess`. */
  readOnly?: boolean;
}

/** How offsets in a file's text map to bytes: one to one after any byte-order mark, and one to two in UTF-16. */
export interface Layout {
  encoding: string;
  markLength: number;
}

/** All that a file says about others. Offsets count in its text. */
export interface Scan {
  /** XXH3 of the file's bytes. */
  digest: string;
  layout: Layout;
  /** What its relative URLs resolve against. */
  base: string;
  references: Reference[];
  indirectUses: IndirectUse[];
  traits: ScriptTraits;
  /** The words in its scripts that may be ids or classes. */
  words: string[];
  /** URLs on the site's origin that lie outside the site. */
  outsideUrls: { url: string; at: number }[];
  /** URLs on other origins that end in the name of one of the site's files. */
  remoteUrls: { url: string; at: number }[];
  /** Why the file, or a script inside it, cannot be parsed. */
  fault?: { at: number; cause: string };
  /** Relative URLs in custom properties, each with the reference that it would be if it resolved in this file. */
  propertyUrls: { property: string; url: string; reference?: Reference }[];
  /** Each `var()`, with the custom property whose value it is in, or "". */
  propertyUses: [property: string, inside: string][];
  /** An import map's entries for whole folders, from "lib/" to the folder's path. */
  folderMappings: [prefix: string, folder: string][];
  /** The hashes in `meta` policies. */
  policyHashes: PolicyHash[];
  /** Where each `meta` policy that blocks inline scripts takes another hash, and how to write a `'` there. */
  policySlots: { at: number; quote: string }[];
  /** Present for a page with scripts. */
  importMap?: ImportMapSlot;
  /** The page has a `<base>`, or a URL that starts at the root. So it counts on where the site is served. */
  usesRoot?: true;
}

export function emptyScan(digest: string): Scan {
  return {
    digest,
    layout: { encoding: "utf-8", markLength: 0 },
    base: "",
    references: [],
    indirectUses: [],
    traits: {},
    words: [],
    outsideUrls: [],
    remoteUrls: [],
    propertyUrls: [],
    propertyUses: [],
    folderMappings: [],
    policyHashes: [],
    policySlots: [],
  };
}
