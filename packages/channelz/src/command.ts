import { availableParallelism } from "node:os";
import { pickOptions } from "@tools/core/arguments";
import { gatherPaths } from "@tools/core/cli/inputs";
import { common } from "@tools/core/cli/options";
import { defineCommand, type Program } from "@tools/core/cli/program";
import { report, track } from "@tools/core/cli/report";
import { stdout } from "@tools/core/cli/streams";
import { escapeControls } from "@tools/core/messages";
import { description, version } from "../package.json";
import { compress } from "./compress.ts";
import { OPTION_TYPES } from "./options.ts";
import { summarise } from "./summary.ts";
import { unusedFlags } from "./unused-flags.ts";

const main = defineCommand({
  usage: ["[options] <paths…>"],
  summary: "Write .br and .gz copies beside each file that gains from them",
  options: {
    clean: { type: "boolean", help: "Make every copy anew, and remove orphans (copies whose source is gone)" },
    "clean-only": { type: "boolean", help: "Remove copies and orphans, and make none" },
    check: { type: "boolean", help: "Write nothing; exit with 1 if a copy is missing, out of date or corrupt" },
    "no-br": { type: "boolean", help: "Write and clean no Brotli copies" },
    "no-gz": { type: "boolean", help: "Write and clean no gzip copies" },
    zstd: { type: "boolean", help: "Write .zst copies too (Node 22.15 or later)" },
    fast: { type: "boolean", help: "Compress quickly but less; such copies stay until --clean" },
    ext: { type: "string", value: "LIST", repeat: true, help: "Take these extensions too, as in glb,tsv" },
    force: { type: "boolean", help: "Take every file that is not .br, .gz or .zst" },
    "min-size": { type: "integer", value: "BYTES", help: "Give smaller files no copy" },
    "cache-dir": { type: "string", value: "DIR", help: "Keep results in DIR, for a site that is wiped on each build" },
    ...common,
    "dry-run": { ...common["dry-run"], help: "Write nothing, and print the files that would be removed" },
  },
  async run({ flags, args }) {
    const paths = gatherPaths(args, flags.list);
    const options = { ...flags, ext: flags.ext.flatMap((list) => list.split(/[\s,]+/)).filter(Boolean) };
    // Large files are compressed on libuv's threads, of which there are only four unless this asks for more.
    process.env.UV_THREADPOOL_SIZE ??= String(Math.max(4, flags.jobs ?? availableParallelism()));
    const result = await track("channelz", flags, (run) =>
      compress(paths, pickOptions({ ...options, ...run }, OPTION_TYPES)),
    );
    result.warnings.unshift(...unusedFlags(options));
    if (flags.dryRun && !flags.check && !flags.json) {
      for (const path of result.removed) stdout.line(`Would remove ${escapeControls(path)}`);
    }
    return report(result, flags, summarise(result, options));
  },
});

export const program: Program = {
  name: "channelz",
  version,
  summary: description,
  description: [
    "A copy is a file such as app.js.br or app.js.gz, which a web server sends in place of its source, app.js. Each run keeps the copies that are up to date, and replaces or removes the others. Run it on the built site, after every step that changes it. Paths are folders, files or quoted globs.",
    "An orphan is a copy whose source is gone. It stays until --clean or --clean-only. An archive is a compressed file that another program wrote, and that has no source or differs from the data file beside it. It is never replaced or removed.",
  ],
  main,
  examples: [
    ["channelz public", "Bring the copies of a site up to date"],
    ["channelz --cache-dir .cache/channelz public", "Reuse results after the generator has wiped its output"],
    ["channelz --check public", "Fail if a server would send something out of date"],
    ["channelz --clean --dry-run public", "See which orphans would be removed"],
    ["channelz --clean-only public", "Remove the copies"],
  ],
};
