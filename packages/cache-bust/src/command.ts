import { pickOptions } from "@tools/core/arguments";
import { flagsNotIn, ignoredFlags } from "@tools/core/cli/ignored-flags";
import { gatherPaths } from "@tools/core/cli/inputs";
import { common, type Flags, type OptionTable } from "@tools/core/cli/options";
import { defineCommand, type Program } from "@tools/core/cli/program";
import { report, track } from "@tools/core/cli/report";
import { stderr, stdout } from "@tools/core/cli/streams";
import { UsageError } from "@tools/core/diagnostics";
import { PARSING_ON_THREADS, tuneEngine } from "@tools/core/engine";
import { escapeControls, formatCount } from "@tools/core/messages";
import { printVerified, verifyFlags } from "@tools/core/verify/options";
import { description, version } from "../package.json";
import { SRI_ALGORITHMS } from "./integrity.ts";
import { CACHE_BUST_OPTION_TYPES, CHECK_OPTION_TYPES, HASHMARK_OPTION_TYPES, SRI_OPTION_TYPES } from "./options.ts";
import type { CacheBustResult } from "./site/result.ts";

// -l is the length here, as in hashmark.
const { short: _, ...list } = common.list;
const { exclude, jobs, progress, quiet, json } = common;
const reporting = { jobs, progress, quiet, "dry-run": common["dry-run"], json };

const sriAlgorithm = {
  type: "string",
  value: "NAME",
  choices: SRI_ALGORITHMS,
  repeat: true,
  help: "The hash for integrity values (default: sha384)",
} as const;

const siteOptions = {
  sri: { type: "boolean", help: "Set integrity and crossorigin on scripts and stylesheets" },
  "sri-algorithm": { ...sriAlgorithm, help: `${sriAlgorithm.help}; implies --sri` },
  "sri-exclude": { ...exclude, help: "Set no integrity value on matching files" },
  "sri-imports": { type: "boolean", help: "Also cover imported modules, through an import map; implies --sri" },
  base: { type: "string", value: "URL-PATH", help: "Where the site is served, such as /blog" },
  "site-url": { type: "string", value: "URL", help: "The site's address, so that absolute URLs are rewritten too" },
  pattern: { type: "string", value: "NAME", help: "The name of a copy (default: {name}-{hash}{ext})" },
  prune: { type: "boolean", help: "Remove the hashed copies that earlier runs made and nothing uses" },
  explain: { type: "boolean", help: "Say why each asset kept its name or got no integrity value" },
  ...verifyFlags,
  check: { type: "boolean", help: "Only look for broken references and wrong integrity values; exit with 1 on any" },
} as const satisfies OptionTable;

const hashmarkOptions = {
  digest: { type: "string", short: "d", value: "NAME", help: "hashmark form: the hash (default: sha256)" },
  cwd: { type: "string", short: "c", value: "DIR", help: "hashmark form: resolve paths from DIR" },
  name: { type: "string", short: "n", value: "NAME", help: "hashmark form: the file name of stdin" },
  silent: { type: "boolean", short: "s", help: "hashmark form: do not print the map" },
  list: { ...list, help: "hashmark form: read paths from FILE, one a line; - is stdin" },
} as const satisfies OptionTable;

const mainOptions = {
  rename: { type: "boolean", short: "r", help: "Remove the originals; in a site, only those that nothing names" },
  length: { type: "integer", short: "l", value: "N", help: "Digits of the hash (default: 8; hashmark form: all)" },
  "asset-map": { type: "string", short: "m", value: "FILE", help: "Write a JSON map from old to new names" },
  exclude: { ...exclude, help: "Keep the names of matching files and folders" },
  ...siteOptions,
  ...hashmarkOptions,
  ...reporting,
} as const satisfies OptionTable;

type MainFlags = Flags<typeof mainOptions>;

/** The two forms share one table, and a flag of the other form must not pass unnoticed. */
function refuse(table: OptionTable, flags: Record<string, unknown>, reason: string): void {
  const isGiven = (name: string): boolean => {
    const value = flags[name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase())];
    return Array.isArray(value) ? value.length > 0 : value !== undefined && value !== false;
  };
  const given = Object.keys(table).find(isGiven);
  if (given !== undefined) throw new UsageError(`--${given} ${reason}`);
}

async function runCheck(folder: string, flags: MainFlags): Promise<number> {
  const { checkSite } = await import("./site/check.ts");
  const result = await track("cache-bust", flags, (run) =>
    checkSite(folder, pickOptions({ ...flags, ...run }, CHECK_OPTION_TYPES)),
  );
  result.warnings.unshift(...ignoredFlags(flags, flagsNotIn(flags, CHECK_OPTION_TYPES, ["check"]), "with --check"));
  return report(result, flags, `${formatCount(result.references, "reference")} checked`);
}

function printExplanations({ keptNames, withoutIntegrity }: CacheBustResult): void {
  const outcomes = { "keeps its name": keptNames, "gets no integrity value": withoutIntegrity };
  for (const [outcome, files] of Object.entries(outcomes))
    for (const [path, { by, reason }] of Object.entries(files))
      stderr.line(escapeControls(`${path} ${outcome}: ${by === undefined ? "" : `${by} `}${reason}.`));
}

function summaryOf(result: CacheBustResult, { rename, prune }: MainFlags): string {
  const count = (files: object): number => Object.keys(files).length;
  const parts = [
    `${formatCount(count(result.assets), "asset")} hashed`,
    formatCount(result.fingerprinted.length, "already fingerprinted", "already fingerprinted"),
    formatCount(count(result.keptNames), "kept its name", "kept their names"),
    `${formatCount(result.rewritten.length, "file")} rewritten`,
  ];
  if (count(result.withoutIntegrity) > 0) parts.push(`${count(result.withoutIntegrity)} left without integrity`);
  if (rename || prune) parts.push(`${result.removed.length} removed`);
  if (count(result.kept) > 0) parts.push(`${count(result.kept)} not removed since other files name them`);
  return parts.join(", ");
}

async function runSite(args: string[], flags: MainFlags): Promise<number> {
  refuse(hashmarkOptions, flags, "needs a last argument with {hash} in it");
  const [folder] = args;
  if (!folder) throw new UsageError("no folder given");
  if (args.length > 1) throw new UsageError("give one folder, or end with a pattern that has {hash} in it");
  tuneEngine(PARSING_ON_THREADS);
  if (flags.check) return runCheck(folder, flags);
  const { cacheBust } = await import("./site/bust.ts");
  const result = await track("cache-bust", flags, (run) =>
    cacheBust(folder, pickOptions({ ...flags, ...run }, CACHE_BUST_OPTION_TYPES)),
  );
  if (flags.explain) printExplanations(result);
  printVerified(result, flags);
  return report(result, flags, summaryOf(result, flags));
}

async function runHashmark(args: string[], pattern: string, flags: MainFlags): Promise<number> {
  refuse(siteOptions, flags, "is for a whole site, and does not go with a {hash} pattern");
  const { hashmark } = await import("./hashmark/hashmark.ts");
  const fromStdin = args.length === 0 && flags.list.length === 0;
  const paths = fromStdin ? [(await import("./hashmark/stdin.ts")).spoolStdin()] : gatherPaths(args, flags.list);
  const name = fromStdin ? (flags.name ?? "<anonymous>") : undefined;
  const result = await track("cache-bust", flags, (run) =>
    hashmark(paths, pickOptions({ ...flags, ...run, pattern, name }, HASHMARK_OPTION_TYPES)),
  );
  const ignored = fromStdin
    ? ignoredFlags(flags, ["rename"], "on stdin")
    : ignoredFlags(flags, ["name"], "when files are given");
  result.warnings.push(...ignored);
  const count = Object.keys(result.assets).length;
  if (!flags.silent && !flags.json && (count > 0 || result.errors.length === 0))
    // hashmark ends the map with no newline, which only a terminal misses.
    stdout.write(JSON.stringify(result.assets) + (stdout.isTerminal ? "\n" : ""));
  return report(result, { ...flags, quiet: flags.quiet || flags.silent }, `${formatCount(count, "file")} hashed`);
}

const main = defineCommand({
  usage: ["[options] <folder>", "[options] [files…] <pattern with {hash}>"],
  summary: description,
  options: mainOptions,
  run({ flags, args }) {
    const last = args.at(-1);
    return last?.includes("{hash}") ? runHashmark(args.slice(0, -1), last, flags) : runSite(args, flags);
  },
});

const sriCommand = defineCommand({
  usage: ["[options] <files…>"],
  summary: "Print the Subresource Integrity values of files",
  options: {
    "sri-algorithm": sriAlgorithm,
    "out-dir": { type: "string", value: "DIR", help: "Write <file name>.<algorithm> files of bare base64 to DIR" },
    tags: { type: "boolean", help: "Print whole link and script tags" },
    list,
    exclude,
    ...reporting,
  },
  async run({ flags, args }) {
    const paths = gatherPaths(args, flags.list);
    const { sri } = await import("./sri.ts");
    const result = await track("cache-bust", flags, (run) =>
      sri(paths, pickOptions({ ...flags, ...run }, SRI_OPTION_TYPES)),
    );
    const lines = result.files.flatMap(
      ({ path, integrity, tag }) => tag ?? integrity.map((value) => `${value}  ${escapeControls(path)}`),
    );
    if (flags.outDir === undefined) result.warnings.push(...ignoredFlags(flags, ["dryRun"], "without --out-dir"));
    if (!flags.json && lines.length > 0) stdout.line(lines.join("\n"));
    return report(result, flags);
  },
});

export const program: Program = {
  name: "cache-bust",
  version,
  summary: description,
  description: [
    "Give it the folder of a built site. Each asset, such as a stylesheet, script, image or font, gets a copy with a hash of its content in the name, and the references to it are rewritten. Browsers can then cache it for ever.",
    "A file gets a new name only if everything that uses the name gets it too. So a file keeps its name if a script names it, or if it is fingerprinted: a bundler has put a hash there already. --explain tells which, and why.",
    "An integrity value (Subresource Integrity, or SRI) is a hash on a script or link tag. Browsers refuse a file that does not match it.",
    "In the hashmark form, the last argument is a pattern with {hash} in it. Files are copied to such names, as the hashmark tool does, and no reference is rewritten.",
  ],
  main,
  commands: { sri: sriCommand },
  examples: [
    ["cache-bust _site --sri", "Hash a site's assets, rewrite the references and set integrity"],
    ["cache-bust _site -r --base /blog", "Also remove the originals, for a site served at /blog"],
    ["cache-bust _site --dry-run --explain", "See which assets would keep their names, and why"],
    ["cache-bust _site --check", "Look for broken references and wrong integrity values"],
    ["cache-bust -l 8 'dist/*.css' '{dir}/{name}-{hash}{ext}'", "Copy files to hashed names, as hashmark does"],
    ["cache-bust sri --tags css/main.css", "Print a link tag with its integrity value"],
  ],
};
