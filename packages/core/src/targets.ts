import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Diagnostic } from "./diagnostics.ts";
import { PROJECT_FILES } from "./project-folder.ts";
import type { FoundFile, Walk } from "./walk.ts";

/** A file to rewrite in place: write to `real`, and pass `aliases` on to the write. */
interface Target extends FoundFile {
  /** The links that lead to it. */
  aliases: string[];
}

/** Finding nothing to work on is an error, unless another error already tells why. `what` is a plural: "HTML files". */
export function requireFiles(found: Walk, what: string): void {
  if (found.files.length > 0 || found.errors.length > 0) return;
  found.errors.push({
    cause: `found no ${what}`,
    remedy: "Check the paths and --exclude, and that the site is built.",
  });
}

/** For `skipFolders`. No tool writes in a repository's own folder. */
export const GIT_FOLDER = [".git"] as const;
/** For `skipFolders`, in a tool that changes files: installed packages are not the site's to change. */
export const GIT_AND_PACKAGES = [".git", "node_modules"] as const;

/** A warning for each folder that seems to hold a site's sources, and not the built site. */
export function projectFolderWarnings(folders: readonly string[]): Diagnostic[] {
  return folders.flatMap((folder) => {
    const sign = PROJECT_FILES.find((name) => existsSync(join(folder, name)));
    if (sign === undefined) return [];
    return {
      file: folder,
      cause: `the folder holds ${sign}, so it may be the project's sources and not the built site`,
      remedy: `Give the generator's output folder, such as _site, dist or public. If this is it, keep ${sign} out of it.`,
    };
  });
}

export function outsideWarning(file: string): Diagnostic {
  return {
    file,
    cause: "a link leads outside the paths given, so nothing was written there",
    remedy: "Give the link's target as a path too, or replace the link with a copy.",
  };
}

/** One target for each real file, however many links lead to it. A file outside the paths given becomes a warning. */
export function inPlaceTargets({ files, warnings }: Walk): Target[] {
  const targets = new Map<string, Target>();
  for (const file of files) {
    if (file.outside) {
      warnings.push(outsideWarning(file.path));
      continue;
    }
    const target = targets.get(file.real) ?? { ...file, aliases: [] };
    targets.set(file.real, target);
    if (file.linked && !file.folderOutside) target.aliases.push(file.path);
    if (target.linked && !file.linked) Object.assign(target, file);
  }
  return [...targets.values()];
}
