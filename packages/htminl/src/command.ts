import { pickOptions } from "@tools/core/arguments";
import { flagsNotIn, ignoredFlags } from "@tools/core/cli/ignored-flags";
import { gatherPaths } from "@tools/core/cli/inputs";
import { common, type Flags } from "@tools/core/cli/options";
import { defineCommand, type Program } from "@tools/core/cli/program";
import { report, track } from "@tools/core/cli/report";
import { stderr, stdout } from "@tools/core/cli/streams";
import { type Diagnostic, UsageError } from "@tools/core/diagnostics";
import { PARSING_ON_THREADS, tuneEngine } from "@tools/core/engine";
import { escapeControls, formatBytes, formatCount, formatSaving, label } from "@tools/core/messages";
import { readStdin } from "@tools/core/read";
import { printVerified, verifyFlags } from "@tools/core/verify/options";
import { description, version } from "../package.json";
import { FILES_OPTION_TYPES, type FilesResult, minifyFiles } from "./files.ts";
import { minifyHtml } from "./html.ts";
import { MINIFY_OPTION_TYPES } from "./options.ts";
import { refuseOutputPaths, slipWarnings } from "./slips.ts";

const options = {
  "out-dir": { type: "string", short: "o", value: "DIR", help: "Write the pages to DIR, and leave the originals" },
  check: { type: "boolean", help: "Write nothing; exit with 1 if a file would change" },
  root: { type: "string", value: "DIR", help: "The site's folder, where /… URLs start (default: the folder given)" },
  base: { type: "string", value: "URL-PATH", help: "Where the site is served, such as /blog" },
  "site-url": { type: "string", value: "URL", help: "The site's address, to find stylesheets linked by absolute URLs" },
  "keep-comments": { type: "boolean", help: "Keep every comment" },
  "keep-comment": { type: "string", value: "REGEX", repeat: true, help: "Keep the comments whose text matches" },
  "keep-end-tags": { type: "boolean", help: "Keep the end tags that HTML lets go, such as </li>" },
  "keep-quotes": { type: "boolean", help: "Keep the quotes around attribute values" },
  preserve: { type: "string", value: "SELECTOR", repeat: true, help: "Leave the contents of matching elements alone" },
  css: { type: "boolean", help: "Minify style elements too (needs esbuild)" },
  js: { type: "boolean", help: "Minify inline scripts and JSON too (needs esbuild)" },
  explain: { type: "boolean", help: "Say which rules, markers and stylesheets kept the most bytes" },
  ...verifyFlags,
  ...common,
} as const;

const STDIN = "standard input";
const MOST_CAUSES_SHOWN = 10;

function summarise({ pages, before, after }: FilesResult): string {
  const changed = pages.filter((page) => page.changed).length;
  return `${formatCount(pages.length, "page")}, ${changed} changed, ${formatBytes(before - after)} saved (${formatSaving(before, after)})`;
}

function printKept({ kept }: FilesResult): void {
  if (kept === undefined) return;
  const info = label("info", stderr.color);
  if (kept.length === 0) stderr.line(`${info} no rule, marker or stylesheet kept any whitespace.`);
  for (const { bytes, pages, file, cause } of kept.slice(0, MOST_CAUSES_SHOWN)) {
    const where =
      file === undefined ? "" : ` (${file}${pages > 1 ? ` and ${formatCount(pages - 1, "more page")}` : ""})`;
    stderr.line(`${info} ${formatBytes(bytes)} kept by ${escapeControls(cause + where)}`);
  }
}

/** Flags that another one makes idle. */
function idleFlags(flags: Flags<typeof options>): Diagnostic[] {
  return [
    ...(flags.keepComments ? ignoredFlags(flags, ["keepComment"], "with --keep-comments") : []),
    ...(flags.check ? ignoredFlags(flags, ["dryRun"], "with --check") : []),
  ];
}

async function runOnStdin(flags: Flags<typeof options>, args: readonly string[]): Promise<number> {
  if (args.length > 1 || flags.list.length > 0 || flags.outDir !== undefined) {
    throw new UsageError("- cannot be used with paths, --list or --out-dir", "Write: htminl - < in.html > out.html");
  }
  if (flags.verify || flags.verifyPages !== undefined) {
    throw new UsageError(
      "- cannot be used with --verify",
      "Give the site's folder, so that a browser can open the page.",
    );
  }
  const writes = !flags.check && !flags.dryRun;
  if (flags.json && writes) throw new UsageError("the page and --json cannot share stdout", "Add --dry-run.");
  const input = readStdin();
  const { html, errors, warnings, kept } = await minifyHtml(input, pickOptions(flags, MINIFY_OPTION_TYPES));
  // Even after an error, so that a pipeline loses nothing.
  if (writes) stdout.write(html);
  if (input.length === 0)
    warnings.push({ cause: "it is empty", remedy: "A shell empties the file after > first, so name another there." });
  const page = { file: STDIN, before: input.length, after: html.length, changed: !input.equals(html) };
  if (flags.check && page.changed) errors.push({ cause: "would change", remedy: "Run without --check." });
  const named = (diagnostic: Diagnostic): Diagnostic => ({ ...diagnostic, file: STDIN });
  const { before, after } = page;
  const result = { pages: [page], before, after, errors: errors.map(named), warnings: warnings.map(named), kept };
  result.warnings.push(
    ...idleFlags(flags),
    ...slipWarnings([], flags),
    ...ignoredFlags(flags, flagsNotIn(flags, MINIFY_OPTION_TYPES, ["check", "dryRun"]), "on standard input"),
    ...(flags.root === undefined ? ignoredFlags(flags, ["base", "siteUrl"], "on standard input without --root") : []),
  );
  printKept(result);
  return report(result, flags, flags.progress ? summarise(result) : undefined);
}

const main = defineCommand({
  usage: ["[options] <paths…>", "[options] - < in.html > out.html"],
  summary: "Minify the .html and .htm files among the paths, in place",
  options,
  async run({ flags, args }) {
    if (args.includes("-")) return runOnStdin(flags, args);
    refuseOutputPaths(args, flags.outDir);
    const paths = gatherPaths(args, flags.list);
    tuneEngine(PARSING_ON_THREADS);
    const result = await track("htminl", flags, (run) =>
      minifyFiles(paths, pickOptions({ ...flags, ...run }, FILES_OPTION_TYPES)),
    );
    result.warnings.push(...idleFlags(flags), ...slipWarnings(args, flags));
    printKept(result);
    printVerified(result, flags);
    // A summary of savings would mislead where nothing was written.
    return report(result, flags, result.verify && result.errors.length > 0 ? undefined : summarise(result));
  },
});

export const program: Program = {
  name: "htminl",
  version,
  summary: description,
  description: [
    "Removes comments, surplus whitespace, needless quotes and optional end tags from a built site. It reads the site's stylesheets to learn which spaces matter, and keeps the bytes wherever it cannot be sure.",
    "If a site shrinks less than you expect, --explain names the cause: a CSS rule, a stylesheet that could not be read, or a marker, which is a comment that a framework such as React needs to take over the page.",
  ],
  main,
  examples: [
    ["htminl public", "Minify a site in place"],
    ["htminl --verify public", "First check in a browser that no page would change its look"],
    ["htminl --base /blog public", "Minify a site that is served at /blog"],
    ["htminl -o dist public", "Write the minified pages to another folder"],
    ["htminl --root public public/blog", "Minify part of a site whose stylesheets are linked as /css/…"],
    ["htminl --preserve .poem --js --css public", "Leave poems alone, and minify inline code too"],
    ["htminl - < in.html > out.html", "Minify one page"],
  ],
};
