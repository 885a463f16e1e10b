import { realpathSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import { readChunks } from "@tools/core/chunks";
import type { FoundFile } from "@tools/core/walk";
import { xxh3Of } from "@tools/core/xxh3";
import { addTo } from "../groups.ts";
import { kindOf } from "../references/kinds.ts";
import { type HashedNames, NO_HASH } from "./hashed-names.ts";
import type { State } from "./state.ts";

interface SiteSettings {
  isExcluded(path: string): boolean;
  /** The asset map's path, if it lies in the site. */
  assetMap?: string;
  /** What earlier runs did. Without it every file is taken at face value, as a browser takes it. */
  history?: { state: State; names: HashedNames };
}

export function isInPackage(path: string): boolean {
  return /(?:^|\/)node_modules\//.test(path);
}

/** The files of a site, and which of them are hashed copies of which. Paths are below its folder, with `/`. */
export class Site {
  readonly folder: string;
  /** All but those in `.git` and `node_modules`. */
  readonly files: ReadonlyMap<string, FoundFile>;
  /** The original path of each of those that is not a page, also where only its copy is left. Sorted. */
  readonly assets: readonly string[];
  readonly assetMap: string | undefined;
  /** The files in `node_modules` that have been asked for. */
  readonly packageFiles = new Map<string, FoundFile>();
  readonly isExcluded: (path: string) => boolean;
  readonly #names: HashedNames | undefined;
  /** The copies that exist, newest last. */
  readonly #copies = new Map<string, string[]>();
  /** The answers of `originalOf` so far. */
  readonly #originals = new Map<string, string>();

  constructor(folder: string, files: readonly FoundFile[], { isExcluded, assetMap, history }: SiteSettings) {
    this.folder = folder;
    this.files = new Map(files.map((file) => [file.below, file]));
    this.assetMap = assetMap;
    this.isExcluded = (path) => path === assetMap || isExcluded(path);
    this.#names = history?.names;
    for (const [original, copies] of history?.state.assets ?? []) {
      this.#originals.set(original, original);
      // Nothing in node_modules may change, so a copy there is used as it is for as long as it exists.
      for (const copy of copies) if (!this.#packageFile(copy)) this.#addCopy(original, copy);
    }
    const assets = [...this.files.keys()].filter((path) => kindOf(path) !== "page");
    this.assets = [...new Set(assets.map((path) => this.originalOf(path)))].sort();
  }

  #addCopy(original: string, copy: string): void {
    this.#originals.set(copy, original);
    if (this.files.has(copy)) addTo(this.#copies, original, copy);
  }

  /** `node_modules` is never listed, since it is large and pages use little of it. */
  #packageFile(below: string): FoundFile | undefined {
    if (!isInPackage(below) || this.packageFiles.has(below)) return this.packageFiles.get(below);
    const path = this.locate(below);
    try {
      if (!statSync(path).isFile()) return undefined;
      const real = realpathSync.native(path);
      this.packageFiles.set(below, {
        path,
        root: this.folder,
        below,
        real,
        linked: false,
        outside: true,
        folderOutside: true,
      });
    } catch {
      // A reference to it is reported as broken.
    }
    return this.packageFiles.get(below);
  }

  get copies(): ReadonlyMap<string, readonly string[]> {
    return this.#copies;
  }

  copiesOf(original: string): readonly string[] {
    return this.#copies.get(original) ?? [];
  }

  /** What the name of a copy would look like. */
  sampleCopyOf(original: string): string {
    return this.#names?.pathFor(original, NO_HASH) ?? original;
  }

  /** The path itself, unless it names a hashed copy. */
  originalOf(path: string): string {
    if (!this.#originals.has(path)) {
      const original = this.#names?.originalFor(path);
      if (original !== undefined && this.#carriesOwnHash(path, original)) this.#addCopy(original, path);
      else this.#originals.set(path, path);
    }
    return this.#originals.get(path) as string;
  }

  /** Knows a copy that the state has lost, so that it is not taken for another tool's. */
  #carriesOwnHash(path: string, original: string): boolean {
    const file = this.files.get(path);
    try {
      return file !== undefined && this.#names?.pathFor(original, xxh3Of(readChunks(file.path))) === path;
    } catch {
      // The scan of the file reports the cause.
      return false;
    }
  }

  /** The original or, where that is gone, its newest copy. */
  sourceOf(original: string): FoundFile | undefined {
    return (
      this.files.get(original) ?? this.files.get(this.copiesOf(original).at(-1) ?? "") ?? this.#packageFile(original)
    );
  }

  /** Whether the path is that of a file, or was before `--rename`. */
  has(path: string): boolean {
    return this.sourceOf(path) !== undefined;
  }

  /** Whether a static host would answer for this path, as a file, a folder's index or a page without its ending. */
  serves(path: string): boolean {
    const index = path === "" || path.endsWith("/") ? `${path}index` : `${path}/index`;
    const candidates = [path, `${path}.html`, `${index}.html`, `${index}.htm`];
    return candidates.some((file) => this.files.has(file) || this.#packageFile(file));
  }

  /** The base under which a path would be that of a file: "/blog" for "blog/css/main.css". */
  baseThatFits(path: string): string | undefined {
    const names = path.split("/");
    const length = names.findIndex((_, at) => at > 0 && this.has(posix.join(...names.slice(at))));
    return length === -1 ? undefined : `/${names.slice(0, length).join("/")}`;
  }

  /** The path as the user would spell it. */
  locate(path: string): string {
    return join(this.folder, path);
  }
}
