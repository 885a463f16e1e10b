import { flagsNotIn, ignoredFlags } from "@tools/core/cli/ignored-flags";
import type { Diagnostic } from "@tools/core/diagnostics";
import { endingOf, isCompressed, isListed } from "./file-types.ts";
import { CLEAN_ONLY_OPTION_TYPES, type CompressOptions } from "./options.ts";

function extensionsWithNoEffect(extensions: readonly string[]): Diagnostic[] {
  return extensions.flatMap((extension) => {
    const cause = `--ext ${extension} has no effect`;
    if (isCompressed(endingOf(extension))) return { cause, remedy: "A compressed file never gets a copy." };
    if (!isListed(endingOf(extension))) return [];
    const remedy = `That type is always taken. To take no others, give a glob as the path: 'public/**/*${endingOf(extension)}'.`;
    return { cause, remedy };
  });
}

/** A warning for each flag that the other flags leave with nothing to do. */
export function unusedFlags(options: CompressOptions): Diagnostic[] {
  const { cleanOnly, check, force, noBr, noGz, ext = [] } = options;
  const unused = flagsNotIn(options, CLEAN_ONLY_OPTION_TYPES);
  return [
    ...(cleanOnly ? ignoredFlags(options, unused, "with --clean-only") : []),
    ...(cleanOnly && !noBr && !noGz
      ? ignoredFlags(options, ["zstd"], "with --clean-only, which removes .zst copies anyway")
      : []),
    ...(check ? ignoredFlags(options, ["dryRun"], "with --check") : []),
    ...(force ? ignoredFlags(options, ["ext"], "with --force") : extensionsWithNoEffect(ext)),
  ];
}
