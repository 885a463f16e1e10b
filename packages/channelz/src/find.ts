import { statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { type Diagnostics, diagnose } from "@tools/core/diagnostics";
import { realLocation } from "@tools/core/paths";
import { outsideWarning, requireFiles } from "@tools/core/targets";
import { type FoundFile, walk } from "@tools/core/walk";
import { isListed, sourceFilter } from "./file-types.ts";
import { FORMATS } from "./formats.ts";
import type { CompressOptions, Settings } from "./options.ts";
import { isLabelledGzip } from "./origin.ts";

interface Found extends Diagnostics {
  sources: string[];
  /** Copies of a listed type whose source is gone, and which `--clean` may remove. */
  orphans: string[];
}

/** The path of the source, if this is named like a copy of a listed type. */
function listedSourceOf(path: string): string | undefined {
  const format = FORMATS.find((ending) => path.endsWith(`.${ending}`));
  const source = format && path.slice(0, -format.length - 1);
  return source && isListed(source) ? source : undefined;
}

/** A link to a folder gives its files a second path but no second place for copies. The path without a link wins. */
function eachPlaceOnce(files: FoundFile[]): FoundFile[] {
  const places = new Map<string, FoundFile>();
  for (const file of files) {
    const place = file.linked ? join(realLocation(dirname(file.path)), basename(file.path)) : file.real;
    if (!file.linked || !places.has(place)) places.set(place, file);
  }
  const chosen = new Set(places.values());
  return files.filter((file) => chosen.has(file));
}

export async function find(paths: readonly string[], options: CompressOptions, settings: Settings): Promise<Found> {
  const isSource = sourceFilter(options.ext ?? [], options.force ?? false);
  const walked = await walk(paths, {
    exclude: options.exclude,
    accept: (name) => isSource(name) || listedSourceOf(name) !== undefined,
    ownFiles: settings.writes ? "tidy" : "skip",
  });
  const { errors, warnings } = walked;
  const files = eachPlaceOnce(walked.files);
  const sources = files.filter(({ path }) => isSource(basename(path)));
  if (!settings.cleanOnly) requireFiles({ ...walked, files: sources }, "files of a type to compress");
  for (const { path, folderOutside } of sources) if (folderOutside) warnings.push(outsideWarning(path));

  const present = new Set(sources.map(({ path }) => path));
  const isOrphan = ({ path, folderOutside }: FoundFile): boolean => {
    const source = listedSourceOf(path);
    if (source === undefined || folderOutside || present.has(source)) return false;
    try {
      // The source may be there and just not among the paths given.
      return !statSync(source, { throwIfNoEntry: false }) && !(path.endsWith(".gz") && isLabelledGzip(path));
    } catch (error) {
      (settings.clean ? errors : warnings).push(diagnose(error, path));
      return false;
    }
  };
  return {
    sources: sources.filter(({ folderOutside }) => !folderOutside).map(({ path }) => path),
    orphans: files.filter(isOrphan).map(({ path }) => path),
    errors,
    warnings,
  };
}
