import {
  chmodSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";

/** Files by path. `{ link }` makes a symbolic link. */
export type Files = Record<string, string | Uint8Array | { link: string }>;

export function writeFiles(folder: string, files: Files): void {
  for (const [name, content] of Object.entries(files)) {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    if (typeof content === "object" && "link" in content) symlinkSync(content.link, path);
    else writeFileSync(path, content);
  }
}

function unlock(folder: string): void {
  chmodSync(folder, 0o700);
  for (const entry of readdirSync(folder, { withFileTypes: true }))
    if (entry.isDirectory()) unlock(join(folder, entry.name));
}

/** A temp folder with these files, removed when the current test ends. */
export function tempFolder(files: Files = {}): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "tools-test-")));
  onTestFinished(() => {
    unlock(folder);
    rmSync(folder, { recursive: true });
  });
  writeFiles(folder, files);
  return folder;
}

/** Everything below a folder, by path, for comparing two states. Each byte is one character; a link is "-> target". */
export function snapshot(folder: string, prefix = ""): Record<string, string> {
  const files: Record<string, string> = {};
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) Object.assign(files, snapshot(path, `${prefix}${entry.name}/`));
    else if (entry.isSymbolicLink()) files[prefix + entry.name] = `-> ${readlinkSync(path)}`;
    else if (entry.isFile()) files[prefix + entry.name] = readFileSync(path, "latin1");
  }
  return files;
}
