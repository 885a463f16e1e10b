import { copyPath } from "./formats.ts";
import { type Copy, type Inspected, isUsable } from "./inspect.ts";
import type { Batch } from "./make.ts";
import type { Settings } from "./options.ts";

/** "make" ends in no copy if compressing does not make the source smaller. */
type Action = "keep" | "keepArchive" | "make" | "remove";

export interface Source extends Inspected {
  path: string;
}

export interface Step {
  action: Action;
  /** The path of the copy. */
  path: string;
  copy: Copy;
  source: Source;
}

function decide(copy: Copy, source: Source, settings: Settings): Action | undefined {
  const { formats, minSize, check } = settings;
  if (copy.isArchive) return "keepArchive";
  const eligible = source.size > 0 && source.size >= minSize;
  if (eligible && isUsable(copy, source.size, settings)) return "keep";
  const wanted = eligible && formats.includes(copy.format);
  if (copy.state === "missing") return wanted ? "make" : undefined;
  // A bad copy fails --check whatever would replace it, so there is no need to compress.
  return wanted && !check ? "make" : "remove";
}

export function plan(sources: readonly Source[], settings: Settings): Step[] {
  return sources.flatMap((source) =>
    source.copies.flatMap((copy) => {
      const action = decide(copy, source, settings);
      return action ? { action, path: copyPath(source.path, copy.format), copy, source } : [];
    }),
  );
}

/** Groups the copies to make, so that identical sources are compressed once. */
export function batchesOf(steps: readonly Step[]): Batch[] {
  const batches = new Map<string, Batch>();
  for (const { action, copy, source } of steps) {
    if (action !== "make") continue;
    const { size, fingerprint = "" } = source;
    const key = `${fingerprint}.${copy.format}`;
    const batch = batches.get(key) ?? { format: copy.format, size, fingerprint, paths: [] };
    batch.paths.push(source.path);
    batches.set(key, batch);
  }
  return [...batches.values()];
}
