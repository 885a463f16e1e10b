import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const DOWNLOADS = fileURLToPath(new URL("../node_modules/.cache/sites", import.meta.url));

const SITES = {
  python: ["python3.11-doc", "usr/share/doc/python3.11/html"],
  postgresql: ["postgresql-doc-15", "usr/share/doc/postgresql-doc-15/html"],
  wordpress: ["wordpress", "usr/share/wordpress"],
  sqlite: ["sqlite3-doc", "usr/share/doc"],
  apache: ["apache2-doc", "usr/share/doc"],
  git: ["git-doc", "usr/share/doc"],
} as const;

export type SiteName = keyof typeof SITES;

let scratchRoot: string | undefined;

/** A new empty folder, removed when the benchmarks end. */
export function scratchFolder(): string {
  if (scratchRoot === undefined) {
    const root = mkdtempSync(join(tmpdir(), "tools-bench-"));
    process.on("exit", () => rmSync(root, { recursive: true, force: true }));
    scratchRoot = root;
  }
  return mkdtempSync(join(scratchRoot, "run-"));
}

/** A real site from Debian, downloaded on first use. Never write to it: work on a `restore`d copy. */
export function site(name: SiteName): string {
  const [debianPackage, inside] = SITES[name];
  const folder = join(DOWNLOADS, name);
  if (existsSync(folder)) return folder;
  mkdirSync(DOWNLOADS, { recursive: true });
  const cwd = mkdtempSync(`${folder}-`);
  execFileSync("apt-get", ["download", "-qq", debianPackage], { cwd, stdio: "pipe" });
  execFileSync("dpkg", ["-x", ...readdirSync(cwd), "."], { cwd });
  // These links lead into other packages. Some peers stop at one that dangles.
  execFileSync("find", [inside, "-type", "l", "-delete"], { cwd });
  renameSync(join(cwd, inside), folder);
  rmSync(cwd, { recursive: true });
  return folder;
}

/** Makes `copy` a fresh copy of `original`. */
export function restore(original: string, copy: string): void {
  rmSync(copy, { recursive: true, force: true });
  execFileSync("cp", ["-r", original, copy]);
}
