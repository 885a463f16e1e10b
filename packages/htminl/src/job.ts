import type { Diagnostic } from "@tools/core/diagnostics";
import type { Job } from "@tools/core/job";
import { PARSE_LIMIT, readWhole } from "@tools/core/read";
import { Scratch } from "@tools/core/scratch";
import { holds, replaceFile } from "@tools/core/write";
import { Minifier } from "./minifier.ts";
import type { MinifyOptions } from "./options.ts";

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

interface PageOutcome {
  before: number;
  after: number;
  changed: boolean;
  warnings: Diagnostic[];
}

const BYTES_PER_MILLISECOND = 25_000;
const MILLISECONDS_PER_FILE = 0.3;

const cost = ({ size }: PageTask): number =>
  MILLISECONDS_PER_FILE + (size > PARSE_LIMIT ? 0 : size / BYTES_PER_MILLISECOND);

export const pageJob: Job<PageTask, PageOutcome, PageSettings> = {
  name: "page",
  cost,
  blocks: (task) => cost(task) > 1000,
  file: ({ path }) => path,
  async start(settings) {
    const minifier = await Minifier.create(settings);
    const scratch = new Scratch();
    return ({ path, root, source, destination, aliases }) => {
      const original = readWhole(source, scratch);
      const { bytes, warnings } = minifier.minify(original, { root, paths: [...new Set([path, ...aliases])] });
      const changed = destination === source ? !bytes.equals(original) : !holds(destination, bytes);
      if (changed && settings.writes) replaceFile(destination, bytes, { aliases });
      return { before: original.length, after: bytes.length, changed, warnings };
    };
  },
};
