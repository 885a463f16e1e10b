import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Tool, toolBin } from "@tools/core/build/tools";
import { formatDuration } from "@tools/core/messages";
import { scratchFolder } from "./folders.ts";

export interface Contender {
  name: string;
  command: string[];
  cwd?: string;
  /** Runs before each timed run, untimed: to restore the input, say. */
  prepare?(): void;
  /** Fewer runs than the others, for a slow peer. */
  runs?: number;
}

interface Measured {
  name: string;
  /** Median wall time of the whole process. */
  milliseconds: number;
  /** Highest resident memory of one process in any run. */
  megabytes: number;
}

/** The command line of one of our built tools. */
export function ours(tool: Tool, ...args: string[]): string[] {
  return [process.execPath, toolBin(tool), ...args];
}

/** Runs a command to its end and returns its stdout. Throws if it fails. */
export function execute([file = "", ...args]: string[], cwd?: string): string {
  // The certificates slow every start of Node.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const { status, error, stdout, stderr } = spawnSync(file, args, { cwd, env, encoding: "utf8", maxBuffer: 1 << 30 });
  if (status !== 0) throw new Error(`${[file, ...args].join(" ")} failed: ${error?.message ?? stderr}`);
  return stdout;
}

/** Times the contenders in turn, round after round, so that a slow spell of the machine hits them all. */
export function race(contenders: Contender[], runs = 5): Measured[] {
  const memoryFile = join(scratchFolder(), "memory");
  const entries = contenders.map((contender) => ({ contender, times: [] as number[], megabytes: 0 }));
  for (let round = 0; round < runs; round++) {
    for (const entry of entries) {
      const { command, cwd, prepare, runs: own = runs } = entry.contender;
      if (round >= own) continue;
      prepare?.();
      // Or the writes of the preparation would be flushed on the contender's time.
      if (prepare) execute(["sync"]);
      const started = performance.now();
      execute(["/usr/bin/time", "-f", "%M", "-o", memoryFile, ...command], cwd);
      entry.times.push(performance.now() - started);
      entry.megabytes = Math.max(entry.megabytes, (Number(readFileSync(memoryFile, "utf8")) * 1024) / 1e6);
    }
  }
  return entries.map(({ contender: { name }, times, megabytes }) => {
    const sorted = times.sort((a, b) => a - b);
    const milliseconds = (Number(sorted[(sorted.length - 1) >> 1]) + Number(sorted[sorted.length >> 1])) / 2;
    return { name, milliseconds, megabytes };
  });
}

/** Prints a Markdown table, whose first row is the heading. */
export function printTable(title: string, [heading = [], ...rows]: string[][]): void {
  const lines = [heading, heading.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  console.log(`\n${title}\n\n${lines.join("\n")}`);
}

/** Prints times and memory, each time also as a ratio to the first row's, which is the peer. */
export function printRace(title: string, results: Measured[]): void {
  const peer = results[0]?.milliseconds ?? Number.NaN;
  const rows = results.map(({ name, milliseconds, megabytes }) => [
    name,
    milliseconds < 999 || milliseconds > 9999 ? formatDuration(milliseconds) : `${(milliseconds / 1000).toFixed(2)} s`,
    (milliseconds / peer).toFixed(2),
    `${Math.round(megabytes)} MB`,
  ]);
  printTable(title, [["", "Time", "Ratio", "Peak memory"], ...rows]);
}
