import { appendFileSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { formatBytes, formatCount } from "@tools/core/messages";
import { restore, scratchFolder, site } from "./folders.ts";
import { type Contender, execute, ours, printRace, printTable, race } from "./measure.ts";

const { resolve } = createRequire(import.meta.url);

/** The types of channelz's list that the site holds. */
const SOURCES = `find . -type f \\( -name '*.html' -o -name '*.css' -o -name '*.svg' \\) -print0`;
// Batches spare the peer a process for each file, and are small enough to keep both cores busy to the end.
const NATIVE = `${SOURCES} | xargs -0 -P2 -n16 sh -c 'libdeflate-gzip -12 -k "$@" && brotli -q 11 "$@"' sh`;
const LOOP = `${SOURCES} | xargs -0 -n1 sh -c 'gzip -9 -k "$1" && brotli -q 11 "$1"' sh`;

function bytesOf(folder: string, ending: string): number {
  const names = readdirSync(folder).filter((name) => name.endsWith(ending));
  return names.reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
}

function printSizes(contenders: Contender[]): void {
  const totals = contenders.map(({ cwd = "" }) => [bytesOf(cwd, ".br"), bytesOf(cwd, ".gz")]);
  const rows = contenders.map(({ name }, row) => [
    name,
    ...(totals[row] ?? []).flatMap((bytes, column) => [
      formatCount(bytes, "byte"),
      (bytes / Number(totals[0]?.[column])).toFixed(4),
    ]),
  ]);
  printTable("Size of the copies", [["", "Brotli", "Ratio", "gzip", "Ratio"], ...rows]);
}

function wholeSite(): void {
  const original = site("postgresql");
  const onFreshCopy = (name: string, command: string[], runs?: number): Contender => {
    const cwd = join(scratchFolder(), "site");
    return { name, command, cwd, runs, prepare: () => restore(original, cwd) };
  };
  const precompress = [
    process.execPath,
    resolve("precompress/dist/precompress.js"),
    "-s",
    "-i",
    "**.html,**.css,**.svg",
    ".",
  ];
  const cold = onFreshCopy("`channelz`", ours("channelz", "."), 2);
  const colds = [
    onFreshCopy("`libdeflate-gzip -12` and `brotli -q 11` under `xargs -P2`", ["sh", "-c", NATIVE], 2),
    cold,
    onFreshCopy("precompress", precompress, 1),
    onFreshCopy("A loop of `gzip -9` and `brotli -q 11`", ["sh", "-c", LOOP], 1),
  ];
  const again = { name: "`channelz` again, nothing changed", command: cold.command, cwd: cold.cwd };
  const warm = onFreshCopy("`channelz --cache-dir`, site wiped", ours("channelz", "--cache-dir", scratchFolder(), "."));
  const fast = onFreshCopy("`channelz --fast`", ours("channelz", "--fast", "."));
  warm.prepare?.();
  execute(warm.command, warm.cwd);
  printRace("The PostgreSQL docs", race([...colds, again, warm, fast], 5));
  printSizes([...colds, fast]);
}

function hugeFile(): void {
  const pages = site("postgresql");
  const text = Buffer.concat(readdirSync(pages).map((name) => readFileSync(join(pages, name))));
  const cwd = scratchFolder();
  const size = 1e9;
  for (let at = 0; at < size; at += text.length) appendFileSync(join(cwd, "huge.txt"), text.subarray(0, size - at));
  const contenders = [
    { name: "`channelz --fast`", command: ours("channelz", "--fast", "."), cwd },
    { name: "`channelz --check`", command: ours("channelz", "--check", "."), cwd },
  ];
  printRace(`One text file of ${formatBytes(size)}`, race(contenders, 1));
  rmSync(cwd, { recursive: true });
}

export function benchmark(): void {
  wholeSite();
  hugeFile();
}
