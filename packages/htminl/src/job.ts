import { statSync } from "node:fs";
import { writeInBackground } from "@tools/core/chunks";
import type { Job } from "@tools/core/job";
import { PARSE_LIMIT, readWhole } from "@tools/core/read";
import { Scratch } from "@tools/core/scratch";
import { holds } from "@tools/core/write";
import { type Minified, Minifier } from "./minifier.ts";
import type { MinifyOptions } from "./options.ts";
import type { PageLocation } from "./site/site-files.ts";

export interface PageTask {
  /** As the user would spell it. */
  path: string;
  size: number;
  /** The folder where its `/…` URLs start. */
  root: string;
  /** Where it is read, and where the result goes. They are equal for work in place. */
  source: string;
  destination: string;
  /** The links that lead to the destination. */
  aliases: string[];
}

export interface PageSettings extends MinifyOptions {
  writes: boolean;
}

export interface PageOutcome extends Omit<Minified, "bytes"> {
  before: number;
  after: number;
  changed: boolean;
}

const BYTES_PER_MILLISECOND = 50_000;
const MILLISECONDS_PER_FILE = 0.3;

const cost = ({ size }: PageTask): number =>
  MILLISECONDS_PER_FILE + (size > PARSE_LIMIT ? 0 : size / BYTES_PER_MILLISECOND);

export function locationOf({ root, path, aliases }: PageTask): PageLocation {
  return { root, paths: [...new Set([path, ...aliases])] };
}

export const pageJob: Job<PageTask, PageOutcome, PageSettings> = {
  name: "page",
  cost,
  blocks: (task) => cost(task) > 1000,
  waitsForDisk: true,
  file: ({ path }) => path,
  async start(settings) {
    const minifier = await Minifier.create(settings);
    const scratch = new Scratch();
    return async (task) => {
      const { source, destination, aliases } = task;
      const original = readWhole(source, scratch);
      const { bytes, ...notes } = minifier.minify(original, locationOf(task));
      const changed = destination === source ? !bytes.equals(original) : !holds(destination, bytes);
      const outcome = { before: original.length, after: bytes.length, changed, ...notes };
      if (changed && settings.writes) {
        // A page that replaces a file takes the owner, group and mode of that file, and a new one those of its source.
        const like = statSync(destination, { throwIfNoEntry: false }) ?? statSync(source);
        await writeInBackground(destination, [bytes], { aliases, like });
      }
      return outcome;
    };
  },
};
