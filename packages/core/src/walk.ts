import { type Dirent, lstatSync, readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, normalize, resolve, sep } from "node:path";
import { type Diagnostics, diagnose, errorCode } from "./diagnostics.ts";
import type { Glob, Matcher } from "./glob.ts";
import { clearIfAbandoned, clearLeftovers, isStateName, isTempName } from "./own-files.ts";
import { comparePaths, realLocation, withSlashes } from "./paths.ts";

export interface FoundFile {
  /** As the user would spell it: the path given, then the names below it. */
  path: string;
  /** The folder given. For a file it is the file's folder, and for a glob the part before the first wildcard. */
  root: string;
  /** The path below `root`, with `/`. */
  below: string;
  /** Absolute, with every link resolved. Paths that lead to one file share it. */
  real: string;
  /** The path is a link, or passes through one below `root`. */
  linked: boolean;
  /** The file itself lies outside all the paths given, so it must not be rewritten. */
  outside: boolean;
  /** So does its folder, so nothing may be written beside it. */
  folderOutside: boolean;
}

export interface WalkOptions {
  exclude?: readonly string[];
  /** Chooses files by name. */
  accept?(name: string): boolean;
  /** Leaves out a file or a whole folder, by its real path. */
  skip?(real: string): boolean;
  /** Our state and temp files are passed over by default. "tidy" also clears the leftovers of dead processes. */
  ownFiles?: "skip" | "tidy" | "include";
}

export interface Walk extends Diagnostics {
  /** In byte order of `path`, each path once. */
  files: FoundFile[];
  /** The `root` of each path given, also of one that held no file. */
  roots: string[];
}

interface Place {
  path: string;
  below: string;
  real: string;
  /** The real path of the folder that lists it. */
  folder: string;
  linked: boolean;
}

/** The walk of one path given. */
interface Branch {
  root: string;
  /** The real paths of the folders being read, to find loops. */
  ancestors: Set<string>;
  matched: boolean;
}

function child(folder: string, name: string): string {
  if (folder === ".") return name;
  return folder.endsWith(sep) ? folder + name : folder + sep + name;
}

class Walker implements Diagnostics {
  readonly errors: Diagnostics["errors"] = [];
  readonly warnings: Diagnostics["warnings"] = [];
  readonly roots = new Set<string>();
  readonly #found: (Place & { root: string })[] = [];
  /** The real paths of what was given. */
  readonly #bounds = new Set<string>();
  readonly #tidied = new Set<string>();
  readonly #options: WalkOptions;
  readonly #excluded: Matcher | undefined;

  constructor(options: WalkOptions, excluded?: Matcher) {
    this.#options = options;
    this.#excluded = excluded;
  }

  addPath(given: string): void {
    const stats = statSync(given);
    const real = realpathSync.native(given);
    // After a link, ".." leads elsewhere than tidying the text would have it.
    const path = given.includes("..") && realLocation(given) !== real ? real : join(given, ".");
    this.#bounds.add(real);
    if (stats.isDirectory()) {
      if (!this.#isLeftOut({ path, below: basename(path), real })) this.#enterRoot(path, real);
      return;
    }
    const root = dirname(path);
    const folder = realpathSync.native(root);
    const name = basename(path);
    this.roots.add(root);
    this.#bounds.add(child(folder, name));
    if (this.#options.ownFiles === "tidy" && !this.#tidied.has(folder)) clearLeftovers(folder);
    this.#tidied.add(folder);
    // A list names files, and excluding their folder should work as it does when that folder is walked.
    if (!isAbsolute(path) && this.#excluded?.(withSlashes(path))) return;
    const place = { path, below: name, real, folder, linked: real !== child(folder, name) };
    this.#visit(place, name, stats, { root, ancestors: new Set(), matched: true });
  }

  addGlob(pattern: string, glob: Glob): void {
    const root = normalize(glob.base);
    if (statSync(root, { throwIfNoEntry: false })?.isDirectory()) {
      const real = realpathSync.native(root);
      this.#bounds.add(real);
      if (this.#enterRoot(root, real, glob).matched) return;
    }
    this.errors.push({
      file: pattern,
      cause: "no file matches",
      remedy: "Check the pattern and the working directory.",
    });
  }

  #enterRoot(root: string, real: string, glob?: Glob): Branch {
    const branch: Branch = { root, ancestors: new Set(), matched: false };
    this.roots.add(root);
    this.#enter({ path: root, below: "", real, folder: real, linked: false }, branch, glob);
    return branch;
  }

  /** Reads a folder. With a glob, only matches count, and then all that lies in a matching folder. */
  #enter(parent: Place, branch: Branch, glob?: Glob): void {
    if (branch.ancestors.has(parent.real)) {
      this.warnings.push({
        file: parent.path,
        cause: "the link leads back to a folder above it, and was not followed",
      });
      return;
    }
    branch.ancestors.add(parent.real);
    for (const entry of this.#list(parent.path)) {
      const { name } = entry;
      const below = parent.below === "" ? name : `${parent.below}/${name}`;
      const linked = parent.linked || entry.isSymbolicLink();
      const place = {
        path: child(parent.path, name),
        below,
        real: child(parent.real, name),
        folder: parent.real,
        linked,
      };
      if (glob === undefined || glob.matches(below)) {
        branch.matched = true;
        this.#visit(place, name, entry, branch);
      } else if (!entry.isFile() && below.split("/").length < glob.depth) {
        this.#visit(place, name, entry, branch, glob);
      }
    }
    branch.ancestors.delete(parent.real);
  }

  #list(folder: string): Dirent[] {
    try {
      return readdirSync(folder, { withFileTypes: true });
    } catch (error) {
      this.errors.push(diagnose(error, folder));
      return [];
    }
  }

  #visit(place: Place, name: string, entry: Dirent | Stats, branch: Branch, unmatched?: Glob): void {
    if (this.#isLeftOut(place)) return;
    const kind = entry.isSymbolicLink() ? this.#follow(place, unmatched === undefined) : entry;
    if (kind?.isDirectory()) this.#enter(place, branch, unmatched);
    else if (kind?.isFile() && !unmatched && this.#takes(place, name))
      this.#found.push({ ...place, root: branch.root });
  }

  /** Moves `place.real` to the link's target. */
  #follow(place: Place, wanted: boolean): Stats | undefined {
    try {
      place.real = realpathSync.native(place.path);
      return this.#options.skip?.(place.real) ? undefined : statSync(place.real);
    } catch (error) {
      const dangles = ["ENOENT", "ELOOP", "ENOTDIR"].includes(errorCode(error) ?? "");
      if (!dangles) this.errors.push(diagnose(error, place.path));
      else if (wanted)
        this.warnings.push({ file: place.path, cause: "the link leads nowhere", remedy: "Repair or remove it." });
      return undefined;
    }
  }

  #isLeftOut({ path, below, real }: Pick<Place, "path" | "below" | "real">): boolean {
    if (this.#options.skip?.(real)) return true;
    return this.#excluded?.(below, withSlashes(path)) ?? false;
  }

  #takes(place: Place, name: string): boolean {
    const { ownFiles = "skip", accept } = this.#options;
    if (ownFiles !== "include" && name.startsWith(".")) {
      if (isStateName(name)) return false;
      if (isTempName(name)) {
        if (ownFiles === "tidy") clearIfAbandoned(place.path);
        return false;
      }
    }
    return accept?.(name) ?? true;
  }

  /** `overlapping`: several paths were given, which may spell one file in different ways. */
  files(overlapping: boolean): FoundFile[] {
    const inside = new Map<string, boolean>();
    const isInside = (real: string): boolean => {
      let answer = inside.get(real);
      answer ??= this.#bounds.has(real) || (dirname(real) !== real && isInside(dirname(real)));
      inside.set(real, answer);
      return answer;
    };
    const files = this.#found.map(({ path, root, below, real, folder, linked }) => {
      const outside = linked && !isInside(real);
      const folderOutside = linked && !isInside(child(folder, basename(path)));
      return { path, root, below, real, linked, outside, folderOutside };
    });
    return (overlapping ? eachOnce(files) : files).sort((a, b) => comparePaths(a.path, b.path));
  }
}

/** Of two spellings of one path, keeps that from the outer root, so that the order of arguments does not matter. */
function eachOnce(files: FoundFile[]): FoundFile[] {
  const here = process.cwd();
  const byPath = new Map<string, FoundFile>();
  for (const file of files) {
    const key = resolve(here, file.path);
    const rival = byPath.get(key);
    if (!rival || (file.below.length - rival.below.length || comparePaths(rival.path, file.path)) > 0)
      byPath.set(key, file);
  }
  return [...byPath.values()];
}

function exists(path: string): boolean {
  try {
    return Boolean(lstatSync(path));
  } catch {
    return false;
  }
}

/** Finds the files in the given files, folders and globs. Follows links, and passes over pipes and devices. */
export async function walk(paths: readonly string[], options: WalkOptions = {}): Promise<Walk> {
  const excluded = options.exclude?.length ? (await import("./glob.ts")).createMatcher(options.exclude) : undefined;
  const walker = new Walker(options, excluded);
  for (const path of new Set(paths)) {
    try {
      // An unset shell variable must not come to mean the working directory.
      if (path === "") walker.errors.push({ cause: "a path is empty", remedy: 'Write "." for the working directory.' });
      else {
        const glob = exists(path) ? undefined : (await import("./glob.ts")).parseGlob(path);
        if (glob) walker.addGlob(path, glob);
        else walker.addPath(path);
      }
    } catch (error) {
      walker.errors.push(diagnose(error, path));
    }
  }
  const { errors, warnings, roots } = walker;
  return { files: walker.files(paths.length > 1), roots: [...roots], errors, warnings };
}
