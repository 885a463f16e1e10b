import { statSync } from "node:fs";
import { dirname, join, parse, posix, resolve } from "node:path";
import { isExpected } from "@tools/core/diagnostics";
import { withSlashes } from "@tools/core/paths";
import { readWhole } from "@tools/core/read";
import { SiteUrls } from "@tools/core/site-url";

/** Where a page is served from. */
export interface Place {
  /** The folder where `/…` URLs start. */
  root: string;
  /** Its path, and those of the links that lead to it. */
  paths: readonly string[];
}

/**
 * Files get URLs below this made-up folder, which stands for the whole disk. A relative URL stays below it, and so is
 * found even if it climbs out of the folder given. A URL that starts with `/` leaves it, and so starts at the root.
 */
const DISK = "<disk>/";
const MOST_REMEMBERED = 1000;
const urls = new SiteUrls();

function locate(url: string, base: string, root: string): string | undefined {
  const destination = urls.resolve(url, base);
  if (destination.kind !== "local") return undefined;
  const { path } = destination;
  return path.startsWith(DISK) ? join(parse(resolve(root)).root, path.slice(DISK.length)) : resolve(root, path);
}

/** Finds the files that URLs lead to. The pages of a folder mostly link to the same ones. */
export class Locator {
  readonly #found = new Map<string, (string | undefined)[]>();

  /** For each URL in the files of `place`, its file, or undefined if it is on another site. */
  locate(links: readonly string[], { root, paths }: Place, baseHref?: string): (string | undefined)[] {
    return paths.flatMap((path) => {
      const folder = dirname(path);
      const key = [root, folder, baseHref, ...links].join("\0");
      let files = this.#found.get(key);
      if (files === undefined) {
        const absolute = resolve(folder);
        const base = urls.baseOf(
          posix.join(DISK, withSlashes(absolute.slice(parse(absolute).root.length)), "/"),
          baseHref,
        );
        files = links.map((url) => locate(url, base, root));
        if (this.#found.size >= MOST_REMEMBERED) this.#found.clear();
        this.#found.set(key, files);
      }
      return files;
    });
  }
}

/** Undefined if there is no such file to read. */
export function readLinked(file: string): Buffer | undefined {
  try {
    // Reading a pipe would wait for ever.
    return statSync(file).isFile() ? readWhole(file) : undefined;
  } catch (error) {
    if (isExpected(error)) return undefined;
    throw error;
  }
}
