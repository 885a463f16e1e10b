import { mkdirSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { formatBytes, formatCount } from "@tools/core/messages";
import { restore, scratchFolder, site } from "./folders.ts";
import { type Contender, execute, ours, printRace, race } from "./measure.ts";

const { resolve } = createRequire(import.meta.url);

const B3SUM = ["sh", "-c", "find -L . -type f -printf '%P\\0' | LC_ALL=C sort -z | xargs -0 b3sum -- | b3sum"];

/** Races the folder's hash, once it is known to be b3sum's. */
function compare(title: string, cwd: string, runs: number, others: Contender[] = []): void {
  const plain = ours("checksame", ".");
  if (!execute(B3SUM, cwd).startsWith(execute(plain, cwd).trim())) throw new Error(`${title}: the hashes differ`);
  const store = scratchFolder();
  const remember = ours("checksame", "-c", "--cache-dir", store, ".");
  const contenders = [
    { name: "`find`, `sort`, `xargs b3sum`, `b3sum`", command: B3SUM },
    { name: "`checksame`", command: plain },
    { name: "`checksame -c`, nothing stored", command: remember, prepare: () => rmSync(store, { recursive: true }) },
    { name: "`checksame -c`, nothing changed", command: remember },
    ...others,
  ];
  printRace(
    title,
    race(
      contenders.map((contender) => ({ ...contender, cwd })),
      runs,
    ),
  );
  rmSync(cwd, { recursive: true });
}

function realTree(): void {
  const tree = scratchFolder();
  for (const name of ["python", "postgresql", "wordpress", "sqlite", "apache", "git"] as const) {
    restore(site(name), join(tree, name));
  }
  const sizes = execute(["find", ".", "-type", "f", "-printf", "%s\\n"], tree).trim().split("\n").map(Number);
  const bytes = sizes.reduce((sum, size) => sum + size, 0);
  const folderHash = [process.execPath, resolve("folder-hash/bin/folder-hash"), "."];
  compare(`Six Debian sites: ${formatCount(sizes.length, "file")}, ${formatBytes(bytes)}`, tree, 21, [
    { name: "folder-hash (SHA-1)", command: folderHash, runs: 3 },
  ]);
}

function manyFiles(): void {
  const tree = scratchFolder();
  for (let index = 0; index < 100_000; index++) {
    const folder = join(tree, `section-${index % 20}`, `chapter-${index % 1000}`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, `page-${index}.html`), `<p>Page ${index}`);
  }
  compare("100,000 small files", tree, 3);
}

function hugeFile(): void {
  const tree = scratchFolder();
  writeFileSync(join(tree, "huge"), "");
  truncateSync(join(tree, "huge"), 5e9);
  compare("One sparse file of 5 GB", tree, 1);
}

export function benchmark(): void {
  realTree();
  manyFiles();
  hugeFile();
}
