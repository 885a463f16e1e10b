import { gatherPaths } from "@tools/core/cli/inputs";
import { common, type Flags } from "@tools/core/cli/options";
import { defineCommand, type Program } from "@tools/core/cli/program";
import { report, track } from "@tools/core/cli/report";
import { stdout } from "@tools/core/cli/streams";
import { type Diagnostic, UsageError } from "@tools/core/diagnostics";
import { PARSING_ON_THREADS, tuneEngine } from "@tools/core/engine";
import { formatBytes, formatCount, formatSaving } from "@tools/core/messages";
import { readStdin } from "@tools/core/read";
import { description, version } from "../package.json";
import { type FilesResult, minifyFiles } from "./files.ts";
import { minifyHtml } from "./html.ts";

const options = {
  "out-dir": { type: "string", short: "o", value: "DIR", help: "Write the pages to DIR, and leave the originals" },
  check: { type: "boolean", help: "Write nothing; exit with 1 if a file would change" },
  root: { type: "string", value: "DIR", help: "Where /… URLs of stylesheets start (default: the folder given)" },
  "keep-comments": { type: "boolean", help: "Keep every comment" },
  "keep-comment": { type: "string", value: "REGEX", repeat: true, help: "Keep the comments whose text matches" },
  "keep-end-tags": { type: "boolean", help: "Keep optional end tags" },
  "keep-quotes": { type: "boolean", help: "Keep the quotes around attribute values" },
  preserve: { type: "string", value: "SELECTOR", repeat: true, help: "Leave the contents of matching elements alone" },
  css: { type: "boolean", help: "Minify style elements too (needs esbuild)" },
  js: { type: "boolean", help: "Minify inline scripts and JSON too (needs esbuild)" },
  ...common,
} as const;

const STDIN = "standard input";

function summarise({ pages, before, after }: FilesResult): string {
  const changed = pages.filter((page) => page.changed).length;
  return `${formatCount(pages.length, "page")}, ${changed} changed, ${formatBytes(before - after)} saved (${formatSaving(before, after)})`;
}

async function runOnStdin(flags: Flags<typeof options>, args: readonly string[]): Promise<number> {
  if (args.length > 1 || flags.list.length > 0 || flags.outDir !== undefined) {
    throw new UsageError("- cannot be used with paths, --list or --out-dir", "Write: htminl - < in.html > out.html");
  }
  const writes = !flags.check && !flags.dryRun;
  if (flags.json && writes) throw new UsageError("the page and --json cannot share stdout", "Add --dry-run.");
  const input = readStdin();
  const { html, errors, warnings } = await minifyHtml(input, flags);
  // Even after an error, so that a pipeline loses nothing.
  if (writes) stdout.write(html);
  const page = { file: STDIN, before: input.length, after: html.length, changed: !input.equals(html) };
  if (flags.check && page.changed) errors.push({ cause: "would change", remedy: "Run without --check." });
  const named = (diagnostic: Diagnostic): Diagnostic => ({ ...diagnostic, file: STDIN });
  const { before, after } = page;
  const result = { pages: [page], before, after, errors: errors.map(named), warnings: warnings.map(named) };
  return report(result, flags, flags.progress ? summarise(result) : undefined);
}

const main = defineCommand({
  usage: ["[options] <paths…>", "[options] - < in.html > out.html"],
  summary: "Minify the .html and .htm files among the paths, in place",
  options,
  async run({ flags, args }) {
    if (args.includes("-")) return runOnStdin(flags, args);
    const paths = gatherPaths(args, flags.list);
    tuneEngine(PARSING_ON_THREADS);
    const result = await track("htminl", flags, (run) => minifyFiles(paths, { ...flags, ...run }));
    return report(result, flags, summarise(result));
  },
});

export const program: Program = {
  name: "htminl",
  version,
  summary: description,
  main,
  examples: [
    ["htminl public", "Minify a site in place"],
    ["htminl -o dist public", "Write the minified pages to another folder"],
    ["htminl --root public public/blog", "Minify part of a site whose stylesheets are linked as /css/…"],
    ["htminl --preserve .poem --js --css public", "Leave poems alone, and minify inline code too"],
    ["htminl - < in.html > out.html", "Minify one page"],
  ],
};
