// Command lines that are valid, but are likely to be meant otherwise.
import { existsSync, readdirSync } from "node:fs";
import { type Diagnostic, UsageError } from "@tools/core/diagnostics";

const PAGE = /\.html?$/i;
const OUTPUT_FOLDER = /(?:^|[\\/])_?(?:dist|out|output|build|public|site|min)[\\/]?$/;

function isEmptyFolder(path: string): boolean {
  try {
    return readdirSync(path).length === 0;
  } catch {
    return false;
  }
}

/** Other minifiers take `in.html out.html`, or `-o out.html`. Here the first would rewrite `in.html`. */
export function refuseOutputPaths(args: readonly string[], outDir: string | undefined): void {
  if (outDir !== undefined && PAGE.test(outDir) && !existsSync(outDir)) {
    throw new UsageError(
      `--out-dir takes a folder, not "${outDir}"`,
      `For one page, write: htminl - < in.html > ${outDir}`,
    );
  }
  const [input = "", output = ""] = args;
  if (args.length !== 2 || outDir !== undefined) return;
  if (PAGE.test(input) && PAGE.test(output) && existsSync(input) && !existsSync(output) && !/[*?[{]/.test(output)) {
    throw new UsageError(`${output}: no such file or folder`, `To write it, run: htminl - < ${input} > ${output}`);
  }
  // Any other empty folder may be a part of the site that has no pages yet.
  if (OUTPUT_FOLDER.test(output) && isEmptyFolder(output)) {
    throw new UsageError(
      `${output} is empty, and ${input} would be rewritten in place`,
      `To write there, add -o before ${output}.`,
    );
  }
}

export function slipWarnings(
  args: readonly string[],
  flags: { keepComment: string[]; css: boolean; js: boolean },
): Diagnostic[] {
  const warnings: Diagnostic[] = flags.keepComment
    .filter((pattern) => /^\/.+\/[gimsu]*$/.test(pattern))
    .map((pattern) => ({
      cause: `--keep-comment ${pattern} matches only comments that hold those slashes`,
      remedy: "Write the pattern without slashes and flags.",
    }));
  const code = flags.css || flags.js ? args.find((path) => /\.(?:css|m?js)$/i.test(path)) : undefined;
  if (code !== undefined) {
    warnings.push({
      file: code,
      cause: "left as it is: --css and --js minify only code inside pages",
      remedy: "Use esbuild for it.",
    });
  }
  return warnings;
}
