import { basename, dirname, join } from "node:path";
import type { Diagnostics } from "@tools/core/diagnostics";
import { realLocation } from "@tools/core/paths";
import { GIT_FOLDER, outsideWarning, projectFolderWarnings, requireFiles } from "@tools/core/targets";
import { type FoundFile, walk } from "@tools/core/walk";
import { sourceFilter } from "./file-types.ts";
import { copyPath, FORMATS } from "./formats.ts";
import type { CompressOptions, Settings } from "./options.ts";
import { type CopyName, parseCopyName } from "./orphans.ts";

export interface Found extends Diagnostics {
  sources: string[];
  /** Copies whose source is not among `sources`. */
  possibleOrphans: CopyName[];
  /** The paths of those copies of `sources` that `--exclude` matches. */
  excludedCopies: Set<string>;
}

/** With `latest -> v2`, `latest/a.js` and `v2/a.js` would share their copies. Keeps the path without a link. */
function withoutLinkedRepeats(files: FoundFile[]): FoundFile[] {
  const byLocation = new Map<string, FoundFile>();
  for (const file of files) {
    const location = file.linked ? join(realLocation(dirname(file.path)), basename(file.path)) : file.real;
    if (!file.linked || !byLocation.has(location)) byLocation.set(location, file);
  }
  const chosen = new Set(byLocation.values());
  return files.filter((file) => chosen.has(file));
}

async function findExcludedCopies(sources: FoundFile[], exclude: readonly string[] = []): Promise<Set<string>> {
  if (exclude.length === 0) return new Set();
  const isExcluded = (await import("@tools/core/glob")).createMatcher(exclude);
  const copies = sources.flatMap(({ path, below }) =>
    FORMATS.map((format) => ({ path: copyPath(path, format), below: copyPath(below, format) })),
  );
  return new Set(copies.filter(({ path, below }) => isExcluded(below, path)).map(({ path }) => path));
}

export async function find(paths: readonly string[], options: CompressOptions, settings: Settings): Promise<Found> {
  const isSource = sourceFilter(options.ext ?? [], options.force ?? false);
  const walked = await walk(paths, {
    exclude: options.exclude,
    accept: (name) => isSource(name) || parseCopyName(name) !== undefined,
    skipFolders: GIT_FOLDER,
    ownFiles: settings.writes ? "tidy" : "skip",
  });
  const { errors, warnings } = walked;
  warnings.push(...projectFolderWarnings(walked.folders));
  const files = withoutLinkedRepeats(walked.files);
  const sources = files.filter(({ path }) => isSource(basename(path)));
  if (!settings.cleanOnly)
    requireFiles({ ...walked, files: sources }, "files of a type to compress (--ext adds types)");
  for (const { path, folderOutside } of sources) if (folderOutside) warnings.push(outsideWarning(path));

  const inside = (file: FoundFile): boolean => !file.folderOutside;
  const sourcePaths = new Set(sources.map(({ path }) => path));
  const copies = files.filter(inside).flatMap(({ path }) => parseCopyName(path) ?? []);
  return {
    sources: sources.filter(inside).map(({ path }) => path),
    possibleOrphans: copies.filter(({ source }) => !sourcePaths.has(source)),
    excludedCopies: await findExcludedCopies(sources, options.exclude),
    errors,
    warnings,
  };
}
