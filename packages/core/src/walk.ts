import { type Dirent, lstatSync, readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, normalize, resolve, sep } from "node:path";
import { checkPaths } from "./arguments.ts";
import { type Diagnostic, type Diagnostics, diagnose, errorCode } from "./diagnostics.ts";
import type { Glob, Matcher } from "./glob.ts";
import { clearIfAbandoned, clearLeftovers, isStateName, isTempName } from "./own-files.ts";
import { comparePaths, realLocation, sortByPath, withSlashes } from "./paths.ts";
import { isExpandedProject } from "./project-folder.ts";
import { entryAt } from "./read.ts";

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
  /** Chooses files by name. Looking at `real` is slower. */
  accept?(name: string, real: string): boolean;
  /** Leaves out a file or a whole folder, by its real path or its path below the root. */
  skip?(real: string, below: string): boolean;
  /** Names such as ".git" that are passed over below the paths given. A link into such a folder counts as `outside`. */
  skipFolders?: readonly string[];
  /** Our state and temp files are passed over by default. "tidy" also clears the leftovers of dead processes. */
  ownFiles?: "skip" | "tidy" | "include";
}

export interface Walk extends Diagnostics {
  /** In byte order of `path`, each path once. */
  files: FoundFile[];
  /** The `root` of each path given, also of one that held no file. */
  roots: string[];
  /** Those of the roots that were read as folders: all but the folders of files given. */
  folders: string[];
}

/** A file or folder on the way. It has the shape of the result, since copying one object for each file is slow. */
type Place = FoundFile;

function placeAt(path: string, root: string, below: string, real: string, linked: boolean): Place {
  return { path, root, below, real, linked, outside: false, folderOutside: false };
}

/** The walk of one path given. */
interface Branch {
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
  readonly folders = new Set<string>();
  readonly #found: FoundFile[] = [];
  /** Where each linked file's own entry lies: the real path of its folder, and its name. */
  readonly #entries = new Map<Place, string>();
  /** The real paths of what was given. */
  readonly #bounds = new Set<string>();
  /** The real paths of the folders of files given. A list may name thousands in one. */
  readonly #folders = new Map<string, string>();
  readonly #options: WalkOptions;
  readonly #excluded: Matcher | undefined;

  constructor(options: WalkOptions, excluded?: Matcher) {
    this.#options = options;
    this.#excluded = excluded;
  }

  /** `entry` is what `lstat` says of the path. */
  addPath(given: string, entry: Stats): void {
    const stats = entry.isSymbolicLink() ? statSync(given) : entry;
    const tidy = join(given, ".");
    // After a link, ".." leads elsewhere than tidying the text would have it.
    const misleads = given.includes("..") && realLocation(tidy) !== realpathSync.native(given);
    const path = misleads ? realpathSync.native(given) : tidy;
    if (stats.isDirectory()) {
      const real = realpathSync.native(path);
      this.#bounds.add(real);
      this.roots.add(path);
      if (!this.#isLeftOut(placeAt(path, path, basename(path), real, false))) this.#enterRoot(path, real);
      return;
    }
    const root = dirname(path);
    const name = basename(path);
    const own = child(this.#realFolder(root), name);
    // Elsewhere than on Linux, the name may be spelled in another case than the file's own.
    const real = entry.isSymbolicLink() || process.platform !== "linux" ? realpathSync.native(path) : own;
    this.roots.add(root);
    this.#bounds.add(real).add(own);
    // A list names files, and excluding their folder should work as it does when that folder is walked.
    if (!isAbsolute(path) && this.#excluded?.(withSlashes(path), path)) return;
    const place = placeAt(path, root, name, real, real !== own);
    if (place.linked) this.#entries.set(place, own);
    if (stats.isFile() && !this.#isLeftOut(place) && this.#takes(place, name)) this.#found.push(place);
  }

  #realFolder(folder: string): string {
    let real = this.#folders.get(folder);
    if (real === undefined) {
      real = realpathSync.native(folder);
      this.#folders.set(folder, real);
      if (this.#options.ownFiles === "tidy") clearLeftovers(real);
    }
    return real;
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
    const branch: Branch = { ancestors: new Set(), matched: false };
    this.roots.add(root);
    this.folders.add(root);
    this.#enter(placeAt(root, root, "", real, false), branch, glob);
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
    const pathStart = child(parent.path, "");
    const realStart = child(parent.real, "");
    const belowStart = parent.below === "" ? "" : `${parent.below}/`;
    for (const entry of this.#list(parent.path)) {
      const { name } = entry;
      if (this.#options.skipFolders?.includes(name)) continue;
      const below = belowStart + name;
      const linked = parent.linked || entry.isSymbolicLink();
      const place = placeAt(pathStart + name, parent.root, below, realStart + name, linked);
      if (linked) this.#entries.set(place, place.real);
      if (glob === undefined || glob.matches(below)) {
        branch.matched = true;
        this.#visit(place, entry, branch);
      } else if (!entry.isFile() && glob.mayHoldMatches(below)) {
        this.#visit(place, entry, branch, glob);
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

  #visit(place: Place, entry: Dirent, branch: Branch, unmatched?: Glob): void {
    if (this.#isLeftOut(place)) return;
    const kind = entry.isSymbolicLink() ? this.#follow(place, unmatched === undefined) : entry;
    if (kind?.isDirectory()) this.#enter(place, branch, unmatched);
    else if (kind?.isFile() && !unmatched && this.#takes(place, entry.name)) this.#found.push(place);
  }

  /** Moves `place.real` to the link's target. */
  #follow(place: Place, wanted: boolean): Stats | undefined {
    try {
      place.real = realpathSync.native(place.path);
      return this.#options.skip?.(place.real, place.below) ? undefined : statSync(place.real);
    } catch (error) {
      const dangles = ["ENOENT", "ELOOP", "ENOTDIR"].includes(errorCode(error) ?? "");
      if (!dangles) this.errors.push(diagnose(error, place.path));
      else if (wanted)
        this.warnings.push({ file: place.path, cause: "the link leads nowhere", remedy: "Repair or remove it." });
      return undefined;
    }
  }

  #isLeftOut({ path, below, real }: Place): boolean {
    if (this.#options.skip?.(real, below)) return true;
    return this.#excluded?.(below, path) ?? false;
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
    return accept?.(name, place.real) ?? true;
  }

  /** `overlapping`: several paths were given, which may spell one file in different ways. */
  files(overlapping: boolean): FoundFile[] {
    const inside = new Map<string, boolean>();
    const isSkipped = (real: string): boolean => this.#options.skipFolders?.includes(basename(real)) ?? false;
    const isInside = (real: string): boolean => {
      let answer = inside.get(real);
      answer ??= this.#bounds.has(real) || (dirname(real) !== real && !isSkipped(real) && isInside(dirname(real)));
      inside.set(real, answer);
      return answer;
    };
    for (const [place, entry] of this.#entries) {
      place.outside = !isInside(place.real);
      place.folderOutside = !isInside(entry);
    }
    return sortByPath(overlapping ? eachOnce(this.#found) : this.#found);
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

/** Other tools take `!src/api/**` to mean "not these". */
function withNegationHint(error: Diagnostic): Diagnostic {
  if (!error.file?.startsWith("!")) return error;
  return { ...error, remedy: `A path cannot be negated. To leave files out, give --exclude '${error.file.slice(1)}'.` };
}

/** Finds the files in the given files, folders and globs. Follows links, and passes over pipes and devices. */
export async function walk(paths: readonly string[], options: WalkOptions = {}): Promise<Walk> {
  const excluded = options.exclude?.length ? (await import("./glob.ts")).createMatcher(options.exclude) : undefined;
  const walker = new Walker(options, excluded);
  const given = new Set(checkPaths(paths));
  const isWholeProject = isExpandedProject(given);
  if (isWholeProject) walker.folders.add(".");
  for (const path of given) {
    if (isWholeProject && options.skipFolders?.includes(path)) continue;
    try {
      // An unset shell variable must not come to mean the working directory.
      if (path === "") walker.errors.push({ cause: "a path is empty", remedy: 'Write "." for the working directory.' });
      else {
        const entry = entryAt(path);
        const glob = entry ? undefined : (await import("./glob.ts")).parseGlob(path);
        if (glob) walker.addGlob(path, glob);
        // With no entry, asking again throws the reason.
        else walker.addPath(path, entry ?? lstatSync(path));
      }
    } catch (error) {
      walker.errors.push(diagnose(error, path));
    }
  }
  const { warnings, roots, folders } = walker;
  const errors = walker.errors.map((error) => (given.has(error.file ?? "") ? withNegationHint(error) : error));
  return { files: walker.files(given.size > 1), roots: [...roots], folders: [...folders], errors, warnings };
}
