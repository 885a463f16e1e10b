import { fold } from "../references/name-search.ts";

const reverse = (text: string): string => text.split("").reverse().join("");

/** Finds paths by how they end, whatever their case. The ending "/a.png" finds both "a.png" and "img/a.png". */
export class PathIndex {
  /** Sorted by `key`, which is the folded path backwards, so that paths with one ending stand together. */
  readonly #entries: { key: string; path: string }[];

  constructor(paths: readonly string[]) {
    this.#entries = paths.map((path) => ({ key: reverse(fold(`/${path}`)), path }));
    this.#entries.sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key));
  }

  #find(ending: string, matches: (key: string, wanted: string) => boolean): string[] {
    const wanted = reverse(ending);
    let [low, high] = [0, this.#entries.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.#entries[middle]?.key as string) < wanted) low = middle + 1;
      else high = middle;
    }
    const paths: string[] = [];
    for (let entry = this.#entries[low]; entry && matches(entry.key, wanted); entry = this.#entries[++low])
      paths.push(entry.path);
    return paths;
  }

  /** `ending` must be folded. */
  endingIn(ending: string): string[] {
    return this.#find(ending, (key, wanted) => key.startsWith(wanted));
  }

  /**
   * The files that a script may mean by a folded path. It may put more folders in front, so "/img/a.png" can be
   * "docs/img/a.png". And the site may be served below a path, so "/blog/img/a.png" can be "img/a.png".
   */
  meantBy(path: string): string[] {
    let paths = this.endingIn(path);
    for (let slash = path.indexOf("/", 1); slash !== -1; slash = path.indexOf("/", slash + 1))
      paths = paths.concat(this.#find(path.slice(slash), (key, wanted) => key === wanted));
    return paths;
  }
}
