import { lstatSync, statSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { withSlashes } from "@tools/core/paths";
import { requireFiles } from "@tools/core/targets";
import { type Walk, type WalkOptions, walk } from "@tools/core/walk";
import { joinWalks } from "../walks.ts";

/** Whatever cannot be asked passes for a file, so that the walk names the cause. */
function kindOf(path: string): "folder" | "file" | "glob" {
  try {
    if (!lstatSync(path, { throwIfNoEntry: false })) return "glob";
    return statSync(path).isDirectory() ? "folder" : "file";
  } catch {
    return "file";
  }
}

/** hashmark's globs pass over hidden files, and do not take what lies in a matching folder. */
async function walkGlob(glob: string, options: WalkOptions): Promise<Walk> {
  const { default: picomatch } = await import("picomatch");
  const found = await walk([glob], options);
  const matches = picomatch(picomatch.scan(withSlashes(glob), { nonegate: true }).glob || "*", { nonegate: true });
  found.files = found.files.filter(({ below }) => matches(below));
  if (found.files.length === 0 && found.errors.length === 0)
    found.errors.push({ file: glob, cause: "no file matches", remedy: "Check the pattern and --cwd." });
  return found;
}

/** The files that hashmark would take for these arguments, each once. */
export async function findInputs(args: readonly string[], cwd: string, options: WalkOptions): Promise<Walk> {
  const given = { folder: [] as string[], file: [] as string[], glob: [] as string[] };
  for (const arg of args) {
    const path = isAbsolute(arg) || arg === "" ? arg : join(cwd, arg);
    given[kindOf(path)].push(path);
  }
  const walks = [await walk(given.file, options)];
  for (const glob of given.glob) walks.push(await walkGlob(glob, options));
  const found = joinWalks(walks);
  const remedy =
    "For the files in it, write a glob such as 'folder/**/*.css'. For a whole site, give the pattern with --pattern.";
  for (const file of given.folder) found.warnings.push({ file, cause: "is a folder, and was passed over", remedy });
  requireFiles(found, "files");
  return found;
}
