import { dirname, join, resolve } from "node:path";
import { type Diagnostic, type Diagnostics, diagnose } from "@tools/core/diagnostics";
import { isWithin, realLocation } from "@tools/core/paths";
import { isFile, sizeOf, tryRead } from "@tools/core/read";
import { GIT_AND_PACKAGES, inPlaceTargets, projectFolderWarnings, requireFiles } from "@tools/core/targets";
import { type FoundFile, type Walk, walk } from "@tools/core/walk";
import type { PageTask } from "./job.ts";
import { withoutHashedPages } from "./site/service-workers.ts";

interface PlanOptions {
  root?: string;
  outDir?: string;
  exclude?: readonly string[];
  writes: boolean;
  /** Called for each page as it is found. */
  onPage(): void;
}

interface Plan extends Diagnostics {
  tasks: PageTask[];
}

function isAnotherPage(existing: string, source: string): boolean {
  // References and quotes are left out, since an earlier run may have written them differently.
  const titleOf = (path: string): string | undefined =>
    /<title[^>]*>([^<]*)/i.exec(tryRead(path)?.toString("latin1") ?? "")?.[1]?.replace(/&#?\w+;|\W/g, "");
  return isFile(existing) && titleOf(existing) !== titleOf(source);
}

/** `htminl site/* -o out` gives each subfolder by itself, so that its name is lost. */
function flatteningWarnings({ roots, folders }: Walk): Diagnostic[] {
  const given = new Set(roots.map((root) => resolve(root)));
  const inner = folders.find((folder) => given.has(dirname(resolve(folder))));
  if (inner === undefined) return [];
  const cause = "its pages go directly into --out-dir, without the name of this folder";
  return [{ file: inner, cause, remedy: `To keep the site's layout, give only ${dirname(inner)}.` }];
}

/** Where each page goes in `outDir`. No page may land on another's result or source, or pass a link out of it. */
function copyDestinations(found: Walk, outDir: string): Map<FoundFile, string> {
  const realOutDir = realLocation(outDir);
  const sources = new Set(found.files.map(({ real }) => real));
  const taken = new Map<string, FoundFile>();
  const destinations = new Map<FoundFile, string>();
  const refusal = (file: FoundFile, destination: string): string | undefined => {
    const real = join(realLocation(dirname(destination)), file.below.slice(file.below.lastIndexOf("/") + 1));
    if (!isWithin(realOutDir, real)) return "a link on the way leads out of that folder";
    if (sources.has(real) && real !== file.real) return "that is another of the pages given";
    // `htminl site/about -o site` would put the About page in the place of the home page.
    if (real !== file.real && isWithin(realOutDir, file.real) && isAnotherPage(real, file.real)) {
      return "a page with another title is there, which you must delete first if it is to go";
    }
    const rival = taken.get(real);
    if (rival) return `${rival.path} goes there`;
    taken.set(real, file);
    return undefined;
  };
  for (const file of found.files) {
    const destination = join(outDir, file.below);
    try {
      const reason = refusal(file, destination);
      if (reason === undefined) destinations.set(file, destination);
      else {
        const cause = `cannot be written to ${destination}: ${reason}`;
        found.errors.push({ file: file.path, cause, remedy: "Choose another --out-dir, or give one folder." });
      }
    } catch (error) {
      found.errors.push(diagnose(error, destination));
    }
  }
  return destinations;
}

/** Finds the pages, and decides where each is read and written. */
export async function planPages(paths: readonly string[], options: PlanOptions): Promise<Plan> {
  const { outDir, exclude, writes } = options;
  const realOutDir = outDir === undefined ? undefined : realLocation(outDir);
  const found = await walk(paths, {
    exclude,
    skipFolders: GIT_AND_PACKAGES,
    accept(name) {
      const isPage = /\.html?$/i.test(name);
      if (isPage) options.onPage();
      return isPage;
    },
    // Earlier results are not input, unless their folder is itself what was given.
    skip: (real) => real === realOutDir && !paths.some((path) => realLocation(path) === real),
    ownFiles: writes && outDir === undefined ? "tidy" : "skip",
  });
  requireFiles(found, "HTML files");
  found.warnings.push(...projectFolderWarnings(found.folders));
  if (outDir !== undefined) found.warnings.push(...flatteningWarnings(found));
  const task = ({ path, root, real }: FoundFile, destination: string, aliases: string[]): PageTask => {
    return { path, size: sizeOf(real), root: options.root ?? root, source: real, destination, aliases };
  };
  const tasks =
    outDir === undefined
      ? withoutHashedPages(
          inPlaceTargets(found).map((target) => task(target, target.real, target.aliases)),
          found.warnings,
        )
      : Array.from(copyDestinations(found, outDir), ([file, destination]) => task(file, destination, []));
  return { tasks, errors: found.errors, warnings: found.warnings };
}
