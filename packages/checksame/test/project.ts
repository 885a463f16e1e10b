import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { tempFolder } from "@tools/core/testing/folder";
import { runTool } from "@tools/core/testing/run";

/** A working directory with these files, and a system temp folder of its own for the store. */
export function projectOf(files, temp = tempFolder()) {
  const folder = tempFolder(files);
  const cli = (args, options = {}) =>
    runTool("checksame", args, { cwd: folder, ...options, env: { TMPDIR: temp, ...options.env } });
  return {
    folder,
    temp,
    store: join(temp, "checksame"),
    at: (name) => join(folder, name),
    cli,
    /** What it prints on stdout. */
    say: async (...args) => (await cli(args)).stdout.trimEnd(),
    json: async (...args) => JSON.parse((await cli(["--json", ...args])).stdout),
  };
}

/** Waits until the files written so far are too old for the racy rule, so that their stamps are trusted. */
export const settle = () => setTimeout(80);
