import { posix } from "node:path";
import { type Diagnostic, diagnose, isExpected } from "@tools/core/diagnostics";
import { Moment } from "../time/moment.ts";
import { sortCollection } from "./collection-order.ts";
import type { Config } from "./config.ts";
import { dataTree } from "./data-files.ts";
import type { Defaults } from "./defaults.ts";
import { type Document, makeDocument } from "./documents.ts";
import { splitFrontMatter } from "./front-matter.ts";
import { hasFrontMatter, type Page, readPage } from "./pages.ts";
import { belowCollectionsDir, isPublished, oldestFirst } from "./posts.ts";
import type { SourceFile } from "./source-files.ts";
import type { Data } from "./values.ts";

/** A file that Jekyll copies as it is. */
export interface StaticFile {
  path: string;
  url: string;
  data: Data;
  body?: undefined;
}

/** The blog's posts, and the rest of it, which is read only when a template asks. */
export class Site {
  readonly config: Config;
  readonly defaultsFor: Defaults;
  /** Newest first. */
  readonly posts: Document[];
  /** `site.time`. Where nothing fixes it, it is the newest post's date and not the clock, so that output is stable. */
  readonly time: Moment;
  readonly data: Data;
  readonly #files = new Map<string, SourceFile>();
  readonly #read = new Map<SourceFile, Document | Page | StaticFile | undefined>();
  readonly #warnings: Diagnostic[];

  constructor(config: Config, defaultsFor: Defaults, files: SourceFile[], posts: Document[], warnings: Diagnostic[]) {
    this.config = config;
    this.defaultsFor = defaultsFor;
    this.#warnings = warnings;
    const limit = Number(config.values.limit_posts) || undefined;
    this.posts = posts.toSorted((a, b) => oldestFirst(b, a)).slice(0, limit);
    this.time = config.time ?? this.posts[0]?.date ?? new Moment(0, config.zone);
    for (const file of files) {
      if (file.role === "site") this.#files.set(file.below, file);
      else if (file.role.startsWith("_")) this.#files.set(belowCollectionsDir(file.below, config), file);
    }
    const dataFiles = files.filter(({ role }) => role === "data");
    this.data = dataTree(dataFiles, config, (file, read) => this.#attempt(file, read));
  }

  /** Any file but a post, by the path that `link` takes. */
  find(path: string): Document | Page | StaticFile | undefined {
    const file = this.#files.get(path);
    if (!file) return undefined;
    if (!this.#read.has(file))
      this.#read.set(
        file,
        this.#attempt(file.file, () => this.#load(path, file)),
      );
    return this.#read.get(file);
  }

  /** By file name, as in Jekyll. */
  pages(): Page[] {
    const nameOf = ({ path }: Page): string => posix.basename(path);
    const pages = this.#withRole("site").filter((file) => file.body !== undefined);
    return pages.sort((a, b) => Number(nameOf(a) > nameOf(b)) - Number(nameOf(a) < nameOf(b)));
  }

  staticFiles(): StaticFile[] {
    return this.#withRole("site").filter((file) => file.body === undefined);
  }

  /** The documents of a collection other than the posts. */
  collection(label: string): Document[] {
    const documents = this.#withRole(`_${label}`).filter((file) => "collection" in file);
    const published = documents.filter((document) => isPublished(document, this.config));
    return sortCollection(published, label, this.config);
  }

  #withRole(role: string): (Document | Page | StaticFile)[] {
    return [...this.#files].flatMap(([path, file]) => (file.role === role && this.find(path)) || []);
  }

  #load(path: string, file: SourceFile): Document | Page | StaticFile {
    const collection = file.role === "site" ? undefined : file.role.slice(1);
    if (!hasFrontMatter(file.file)) {
      return { path, url: `/${collection ? path.slice(1) : path}`, data: this.defaultsFor(path, collection ?? "") };
    }
    if (collection === undefined) return readPage(file, this.defaultsFor(path, "pages"), this.config);
    const defaults = this.defaultsFor(path, collection);
    const placement = { collection, path, categories: [], defaults, fallbackDate: this.time };
    return makeDocument(splitFrontMatter(this.config.read(file.file), file.file), placement, this.config);
  }

  /** A fault outside the posts costs a template that one file, and is no reason to stop. */
  #attempt<T>(file: string, read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!isExpected(error)) throw error;
      this.#warnings.push(diagnose(error, file));
      return undefined;
    }
  }
}
