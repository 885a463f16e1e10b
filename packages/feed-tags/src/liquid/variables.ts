import { posix } from "node:path";
import { gatherTerms, termNames } from "../archives/terms.ts";
import type { Document } from "../jekyll/documents.ts";
import type { Page } from "../jekyll/pages.ts";
import type { Site, StaticFile } from "../jekyll/site.ts";
import { type Data, defineLazy } from "../jekyll/values.ts";

/** Gives the HTML of a post, or of its excerpt. */
type Quote = (post: Document, part: "content" | "excerpt") => string;

/** The version whose ways are followed. */
const JEKYLL_VERSION = "4.3.1";

/** A property that loops and `jsonify` pass over. It is worked out anew at each use. */
function defineHidden(target: Data, key: string, get: () => unknown): void {
  Object.defineProperty(target, key, { get, enumerable: false, configurable: true });
}

function pageVariables({ data, path, url, body }: Page): Data {
  const dir = url.slice(0, url.lastIndexOf("/") + 1);
  return { ...data, path, url, dir, name: posix.basename(path), content: body };
}

function staticFileVariables({ data, path }: StaticFile): Data {
  const { base, name, ext } = posix.parse(path);
  return { ...data, path: `/${path}`, name: base, basename: name, extname: ext };
}

/** What Liquid sees of the site. Nothing is read or rendered until a template uses it. */
export class Variables {
  readonly globals: Data;
  readonly #site: Site;
  readonly #quote: Quote;
  readonly #documents = new Map<Document, Data>();
  #positions: Map<Document, number> | undefined;

  constructor(site: Site, quote: Quote) {
    this.#site = site;
    this.#quote = quote;
    const jekyll = { version: JEKYLL_VERSION, environment: process.env.JEKYLL_ENV ?? "development" };
    this.globals = { site: this.#siteVariables(), jekyll };
  }

  of(document: Document): Data {
    const known = this.#documents.get(document);
    if (known) return known;
    const { data, title, slug, date, url, id, path, collection } = document;
    const variables: Data = {
      name: posix.basename(path),
      ext: posix.extname(path),
      ...data,
      ...{ title, slug, date, url, id, path, relative_path: path, collection },
      tags: termNames(document.tags),
      categories: termNames(document.categories),
    };
    for (const part of ["content", "excerpt"] as const) {
      Object.defineProperty(variables, part, { enumerable: true, get: () => this.#quote(document, part) });
    }
    defineHidden(variables, "previous", () => this.#neighbour(document, 1));
    defineHidden(variables, "next", () => this.#neighbour(document, -1));
    this.#documents.set(document, variables);
    return variables;
  }

  ofAll(documents: Document[]): Data[] {
    return documents.map((document) => this.of(document));
  }

  #neighbour(post: Document, step: number): Data | undefined {
    const { posts } = this.#site;
    this.#positions ??= new Map(posts.map((one, index) => [one, index]));
    const neighbour = posts[(this.#positions.get(post) ?? Number.NaN) + step];
    return neighbour && this.of(neighbour);
  }

  /** A loop meets each term once, but any spelling finds all its posts. */
  #termVariables(plural: "tags" | "categories"): Data {
    const variables: Data = {};
    for (const { name, spellings, posts } of gatherTerms(this.#site.posts, plural)) {
      for (const other of termNames(spellings)) defineHidden(variables, other, () => variables[name]);
      defineLazy(variables, name, () => this.ofAll(posts));
    }
    return variables;
  }

  #siteVariables(): Data {
    const site = this.#site;
    const variables: Data = { ...site.config.values, time: site.time, data: site.data };
    const listed = (key: string): Data[] => variables[key] as Data[];
    const labels = [...site.config.collections.keys()].sort();
    for (const label of labels) defineLazy(variables, label, () => this.ofAll(site.collection(label)));
    const lists: Record<string, () => unknown> = {
      posts: () => this.ofAll(site.posts),
      tags: () => this.#termVariables("tags"),
      categories: () => this.#termVariables("categories"),
      pages: () => site.pages().map(pageVariables),
      html_pages: () => listed("pages").filter(({ url }) => /(?:\/|\.x?html?)$/.test(`${url}`)),
      static_files: () => site.staticFiles().map(staticFileVariables),
      collections: () => labels.map((label) => ({ ...site.config.collections.get(label), label, docs: listed(label) })),
      documents: () => labels.flatMap(listed),
    };
    for (const [key, list] of Object.entries(lists)) defineLazy(variables, key, list);
    return variables;
  }
}
