// `--sri-imports`: a module that another imports has no tag, so its integrity value goes in the page's import map.
import { posix } from "node:path";
import { cspDigest } from "@tools/core/html/csp";
import type { SiteUrls } from "@tools/core/site-url";
import type { Edit } from "../references/edits.ts";
import { inlineScriptSlot } from "../references/policy.ts";
import type { ImportMapSlot } from "../references/scan-result.ts";
import { type Link, type Node, reachableFrom } from "./graph.ts";

/** A module by the URL that it is imported with. */
interface Module {
  node: Node;
  /** The URL's query and fragment. */
  suffix: string;
  /** The page's import map has a value for it already. */
  listed: boolean;
}

const isImport = ({ reference }: Link): boolean => reference.importSuffix !== undefined && reference.role === "load";
const keyOf = ({ reference, to }: Link): string => to.path + (reference.importSuffix ?? "");

/** The modules that a page may import, each once. */
export function importedModules(page: Node): Module[] {
  const runs = (link: Link): boolean =>
    isImport(link) || /^(?:script|modulepreload)$/.test(link.reference.integrity?.tag ?? "");
  // A module that is only preloaded is there for a computed import.
  const imports = [...reachableFrom([page], runs)].flatMap(({ links }) =>
    links.filter((link) => isImport(link) || link.reference.integrity?.tag === "modulepreload"),
  );
  const listed = new Set(
    page.links.filter(({ reference }) => reference.role === "label" && reference.integrity).map(keyOf),
  );
  return Array.from(new Map(imports.map((link) => [keyOf(link), link])), ([key, { reference, to }]) => ({
    node: to,
    suffix: reference.importSuffix ?? "",
    listed: listed.has(key),
  }));
}

/** Whether a `_headers` or `.htaccess` file has a policy under which a new inline script would not run. */
export function blocksInlineScripts(headers: string): boolean {
  const policies = headers.replace(/\\\r?\n/g, " ").match(/^[^#\n]*content-security-policy(?!-).*/gim) ?? [];
  return policies.some((policy) => inlineScriptSlot(policy) !== undefined);
}

/** The key for the module at `path`. It is relative where the page's URLs are, so that the site can still be moved. */
export function moduleKey(page: Node, path: string, suffix: string, urls: SiteUrls): string {
  // A key must be the very URL that is imported, and a browser escapes fewer characters than encodeURIComponent does.
  const spell = (file: string): string => {
    const root = new URL(urls.urlOf(""));
    return new URL(`./${file.replace(/[%?#]/g, encodeURIComponent)}${suffix}`, root).href.slice(root.origin.length);
  };
  const url = spell(path);
  if (page.scan.usesRoot) return url;
  const end = url.search(/[?#]|$/);
  const relative =
    posix.relative(posix.dirname(spell(page.path).replace(/[?#].*/, "")), url.slice(0, end)) + url.slice(end);
  return relative.startsWith("../") ? relative : `./${relative}`;
}

/** Adds entries, from URL to integrity value, to a page's import map. A page that has none gets one. */
export function importMapEdits(
  page: Node,
  { at, inside, hasMembers }: ImportMapSlot,
  entries: [string, string][],
): Edit[] {
  const members = JSON.stringify(Object.fromEntries(entries)).slice(1, -1).replaceAll("&", "\\u0026");
  const insert = (start: number, text: string): Edit => ({ start, end: start, text });
  if (inside === "integrity") return [insert(at, members + (hasMembers ? "," : ""))];
  if (inside === "map") return [insert(at, `"integrity":{${members}}${hasMembers ? "," : ""}`)];
  const map = `{"integrity":{${members}}}`;
  const allowed = page.scan.policySlots.map(({ at, quote }) =>
    insert(at, ` ${quote}sha256-${cspDigest("sha256", map)}${quote}`),
  );
  return [insert(at, `<script type="importmap">${map}</script>`), ...allowed];
}
