// What a visitor downloads for one page, before and after htminl, cache-bust and channelz.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { formatBytes } from "@tools/core/messages";
import { restore, type SiteName, scratchFolder, site } from "./folders.ts";
import { execute, ours, printTable } from "./measure.ts";

/** Brotli 11 is slow, so only every fifth page is compressed. */
const SAMPLE = 5;

function meanSizes(name: SiteName): string[] {
  const [built, finished] = [site(name), join(scratchFolder(), "site")];
  const pages = readdirSync(built, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".html"))
    .sort()
    .filter((_, index) => index % SAMPLE === 0);
  restore(built, finished);
  execute(ours("htminl", finished));
  execute(ours("cache-bust", finished));
  execute(ours("channelz", ...pages), finished);
  const mean = (sizeOf: (page: string) => number): string =>
    formatBytes(Math.round(pages.reduce((sum, page) => sum + sizeOf(page), 0) / pages.length));
  const gzipped = (level: number): string =>
    mean((page) => gzipSync(readFileSync(join(built, page)), { level }).length);
  return [
    mean((page) => statSync(join(built, page)).size),
    gzipped(1),
    gzipped(6),
    mean((page) => statSync(join(finished, `${page}.gz`)).size),
    mean((page) => statSync(join(finished, `${page}.br`)).size),
  ];
}

export function benchmark(): void {
  printTable("The mean size of a page's HTML", [
    ["", "As built", "gzip 1 (nginx's default)", "gzip 6", "Finished, gzip", "Finished, Brotli"],
    ["Python docs", ...meanSizes("python")],
    ["PostgreSQL docs", ...meanSizes("postgresql")],
  ]);
}
