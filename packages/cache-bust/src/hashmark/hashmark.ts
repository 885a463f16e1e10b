import { createHash } from "node:crypto";
import { isAbsolute, join, parse, relative, resolve, sep } from "node:path";
import { checkArgument, checkOptions, checkPaths, types } from "@tools/core/arguments";
import { type Diagnostic, type Diagnostics, diagnose, UsageError } from "@tools/core/diagnostics";
import { withSlashes } from "@tools/core/paths";
import type { Pool } from "@tools/core/pool";
import { GIT_AND_PACKAGES, outsideWarning, projectFolderWarnings } from "@tools/core/targets";
import type { FoundFile } from "@tools/core/walk";
import { removeFile } from "@tools/core/write";
import { type AssetMap, readAssetMap, writeAssetMap } from "../asset-map.ts";
import { digestJob } from "../digest.ts";
import { HASHMARK_OPTION_TYPES, type HashmarkOptions } from "../options.ts";
import { fillPattern, patternShape, requireHashToken } from "../pattern.ts";
import { withThreads } from "../threads.ts";
import { type Copy, copyJob } from "./copy-job.ts";
import { findInputs } from "./inputs.ts";

export interface HashmarkResult extends Diagnostics {
  assets: AssetMap;
}

interface Planned extends Copy {
  file: FoundFile;
  /** Its key in the map. */
  original: string;
}

function checkPatternAndDigest({ pattern, digest = "sha256" }: HashmarkOptions): void {
  requireHashToken(checkArgument("pattern", pattern, types.string));
  try {
    createHash(digest);
  } catch {
    throw new UsageError(`unknown digest "${digest}"`, "Use one such as md5, sha1, sha256 or sha512.");
  }
}

/** Gives nothing for a file that already carries its own hash. */
function planCopy(file: FoundFile, digest: string, options: HashmarkOptions): Planned | undefined {
  const { pattern, length, cwd = ".", name = file.path } = options;
  const hash = digest.slice(0, length || undefined);
  const original = relative(cwd, name);
  const hashedPart = withSlashes(pattern).match(/[^/]*\{hash\}[^/]*/)?.[0] ?? "";
  const carries = (part: string): boolean => part.includes(hash) && patternShape(hashedPart, hash).test(part);
  if (options.name === undefined && original.split(sep).some(carries)) return undefined;
  const parts = parse(name);
  const dir = relative(cwd, parts.dir) || ".";
  const destination = resolve(cwd, fillPattern(pattern, { ...parts, dir, hash }));
  return { file, original: withSlashes(original), source: file.path, destination, digest };
}

/** Drops each copy that would land where other bytes are, or are to be. */
function withoutClashes(copies: Planned[], inputs: Omit<Copy, "destination">[], { errors }: Diagnostics): Planned[] {
  const byPath = new Map(inputs.map((input) => [resolve(input.source), input]));
  const contested = new Set<string>();
  for (const copy of copies) {
    const first = byPath.get(copy.destination) ?? copy;
    byPath.set(copy.destination, first);
    if (first.digest === copy.digest) continue;
    contested.add(copy.destination);
    errors.push({
      file: copy.source,
      cause: `would land on ${relative(".", copy.destination)}, as would ${first.source}, which differs`,
      remedy: "Use a longer hash, or put {dir} and {name} in the pattern.",
    });
  }
  return copies.filter(({ destination }) => !contested.has(destination));
}

async function copyAll(files: FoundFile[], options: HashmarkOptions, pool: Pool, log: Diagnostics): Promise<Planned[]> {
  const { digest: algorithm = "sha256" } = options;
  const paths = files.map(({ path }) => path);
  const digests = await pool.run(digestJob, paths, { algorithms: [algorithm], encoding: "hex" });
  const inputs = files.flatMap((file, at) => {
    const { result: [digest] = [], error } = digests[at] ?? {};
    if (error) log.errors.push(error);
    return digest === undefined ? [] : { file, source: file.path, digest };
  });
  const planned = inputs.flatMap(({ file, digest }) => planCopy(file, digest, options) ?? []);
  const copies = withoutClashes(planned, inputs, log);
  if (options.dryRun) return copies;
  const outcomes = await pool.run(copyJob, copies, algorithm);
  for (const { error } of outcomes) if (error) log.errors.push(error);
  return copies.filter((_, at) => !outcomes[at]?.error);
}

function removeSources(copies: Planned[], { errors, warnings }: Diagnostics): void {
  const destinations = new Set(copies.map(({ destination }) => destination));
  for (const { file } of copies) {
    try {
      if (file.folderOutside) warnings.push(outsideWarning(file.path));
      else if (!destinations.has(resolve(file.path))) removeFile(file.path);
    } catch (error) {
      errors.push(diagnose(error, file.path));
    }
  }
}

/** Copies files to names that hold their hash, as hashmark 5 does. No reference is rewritten. */
export async function hashmark(paths: string | readonly string[], given: HashmarkOptions): Promise<HashmarkResult> {
  const unknownOptions: Diagnostic[] = [];
  const pathList = checkPaths(paths);
  const options = checkOptions(given, HASHMARK_OPTION_TYPES, unknownOptions);
  checkPatternAndDigest(options);
  const { cwd = ".", assetMap, exclude, dryRun } = options;
  const mapFile = assetMap === undefined || isAbsolute(assetMap) ? assetMap : join(cwd, assetMap);
  const { files, folders, errors, warnings } = await findInputs(pathList, cwd, {
    exclude,
    skipFolders: GIT_AND_PACKAGES,
  });
  const result: HashmarkResult = { assets: {}, errors, warnings: [...unknownOptions, ...warnings] };
  // Copying a few files out of a project's root is ordinary. Renaming them, or taking all below it, is a slip.
  if (options.rename || pathList.some((path) => path.includes("**")))
    result.warnings.push(...projectFolderWarnings(folders));
  try {
    const known = mapFile === undefined ? {} : readAssetMap(mapFile);
    const inputs = files.filter(({ path }) => mapFile === undefined || resolve(path) !== resolve(mapFile));
    const copies = await withThreads(options, (pool) => copyAll(inputs, options, pool, result));
    const entries = copies.map(({ original, destination }) => [original, withSlashes(relative(cwd, destination))]);
    result.assets = Object.fromEntries(entries);
    if (dryRun) return result;
    // New entries come first, as in hashmark. The map is written before any source goes, so that none is forgotten.
    if (mapFile !== undefined && entries.some(([original = "", hashed]) => known[original] !== hashed))
      writeAssetMap(mapFile, { ...result.assets, ...known, ...result.assets });
    if (options.rename) removeSources(copies, result);
  } catch (error) {
    options.signal?.throwIfAborted();
    errors.push(diagnose(error, mapFile));
  }
  return result;
}
