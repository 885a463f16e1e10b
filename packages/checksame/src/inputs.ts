import { statSync } from "node:fs";
import { dirname } from "node:path";
import { type Diagnostic, type Diagnostics, diagnose, errorCode } from "@tools/core/diagnostics";
import { readList } from "@tools/core/list";
import { tryStat } from "@tools/core/read";
import { type WalkOptions, walk } from "@tools/core/walk";
import type { Found } from "./found.ts";
import { commonFolder, nameFiles } from "./names.ts";
import { type InputOptions, pathsOf } from "./options.ts";
import type { Finder } from "./scan.ts";

/** The paths given, and those in the list files. */
export function withLists(paths: readonly string[], { list }: InputOptions, { errors }: Diagnostics): string[] {
  const listed = pathsOf(list).flatMap((file) => {
    try {
      return readList(file);
    } catch (error) {
      errors.push(diagnose(error, file));
      return [];
    }
  });
  return [...paths, ...listed];
}

/** A path that cannot be reached, for lack of permission say, may well exist. */
function isAbsent(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false }) === undefined;
  } catch (error) {
    return errorCode(error) === "ENOTDIR";
  }
}

/** `.env,.env.local` and a quoted `~/.npmrc` or `$HOME/.npmrc` would be absent for ever, and watch nothing. */
function looksMistyped(path: string): boolean {
  return /^~|^\$|^!(?!\()|,/.test(path.replace(/\{.*\}/, ""));
}

function mistypedWarning(file: string): Diagnostic {
  const remedy = "Give one path to each --optional, and leave ~ and variables outside single quotes.";
  return { file, cause: "this optional path is taken as it is written, and does not exist", remedy };
}

/**
 * Drops the errors about optional paths that are absent, but counts their folders among the roots. So the names of the
 * other files do not shift when `.env` appears, and a file that moves from one optional path to another is noticed.
 */
async function allowAbsent(found: Found, optional: readonly string[]): Promise<Found> {
  const absent = optional.filter((path) => found.errors.some(({ file }) => file === path) && isAbsent(path));
  if (absent.length === 0) return found;
  const { parseGlob } = await import("@tools/core/glob");
  const roots = absent.map((path) => parseGlob(path)?.base ?? dirname(path));
  const errors = found.errors.filter(({ file }) => file === undefined || !absent.includes(file));
  const warnings = [...found.warnings, ...absent.filter(looksMistyped).map(mistypedWarning)];
  return { ...found, roots: [...found.roots, ...roots], errors, warnings };
}

/** The walk passes over pipes. Whoever names one, as in `<(node -v)`, expects its text to count. */
function pipeError(file: string): Diagnostic {
  return { file, cause: "a pipe cannot be hashed", remedy: "Save its text in a file, and give that." };
}

/** `paths` already includes those of any lists. `skip` leaves out files and folders by their real path. */
export function inputFinder(paths: readonly string[], options: InputOptions, skip?: WalkOptions["skip"]): Finder {
  const optional = pathsOf(options.optional).filter((path) => !paths.includes(path));
  return async (walkOptions) => {
    const pipes = [...paths, ...optional].filter((path) => tryStat(path)?.isFIFO());
    const all = [...paths, ...optional].filter((path) => !pipes.includes(path));
    const search = options.gitignore ? (await import("./git/walk.ts")).walkUnignored : walk;
    const found = await allowAbsent(await search(all, { ...walkOptions, exclude: options.exclude, skip }), optional);
    const errors = [...found.errors, ...pipes.map(pipeError)];
    const mayBeEmpty = paths.length === 0 && optional.length > 0;
    return { ...nameFiles(found, commonFolder(found.roots)), mayBeEmpty, errors, warnings: found.warnings };
  };
}
