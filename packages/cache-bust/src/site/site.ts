import { join, relative } from "node:path";
import { isWithin, realLocation, withSlashes } from "@tools/core/paths";
import type { FoundFile } from "@tools/core/walk";
import { readChunks } from "../chunks.ts";
import { fingerprintOf } from "../fingerprint.ts";
import type { HashedNames } from "./hashed-names.ts";
import type { State } from "./state.ts";

/** The files of a site, and which of them are hashed copies of which. Paths are below its folder, with `/`. */
export class Site {
  readonly folder: string;
  readonly files: ReadonlyMap<string, FoundFile>;
  readonly #names: HashedNames | undefined;
  /** The copies that exist, newest last. */
  readonly #copies = new Map<string, string[]>();
  /** The answers of `originalOf` so far. */
  readonly #originals = new Map<string, string>();

  /** Without `history`, every file is taken at face value, as a browser takes it. */
  constructor(folder: string, files: readonly FoundFile[], history?: { state: State; names: HashedNames }) {
    this.folder = folder;
    this.files = new Map(files.map((file) => [file.below, file]));
    this.#names = history?.names;
    for (const [original, copies] of history?.state.assets ?? []) {
      this.#originals.set(original, original);
      for (const copy of copies) this.#addCopy(original, copy);
    }
  }

  #addCopy(original: string, copy: string): void {
    this.#originals.set(copy, original);
    if (this.files.has(copy)) this.#copies.set(original, [...this.copiesOf(original), copy]);
  }

  get copies(): ReadonlyMap<string, readonly string[]> {
    return this.#copies;
  }

  copiesOf(original: string): readonly string[] {
    return this.#copies.get(original) ?? [];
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

  /** Knows a copy that the state has lost, so that it is not hashed again. */
  #carriesOwnHash(path: string, original: string): boolean {
    const file = this.files.get(path);
    try {
      return file !== undefined && this.#names?.pathFor(original, fingerprintOf(readChunks(file.path))) === path;
    } catch {
      // The scan of the file reports the cause.
      return false;
    }
  }

  /** The original or, where that is gone, the newest copy, which stands in for it. */
  sourceOf(original: string): FoundFile | undefined {
    return this.files.get(original) ?? this.files.get(this.copiesOf(original).at(-1) ?? "");
  }

  /** Whether a static host would answer for this path, as a file, a folder's index or a page without its ending. */
  serves(path: string): boolean {
    const index = path === "" || path.endsWith("/") ? `${path}index` : `${path}/index`;
    return [path, `${path}.html`, `${index}.html`, `${index}.htm`].some((file) => this.files.has(file));
  }

  /** The path as the user would spell it. */
  locate(path: string): string {
    return join(this.folder, path);
  }

  /** The path in the site of a file given from the working directory, if it lies there. */
  pathOf(file: string): string | undefined {
    const [root, real] = [realLocation(this.folder), realLocation(file)];
    return isWithin(root, real) ? withSlashes(relative(root, real)) : undefined;
  }
}
