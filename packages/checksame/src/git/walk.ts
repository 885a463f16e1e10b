import { basename, dirname, join } from "node:path";
import { isWithin, realLocation } from "@tools/core/paths";
import { entryAt, tryStat } from "@tools/core/read";
import { GIT_FOLDER } from "@tools/core/targets";
import { type WalkOptions, walk } from "@tools/core/walk";
import { type Found, mergeWalks, tryRealLocation } from "../found.ts";
import { type FolderRules, isIgnored, rulesAtTop, rulesInside } from "./folder-rules.ts";
import { isRepository } from "./repository.ts";

function isInRepository(folder: string): boolean {
  return isRepository(folder) || (dirname(folder) !== folder && isInRepository(dirname(folder)));
}

/** Outside a repository nothing marks the top of the project, and a stray ~/.gitignore must not hide its files. */
function inheritsRules(folder: string): boolean {
  if (isRepository(folder)) return false;
  return isInRepository(folder) || (folder !== process.cwd() && isWithin(process.cwd(), folder));
}

/** Reads the rules of each folder once, for all the paths given. */
class Rules {
  readonly #asked = new Map<string, FolderRules>();
  /** Whether any folder had a repository or a .gitignore. */
  found = false;

  #note(rules: FolderRules): FolderRules {
    this.found ||= rules.tree.isRepository || rules.files.length > 0;
    return rules;
  }

  /** The rules in a folder that the user asked for. Takes its real path. */
  #at(folder: string): FolderRules {
    let rules = this.#asked.get(folder);
    rules ??= inheritsRules(folder)
      ? rulesInside(this.#at(dirname(folder)), basename(folder), folder, true)
      : rulesAtTop(folder);
    this.#asked.set(folder, rules);
    return this.#note(rules);
  }

  /** Returns a test of whether git ignores a path below `root`. */
  below(root: string): (below: string) => boolean {
    const known = new Map<string, FolderRules>();
    const rulesIn = (below: string): FolderRules => {
      let rules = known.get(below);
      if (rules) return rules;
      const folder = join(root, below);
      // Git does not look behind a link, so the folder that one leads to counts as asked for.
      const asked = below === "." || entryAt(folder)?.isSymbolicLink();
      rules = asked
        ? this.#at(realLocation(folder))
        : rulesInside(rulesIn(dirname(below)), basename(below), folder, false);
      known.set(below, this.#note(rules));
      return rules;
    };
    return (below) => isIgnored(rulesIn(dirname(below)), basename(below), () => isRealFolder(join(root, below)));
  }
}

function isRealFolder(path: string): boolean {
  return entryAt(path)?.isDirectory() ?? false;
}

/** A folder or a glob that was given. */
interface Search {
  path: string;
  root: string;
  /** Whether the user named this path below the root, so that it counts even if it is ignored. */
  names(below: string): boolean;
}

/** Nothing for a path that is a file, or is missing. */
async function searchOf(path: string): Promise<Search | undefined> {
  if (entryAt(path)) return tryStat(path)?.isDirectory() ? { path, root: path, names: () => false } : undefined;
  const glob = (await import("@tools/core/glob")).parseGlob(path);
  if (!glob) return undefined;
  // A glob without ** names the files that it matches: '.env*' means what it means without the quotes.
  const names = (below: string): boolean =>
    !/\*\*|\/$/.test(path) &&
    glob.matches(below) &&
    (dirname(below) === "." || !glob.matches(dirname(below))) &&
    !isRealFolder(join(glob.base, below));
  return { path, root: glob.base, names };
}

async function walkSearch({ path, root, names }: Search, rules: Rules, options: WalkOptions): Promise<Found> {
  const realRoot = tryRealLocation(root);
  const ignores = rules.below(realRoot ?? root);
  let ignoredAny = false;
  const skip = (real: string, below: string): boolean => {
    if (options.skip?.(real, below)) return true;
    const ignored = real !== realRoot && ignores(below) && !names(below);
    ignoredAny ||= ignored;
    return ignored;
  };
  const found = await walk([path], { ...options, skip, skipFolders: GIT_FOLDER });
  if (ignoredAny && found.files.length === 0 && found.errors.length === 0) {
    const remedy = "Name the files that should count.";
    found.warnings.push({ file: path, cause: "git ignores all that was found there", remedy });
  }
  return found;
}

/** Core's walk, without `.git` and without what git ignores. A file or folder that is given by name always counts. */
export async function walkUnignored(paths: readonly string[], options: WalkOptions): Promise<Found> {
  const rules = new Rules();
  const files: string[] = [];
  const walks: Found[] = [];
  for (const path of new Set(paths)) {
    const search = await searchOf(path);
    if (search) walks.push(await walkSearch(search, rules, options));
    else files.push(path);
  }
  const found = mergeWalks(files.length > 0 ? [...walks, await walk(files, options)] : walks);
  if (!rules.found && found.errors.length === 0) {
    const remedy = "Add a .gitignore, or leave the flag out.";
    found.warnings.push({
      cause: "--gitignore has no effect: no repository or .gitignore was found in the folders given",
      remedy,
    });
  }
  return found;
}
