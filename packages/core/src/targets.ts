import type { Diagnostic } from "./diagnostics.ts";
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
