import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { errorCode } from "@tools/core/diagnostics";
import { readTracked } from "./index-file.ts";

/** What decides which files are ignored in a working tree, besides its .gitignore files. Nothing here writes. */
export interface Repository {
  /** Files of rules for the whole tree, the strongest first. */
  excludeFiles: string[];
  ignoreCase: boolean;
  /** Git on macOS composes "e" and its accent into "é". */
  composesUnicode: boolean;
  /** The tracked paths, with one character for each byte. */
  tracked: string[];
}

/** Nothing if the file does not exist. */
export function readIfPresent(file: string, encoding: BufferEncoding = "utf8"): string | undefined {
  try {
    return readFileSync(file, encoding);
  } catch (error) {
    if (["ENOENT", "ENOTDIR"].includes(errorCode(error) ?? "")) return undefined;
    throw error;
  }
}

/** Settings may come from many files that include each other, so git is asked. Without git, the defaults hold. */
function readSettings(gitDir: string): Map<string, string> {
  const names = "^core\\.(excludesfile|ignorecase|precomposeunicode)$";
  const args = ["--git-dir", gitDir, "config", "--null", "--type=path", "--get-regexp", names];
  const { stdout } = spawnSync("git", args, { encoding: "utf8", stdio: ["ignore", "pipe", "ignore"] });
  return new Map((stdout ?? "").split("\0").map((setting) => setting.split("\n", 2) as [string, string]));
}

/** In a submodule or a linked worktree, `.git` is a file that names the real folder. */
function gitDirOf(folder: string): string | undefined {
  const dotGit = join(folder, ".git");
  const stats = statSync(dotGit, { throwIfNoEntry: false });
  if (!stats?.isFile()) return stats && existsSync(join(dotGit, "HEAD")) ? dotGit : undefined;
  const [, target] = /^gitdir: (.+)/.exec(readFileSync(dotGit, "utf8")) ?? [];
  return target === undefined ? undefined : resolve(folder, target);
}

export function isRepository(folder: string): boolean {
  return gitDirOf(folder) !== undefined;
}

/** Nothing unless the folder is the top of a working tree. */
export function openRepository(folder: string): Repository | undefined {
  const gitDir = gitDirOf(folder);
  if (gitDir === undefined) return undefined;
  // Linked worktrees have an index each, and share the rest.
  const commonDir = resolve(gitDir, readIfPresent(join(gitDir, "commondir"))?.trim() ?? ".");
  const usesSha256 = /^\s*objectformat\s*=\s*sha256/im.test(readIfPresent(join(commonDir, "config")) ?? "");
  const settings = readSettings(gitDir);
  const isOn = (name: string): boolean => /^(?:true|yes|on|1)$/i.test(settings.get(name) ?? "");
  const usersRules =
    settings.get("core.excludesfile") ?? join(process.env.XDG_CONFIG_HOME || join(homedir(), ".config"), "git/ignore");
  return {
    excludeFiles: [join(commonDir, "info/exclude"), ...(usersRules ? [resolve(folder, usersRules)] : [])],
    ignoreCase: isOn("core.ignorecase"),
    composesUnicode: process.platform === "darwin" && isOn("core.precomposeunicode"),
    tracked: readTracked(join(gitDir, "index"), usesSha256 ? 32 : 20),
  };
}
