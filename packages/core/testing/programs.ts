import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** Looks on PATH, and in /usr/sbin, where Debian keeps nginx. */
export function findProgram(name: string): string | undefined {
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"];
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}
