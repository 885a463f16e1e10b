import { readFileSync } from "node:fs";
import { relative } from "node:path";
import { type Diagnostics, diagnose } from "@tools/core/diagnostics";
import { realLocation, withSlashes } from "@tools/core/paths";
import { readStdin } from "@tools/core/read";
import { type Changes, compareDigests, digestsByName, hasChanges, noChanges } from "./changes.ts";
import { type InputOptions, withLists } from "./inputs.ts";
import { parseManifest } from "./manifest.ts";
import { survey } from "./survey.ts";

export interface VerifyResult extends Diagnostics {
  /** Whether the files are as the manifest has them. False after any error. */
  same: boolean;
  changes: Changes;
}

/** Compares the given paths with a manifest that was made of them earlier. The file `-` is standard input. */
export async function verify(
  paths: readonly string[],
  manifestFile: string,
  options: InputOptions = {},
): Promise<VerifyResult> {
  const result: VerifyResult = { same: false, changes: noChanges(), errors: [], warnings: [] };
  let before: Map<string, string>;
  try {
    before = parseManifest(manifestFile === "-" ? readStdin() : readFileSync(manifestFile), manifestFile);
  } catch (error) {
    result.errors.push(diagnose(error, manifestFile));
    return result;
  }
  const inputs = await survey(withLists(paths, options, result), { exclude: options.exclude }, options);
  result.errors = result.errors.concat(inputs.errors);
  result.warnings = inputs.warnings;
  if (result.errors.length > 0) return result;

  const after = digestsByName(inputs);
  // A manifest that is kept inside its tree cannot hold its own digest.
  const own = withSlashes(relative(realLocation(inputs.base), realLocation(manifestFile)));
  before.delete(own);
  after.delete(own);
  const changes = compareDigests(before, after);
  // Trimming such a name would hide a real rename, since a name may end in white space.
  const padded = changes.removed.find((name) => after.has(name.trimEnd()) && !before.has(name.trimEnd()));
  if (padded !== undefined) {
    result.warnings.push({
      file: manifestFile,
      cause: `the path "${padded}" ends in white space, and the file's name does not`,
      remedy: "If an editor added it, remove it, and save with one kind of line end.",
    });
  }
  return { ...result, same: !hasChanges(changes), changes };
}
