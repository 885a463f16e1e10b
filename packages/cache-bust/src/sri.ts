import { basename, extname, join, resolve } from "node:path";
import { checkOptions, checkPaths } from "@tools/core/arguments";
import { type Diagnostic, type Diagnostics, diagnose } from "@tools/core/diagnostics";
import { withSlashes } from "@tools/core/paths";
import { entryAt } from "@tools/core/read";
import { GIT_FOLDER, requireFiles } from "@tools/core/targets";
import { type Walk, walk } from "@tools/core/walk";
import { writeIfChanged } from "@tools/core/write";
import { digestJob } from "./digest.ts";
import { groupBy } from "./groups.ts";
import { chooseAlgorithms } from "./integrity.ts";
import { SRI_OPTION_TYPES, type SriOptions } from "./options.ts";
import { withThreads } from "./threads.ts";
import { joinWalks } from "./walks.ts";

export interface SriFile {
  path: string;
  /** One value such as "sha384-…" for each algorithm. */
  integrity: string[];
  /** The whole `link` or `script` element. */
  tag?: string;
}

export interface SriResult extends Diagnostics {
  files: SriFile[];
}

/** In the order given, since the order of tags matters. */
async function findFiles(paths: readonly string[], exclude: SriOptions["exclude"]): Promise<Walk> {
  const walks: Walk[] = [];
  for (const path of paths) walks.push(await walk([path], { exclude, skipFolders: GIT_FOLDER }));
  const found = joinWalks(walks);
  requireFiles(found, "files");
  return found;
}

function tagFor({ path, integrity }: SriFile): string | undefined {
  const url = withSlashes(path).split("/").map(encodeURIComponent).join("/");
  const checked = `integrity="${integrity.join(" ")}" crossorigin="anonymous"`;
  return {
    ".css": `<link rel="stylesheet" href="${url}" ${checked}>`,
    ".js": `<script src="${url}" ${checked}></script>`,
    ".mjs": `<script type="module" src="${url}" ${checked}></script>`,
  }[extname(path).toLowerCase()];
}

function writeIncludes({ files, errors }: SriResult, outDir: string, dryRun?: boolean): void {
  for (const [name, [file, namesake]] of groupBy(files, ({ path }) => basename(path))) {
    if (file && namesake) {
      const remedy = "Rename one, or give each its own --out-dir.";
      errors.push({ file: namesake.path, cause: `has the same name as ${file.path}, so neither was written`, remedy });
    } else if (file && !dryRun) {
      try {
        for (const [algorithm, digest = ""] of file.integrity.map((value) => value.split("-")))
          writeIfChanged(join(outDir, `${name}.${algorithm}`), digest);
      } catch (error) {
        errors.push(diagnose(error, outDir));
      }
    }
  }
}

/** The Subresource Integrity values of the given files, folders and globs. */
export async function sri(paths: string | readonly string[], given: SriOptions = {}): Promise<SriResult> {
  const unknownOptions: Diagnostic[] = [];
  const pathList = checkPaths(paths);
  const options = checkOptions(given, SRI_OPTION_TYPES, unknownOptions);
  const algorithms = chooseAlgorithms(options.sriAlgorithm);
  const { files, folders, errors, warnings } = await findFiles(pathList, options.exclude);
  const site = folders.find(
    (folder) => pathList.some((path) => resolve(path) === resolve(folder)) && entryAt(join(folder, "index.html")),
  );
  if (site !== undefined)
    warnings.push({
      file: site,
      cause: "the sri command prints values, and changes no page",
      remedy: `To set them, run cache-bust ${site} --sri.`,
    });
  const inputs = files.map(({ path }) => path);
  const outcomes = await withThreads(options, (pool) =>
    pool.run(digestJob, inputs, { algorithms, encoding: "base64" }),
  );
  const result: SriResult = { files: [], errors, warnings: [...unknownOptions, ...warnings] };
  for (const [at, { result: digests, error }] of outcomes.entries()) {
    if (error) {
      errors.push(error);
      continue;
    }
    const integrity = digests.map((digest, which) => `${algorithms[which]}-${digest}`);
    const file: SriFile = { path: inputs[at] as string, integrity };
    if (options.tags) file.tag = tagFor(file);
    if (!options.tags || file.tag) result.files.push(file);
    else errors.push({ file: file.path, cause: "has no tag", remedy: "With --tags, give .css, .js and .mjs files." });
  }
  if (options.outDir !== undefined) writeIncludes(result, options.outDir, options.dryRun);
  return result;
}
