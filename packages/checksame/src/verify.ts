import { readFileSync } from "node:fs";
import { relative } from "node:path";
import { checkArgument, checkOptions, checkPaths, types } from "@tools/core/arguments";
import { type Diagnostics, diagnose } from "@tools/core/diagnostics";
import { realLocation, withSlashes } from "@tools/core/paths";
import { readStdin } from "@tools/core/read";
import { type Changes, compareDigests, digestsByName, hasChanges, noChanges } from "./changes.ts";
import { inputFinder, withLists } from "./inputs.ts";
import { parseManifest } from "./manifest.ts";
import { mismatchHints } from "./mismatch-hints.ts";
import { INPUT_OPTION_TYPES, type InputOptions } from "./options.ts";
import { scanFiles } from "./scan.ts";

export interface VerifyResult extends Diagnostics {
  /** Whether the files are as the manifest has them. False after any error. */
  same: boolean;
  changes: Changes;
}

/** Compares the given paths with a manifest that was made of them earlier. The file `-` is standard input. */
export async function verify(
  paths: string | readonly string[],
  manifestFile: string,
  options?: InputOptions,
): Promise<VerifyResult> {
  const result: VerifyResult = { same: false, changes: noChanges(), errors: [], warnings: [] };
  const given = checkPaths(paths);
  const file = checkArgument("manifestFile", manifestFile, types.path);
  const checked = checkOptions(options, INPUT_OPTION_TYPES, result.warnings);
  let before: Map<string, string>;
  try {
    before = parseManifest(file === "-" ? readStdin() : readFileSync(file), file);
  } catch (error) {
    result.errors.push(diagnose(error, file));
    return result;
  }
  const inputs = await scanFiles(inputFinder(withLists(given, checked, result), checked), checked);
  result.errors = result.errors.concat(inputs.errors);
  result.warnings = result.warnings.concat(inputs.warnings);
  if (result.errors.length > 0) return result;

  const after = digestsByName(inputs);
  // A manifest that is kept inside its tree cannot hold its own digest.
  const own = withSlashes(relative(realLocation(inputs.base), realLocation(file)));
  before.delete(own);
  after.delete(own);
  const changes = compareDigests(before, after);
  for (const hint of mismatchHints([...before.keys()], inputs.names, changes)) result.warnings.push({ file, ...hint });
  return { ...result, same: !hasChanges(changes), changes };
}
