import { availableParallelism } from "node:os";
import { gatherPaths } from "@tools/core/cli/inputs";
import { common } from "@tools/core/cli/options";
import { defineCommand, type Program } from "@tools/core/cli/program";
import { report, track } from "@tools/core/cli/report";
import { description, version } from "../package.json";
import { compress } from "./compress.ts";
import { summarise } from "./summary.ts";

const main = defineCommand({
  usage: ["[options] <paths…>"],
  summary: "Write .br and .gz copies beside each file that gains from them",
  options: {
    clean: { type: "boolean", help: "Make every copy anew, and remove orphans" },
    "clean-only": { type: "boolean", help: "Remove copies and orphans, and make none" },
    check: { type: "boolean", help: "Write nothing; exit with 1 if a copy is missing, stale or corrupt" },
    "no-br": { type: "boolean", help: "Write no Brotli copies" },
    "no-gz": { type: "boolean", help: "Write no gzip copies" },
    zstd: { type: "boolean", help: "Write .zst copies too (Node 22.15 or later)" },
    fast: { type: "boolean", help: "Use quick levels; such copies stay until --clean" },
    ext: { type: "string", value: "LIST", repeat: true, help: "Take these extensions too, as in glb,tsv" },
    force: { type: "boolean", help: "Take every file that is not .br, .gz or .zst" },
    "min-size": { type: "integer", value: "BYTES", help: "Give smaller files no copy" },
    "cache-dir": { type: "string", value: "DIR", help: "Keep results in DIR, for a site that is wiped on each build" },
    ...common,
  },
  async run({ flags, args }) {
    const paths = gatherPaths(args, flags.list);
    const options = { ...flags, ext: flags.ext.flatMap((list) => list.split(/[\s,]+/)).filter(Boolean) };
    // Large files are compressed on libuv's threads, of which there are only four unless this asks for more.
    process.env.UV_THREADPOOL_SIZE ??= String(Math.max(4, flags.jobs ?? availableParallelism()));
    const result = await track("channelz", flags, (run) => compress(paths, { ...options, ...run }));
    return report(result, flags, summarise(result, options));
  },
});

export const program: Program = {
  name: "channelz",
  version,
  summary: description,
  main,
  examples: [
    ["channelz public", "Bring the copies of a site up to date"],
    ["channelz --cache-dir .cache/channelz public", "Reuse results after the generator has wiped its output"],
    ["channelz --check public", "Fail if a server would send something stale"],
    ["channelz --clean-only public", "Remove the copies"],
  ],
};
