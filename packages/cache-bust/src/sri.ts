import { basename, extname, join } from "node:path";
import { type Diagnostics, diagnose } from "@tools/core/diagnostics";
import { withSlashes } from "@tools/core/paths";
import type { RunOptions } from "@tools/core/run-options";
import { requireFiles } from "@tools/core/targets";
import { type Walk, walk } from "@tools/core/walk";
import { writeIfChanged } from "@tools/core/write";
import { digestJob } from "./digest.ts";
import { chooseAlgorithms, type SriAlgorithm } from "./integrity.ts";
import { withThreads } from "./threads.ts";
import { joinWalks } from "./walks.ts";

export interface SriOptions extends RunOptions {
  /** Defaults to sha384. */
  sriAlgorithm?: SriAlgorithm | readonly SriAlgorithm[];
  /** Writes a `<file name>.<algorithm>` of bare base64 there for each file. */
  outDir?: string;
  /** Gives each file a `tag`. A file that is no stylesheet or script is then an error. */
  tags?: boolean;
  exclude?: readonly string[];
  dryRun?: boolean;
}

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
  for (const path of paths) walks.push(await walk([path], { exclude }));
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
  const byName = new Map<string, SriFile[]>();
  for (const file of files) byName.set(basename(file.path), [...(byName.get(basename(file.path)) ?? []), file]);
  for (const [name, [file, rival]] of byName) {
    if (file && rival) {
      const remedy = "Rename one, or give each its own --out-dir.";
      errors.push({ file: rival.path, cause: `has the same name as ${file.path}, so neither was written`, remedy });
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
export async function sri(paths: readonly string[], options: SriOptions = {}): Promise<SriResult> {
  const algorithms = chooseAlgorithms(options.sriAlgorithm);
  const { files, errors, warnings } = await findFiles(paths, options.exclude);
  const inputs = files.map(({ path }) => path);
  const outcomes = await withThreads(options, (pool) =>
    pool.run(digestJob, inputs, { algorithms, encoding: "base64" }),
  );
  const result: SriResult = { files: [], errors, warnings };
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
