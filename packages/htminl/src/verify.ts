import { relative, resolve } from "node:path";
import { UsageError } from "@tools/core/diagnostics";
import { isWithin, withSlashes } from "@tools/core/paths";
import { readWhole } from "@tools/core/read";
import type { Changes, PlannedRun } from "@tools/core/verify/options";
import { locationOf, type PageTask } from "./job.ts";
import { Minifier } from "./minifier.ts";
import type { MinifyOptions } from "./options.ts";

function minified(minifier: Minifier, task: PageTask): Buffer {
  const original = readWhole(task.source);
  try {
    return Buffer.from(minifier.minify(original, locationOf(task)).bytes);
  } catch {
    // The run that follows leaves the page as it is, and reports why.
    return original;
  }
}

/** What `--verify` needs to know of a run. A page is minified only when the browser asks for it. */
export async function plannedRun(tasks: readonly PageTask[], options: MinifyOptions): Promise<PlannedRun> {
  const folder = tasks[0]?.root ?? ".";
  const root = resolve(folder);
  if (tasks.some((task) => resolve(task.root) !== root || !isWithin(root, resolve(task.path)))) {
    throw new UsageError("--verify needs one folder that holds all the pages", "Name the site's folder with --root.");
  }
  const inSite = (path: string): string => withSlashes(relative(root, path));
  const changesWith = async (preserve: readonly string[] = []): Promise<Changes> => {
    const minifier = await Minifier.create({ ...options, preserve: [...(options.preserve ?? []), ...preserve] });
    const files = tasks.flatMap((task) =>
      locationOf(task).paths.map((path) => [inSite(path), () => minified(minifier, task)] as const),
    );
    return { files: new Map(files) };
  };
  return {
    folder,
    changes: await changesWith(),
    pages: tasks.map(({ path }) => inSite(path)),
    remedies: ["preserve"],
    replan: ({ preserve }) => changesWith(preserve),
  };
}
