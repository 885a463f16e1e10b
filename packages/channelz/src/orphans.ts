// An orphan is a copy whose source is gone: `old.css.gz` with no `old.css`.
import { statSync } from "node:fs";
import { hasForeignHeader } from "@tools/core/archives";
import type { Job } from "@tools/core/job";
import { sizeOf } from "@tools/core/read";
import { isListed } from "./file-types.ts";
import { copyPath, FORMATS, type Format } from "./formats.ts";
import type { Settings } from "./options.ts";
import { isForeign } from "./origin.ts";

export interface CopyName {
  source: string;
  format: Format;
}

/** Splits `a.css.gz` into its source and format. Gives nothing for `backup.tar.gz`, whose type is not on the list. */
export function parseCopyName(path: string): CopyName | undefined {
  const format = FORMATS.find((ending) => path.endsWith(`.${ending}`));
  const source = format && path.slice(0, -format.length - 1);
  return format && source && isListed(source) ? { source, format } : undefined;
}

/** Looks at a copy whose source is not among the files of the run. The source may be there all the same, but excluded. */
export const orphanJob: Job<CopyName, "has source" | "orphan" | "archive", Settings> = {
  name: "orphan",
  cost: ({ source, format }, { formatsToClean }) =>
    formatsToClean.includes(format) ? 0.3 + sizeOf(copyPath(source, format)) / 10_000 : 0.02,
  file: ({ source, format }) => copyPath(source, format),
  start:
    (settings) =>
    async ({ source, format }) => {
      if (statSync(source, { throwIfNoEntry: false })) return "has source";
      // Only a run that would remove the file needs to decode it.
      const foreign = settings.formatsToClean.includes(format)
        ? await isForeign(source, format, settings)
        : hasForeignHeader(copyPath(source, format));
      return foreign ? "archive" : "orphan";
    },
};
