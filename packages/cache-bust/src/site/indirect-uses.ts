import { posix } from "node:path";
import { addTo } from "../groups.ts";
import { kindOf } from "../references/kinds.ts";
import { fold } from "../references/name-search.ts";
import type { IndirectUse } from "../references/scan-result.ts";
import { PathIndex } from "./path-index.ts";
import type { Site } from "./site.ts";

export interface Matches {
  /** Original paths. They need not exist. */
  paths: string[];
  /** Follows the name of the file that has the use. */
  reason: string;
}

/** Works out which files an indirect use may mean. */
export class UseMatcher {
  readonly #site: Site;
  readonly #index: PathIndex;
  readonly #scripts: string[];
  /** The folders that import maps give each prefix. Maps are in pages, which are all read first. */
  readonly #mappedFolders = new Map<string, string[]>();

  constructor(site: Site) {
    this.#site = site;
    this.#index = new PathIndex(site.assets);
    this.#scripts = site.assets.filter((path) => kindOf(path) === "script");
  }

  addFolderMapping(prefix: string, folder: string): void {
    if (!this.#mappedFolders.get(prefix)?.includes(folder)) addTo(this.#mappedFolders, prefix, folder);
  }

  /** Both the files whose URL the replacement turns into that of another file, and those others. */
  #replaced(from: string | RegExp, to: string): string[] {
    return this.#site.assets.flatMap((path) => {
      const other = `/${path}`.replace(from, to).slice(1);
      return other !== path && kindOf(other) !== "page" && this.#site.sourceOf(other) ? [path, other] : [];
    });
  }

  /** The files for which a selector's test could come out differently once the name has a hash in it. */
  #tested(operator: string, value: string): string[] {
    const [path = "", rest] = fold(value).split(/[?#]/);
    const piece = path.slice(path.lastIndexOf("/") + 1);
    if (piece === "") return [];
    const atStart = piece !== path || operator === "" || operator === "^";
    const atEnd = rest !== undefined || operator === "" || operator === "$";
    const passes = (file: string): boolean =>
      `/${fold(posix.basename(file))}/`.includes(`${atStart ? "/" : ""}${piece}${atEnd ? "/" : ""}`);
    const candidates = atEnd ? this.#index.endingIn(piece) : this.#site.assets;
    return candidates.filter((file) => passes(file) && !passes(this.#site.sampleCopyOf(file)));
  }

  /** The same for a regular expression that spells out a name's first word. One such as /\w+\.js/ is about all files. */
  #matched(regex: RegExp): string[] {
    const source = regex.source.toLowerCase();
    return this.#site.assets.filter((path) => {
      const word = /[a-z]{3,}(?=.*\.)/i.exec(posix.basename(path))?.[0].toLowerCase();
      return (
        word && source.includes(word) && regex.test(`/${path}`) && !regex.test(`/${this.#site.sampleCopyOf(path)}`)
      );
    });
  }

  /** Nothing for a loader, which means whatever nothing else refers to. */
  match(use: IndirectUse): Matches {
    switch (use.kind) {
      case "name":
        return { paths: this.#index.meantBy(use.path), reason: "names it where the name cannot be rewritten" };
      case "pattern": {
        const paths = this.#index.endingIn(use.end).filter((path) => {
          // The start may begin with the path that the site is served at.
          const starts = [use.start, use.start.replace(/^[^/]*\/(?=.)/, "")];
          return starts.some((start) => `/${fold(path)}`.includes(`/${start}`));
        });
        return { paths, reason: `may put its name together, as ${use.start}…${use.end}` };
      }
      case "replace": {
        const from = use.flags === undefined ? use.from : new RegExp(use.from, use.flags.replace("y", ""));
        return { paths: this.#replaced(from, use.to), reason: `may make one URL from another, by replacing ${from}` };
      }
      case "selector":
        return { paths: this.#tested(use.operator, use.value), reason: "tests its name" };
      case "regex":
        return {
          paths: this.#matched(new RegExp(use.source, use.flags.replace(/[gy]/g, ""))),
          reason: "tests its name",
        };
      case "import":
        return {
          paths: this.#scripts.filter((path) => path.startsWith(use.start)),
          reason: "may import it by a computed name",
        };
      case "bare-import": {
        const paths = [...this.#mappedFolders]
          .filter(([prefix]) => use.specifier.startsWith(prefix))
          .flatMap(([prefix, folders]) =>
            folders.map((folder) => posix.join(folder, use.specifier.slice(prefix.length))),
          );
        return { paths, reason: "imports it through a folder of an import map" };
      }
      case "worker": {
        const paths = this.#index.endingIn(`/${fold(use.name)}`).filter((path) => kindOf(path) === "script");
        return { paths, reason: "registers it as a service worker" };
      }
      case "loader":
        return { paths: [], reason: "" };
    }
  }
}
