import { copyPath } from "./formats.ts";
import { type Copy, type Inspected, isSound } from "./inspect.ts";
import type { Batch } from "./make.ts";
import type { Settings } from "./options.ts";

/** "make" ends in a new copy if the source gains from one, and else in none. "spare" leaves a foreign file as it is. */
type Action = "keep" | "make" | "remove" | "spare";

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

function decide(copy: Copy, source: Source, { formats, minSize, check }: Settings): Action | undefined {
  if (copy.foreign) return "spare";
  const eligible = source.size > 0 && source.size >= minSize;
  if (eligible && isSound(copy, source.size)) return "keep";
  const wanted = eligible && formats.includes(copy.format);
  if (copy.state === "missing") return wanted ? "make" : undefined;
  // A check has its answer without compressing.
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
