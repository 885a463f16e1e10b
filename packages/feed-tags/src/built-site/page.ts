import { join, posix } from "node:path";
import { viewPage } from "@tools/core/html/page";
import { isFile, readWhole } from "@tools/core/read";
import type { SiteUrls } from "@tools/core/site-url";
import { filesFor } from "../read/page-files.ts";
import type { Element } from "./html/element.ts";
import { parseHtml, type Tree } from "./html/parse.ts";
import { kindOf, pageKey, termKindOf } from "./links.ts";
import { type Metadata, readMetadata } from "./metadata.ts";
import { Role, rolesOf } from "./roles.ts";

/** The file that a server would send for a URL below the base, such as "/about". It never lies outside the folder. */
export function findPageFile(folder: string, url: string): string | undefined {
  const files = filesFor(url).map((path) => posix.normalize(path));
  return files.find((path) => !path.split(/[/\\]/).includes("..") && isFile(join(folder, path)));
}

/** Parses a file in the encoding that a browser would find. */
export function readTree(file: string): Tree {
  const view = viewPage(readWhole(file));
  return parseHtml(view.decode(view.text));
}

/** A parsed page, and its place in its site. */
export class Page {
  readonly tree: Tree;
  readonly elements: Element[];
  readonly metadata: Metadata;
  /** In the site: "posts/beans/index.html". */
  readonly path: string;
  readonly key: string;
  /** What its URLs are relative to. */
  readonly base: string;
  readonly #urls: SiteUrls;
  readonly #roles: number[] = [];
  readonly #targets = new Map<string, string | undefined>();

  constructor(tree: Tree, path: string, urls: SiteUrls) {
    this.tree = tree;
    this.elements = tree.elements;
    this.metadata = readMetadata(tree);
    this.path = path;
    this.key = pageKey(path);
    this.base = urls.baseOf(path, this.metadata.baseHref).replace(/\/index\.html?$/, "/");
    this.#urls = urls;
    for (const element of tree.elements) {
      const { name, parent } = element;
      // Highlighters use classes such as "meta", "tag" and "title" too.
      const isCode = name === "pre" || name === "code" || element.isForeign || (parent && this.is(parent, Role.code));
      this.#roles.push(isCode ? Role.code : name === "body" || name === "html" ? 0 : rolesOf(element));
    }
  }

  /** Whether the element has any of these roles. */
  is(element: Element, roles: number): boolean {
    return ((this.#roles[element.index] ?? 0) & roles) !== 0;
  }

  /** The element and what it holds, in order. */
  within(element: Element): Element[] {
    return this.elements.slice(element.index, element.lastIndex + 1);
  }

  /** The `pageKey` that a URL leads to, if it is in the site. */
  keyOf(url: string): string | undefined {
    if (this.#targets.has(url)) return this.#targets.get(url);
    const destination = url.startsWith("#") ? undefined : this.#urls.resolve(url.trim(), this.base);
    const key = !destination ? this.key : destination.kind === "local" ? pageKey(destination.path) : undefined;
    this.#targets.set(url, key);
    return key;
  }

  /** The `pageKey` of a link to another page of the site. */
  targetOf(element: Element): string | undefined {
    const href = element.name === "a" ? element.get("href") : undefined;
    const key = href === undefined ? undefined : this.keyOf(href);
    return key === this.key ? undefined : key;
  }

  /** Whether the element is a link to what may be another post, as opposed to a list or an author's page. */
  linksToPost(element: Element): boolean {
    const key = this.targetOf(element);
    if (key === undefined || kindOf(key) !== "page" || termKindOf(key, element.get("href") ?? "")) return false;
    return !/\b(?:tag|author|category)\b/.test(element.get("rel") ?? "");
  }
}
