import { mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { restore, scratchFolder, site } from "./folders.ts";
import { type Contender, execute, ours, printRace, race } from "./measure.ts";

const { resolve } = createRequire(import.meta.url);

/** No peer does this job, so the yardstick is the fastest pass that reads, parses and writes the same pages. */
const MINIFY_HTML = `
  const { readdirSync, readFileSync, writeFileSync } = require("node:fs");
  const { minify } = require(${JSON.stringify(resolve("@minify-html/node"))});
  for (const page of readdirSync(".", { recursive: true }))
    if (page.endsWith(".html")) writeFileSync(page, minify(readFileSync(page), {}));
`;

/** Gives contenders that each start in a fresh copy of `original`. */
function inCopyOf(original: string): (name: string, command: string[]) => Contender {
  const cwd = join(scratchFolder(), "site");
  return (name, command) => ({ name, command, cwd, prepare: () => restore(original, cwd) });
}

function wholeSite(): void {
  const fresh = inCopyOf(site("python"));
  const done = join(scratchFolder(), "site");
  restore(site("python"), done);
  execute(ours("cache-bust", done, "--sri"));
  const contenders = [
    fresh("@minify-html/node over the pages", [process.execPath, "-e", MINIFY_HTML]),
    fresh("`cache-bust`", ours("cache-bust", ".")),
    fresh("`cache-bust --sri`", ours("cache-bust", ".", "--sri")),
    fresh("`cache-bust -r --sri`", ours("cache-bust", ".", "-r", "--sri")),
    { name: "`cache-bust --sri`, nothing changed", command: ours("cache-bust", done, "--sri") },
  ];
  printRace("The Python docs", race(contenders));
}

function hashmarkForm(): void {
  const fresh = inCopyOf(site("wordpress"));
  for (const flags of [
    ["-l", "8"],
    ["-r", "-l", "8"],
  ]) {
    const args = [...flags, "**/*.{css,js}", "{dir}/{name}-{hash}{ext}"];
    const contenders = [
      fresh("hashmark 5", [process.execPath, resolve("hashmark/bin/hashmark"), ...args]),
      fresh("`cache-bust`", ours("cache-bust", ...args)),
    ];
    printRace(`The hashmark form with \`${flags.join(" ")}\`, on WordPress's CSS and JS`, race(contenders));
  }
}

function chainOf(length: number, closed: boolean): Contender {
  const folder = scratchFolder();
  writeFileSync(join(folder, "index.html"), '<script type="module" src="0.js"></script>');
  for (let at = 0; at < length; at++)
    writeFileSync(join(folder, `${at}.js`), closed || at + 1 < length ? `import "./${(at + 1) % length}.js";` : "");
  const name = `${closed ? "A cycle" : "A chain"} of ${length.toLocaleString("en")}`;
  return inCopyOf(folder)(name, ours("cache-bust", ".", "-r"));
}

function postsWithOneName(count: number): Contender {
  const folder = scratchFolder();
  for (let at = 0; at < count; at++) {
    mkdirSync(join(folder, `p${at}`));
    writeFileSync(join(folder, `p${at}/index.html`), '<!doctype html><a href="cover.svg"><img src="cover.svg"></a>');
    writeFileSync(join(folder, `p${at}/cover.svg`), `<svg/>${at}`);
  }
  return {
    name: `${count.toLocaleString("en")} folders`,
    command: ours("cache-bust", folder, "-r", "-j", "1", "--dry-run"),
  };
}

export function benchmark(): void {
  wholeSite();
  hashmarkForm();
  const chains = [chainOf(1000, false), chainOf(10_000, false), chainOf(10_000, true)];
  printRace("Modules that each import the next, with `-r`", race(chains, 2));
  printRace(
    "Folders that each hold a `cover.svg`, with `-r -j 1 --dry-run`",
    race([2000, 8000].map(postsWithOneName), 3),
  );
}
