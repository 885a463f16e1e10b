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

/** Waits until the files written so far are old enough for the store to trust their size and times. */
export const waitForClockTick = () => setTimeout(80);

// What the build does besides copying is in $ALSO, so that the command, and so the key, stays the same.
export const BUILD = ["--", "sh", "-c", 'mkdir -p dist; cp src/a dist/a.out; echo ran; eval "$ALSO"'];

/** A project whose command copies src/a to dist. `runs` tells whether checksame, given `args`, ran it. */
export function builder(...args) {
  const project = projectOf({ "src/a": "one" });
  const build = (env, ...more) => project.cli([...args, ...more, ...BUILD], { env });
  return { ...project, build, runs: async (env, ...more) => (await build(env, ...more)).stdout === "ran\n" };
}
