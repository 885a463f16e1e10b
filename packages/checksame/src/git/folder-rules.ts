import { join } from "node:path";
import { entryAt } from "@tools/core/read";
import ignore, { type Ignore } from "ignore";
import { openRepository, type Repository, readIfPresent } from "./repository.ts";

/** The rules of one file, and the way from that file's folder down to the current one: "" or "src/lib/". */
interface RuleFile {
  rules: Ignore;
  prefix: string;
}

interface WorkingTree extends Pick<Repository, "ignoreCase" | "composesUnicode"> {
  isRepository: boolean;
  /** The tracked files, and the folders that hold them. */
  tracked: Set<string>;
}

/** What git knows in one folder. Paths have one character for each byte, since git's `?` matches one byte. */
export interface FolderRules {
  tree: WorkingTree;
  /** From the top of the working tree: "" or "src/lib/". */
  prefix: string;
  /** The strongest first, which is the nearest. */
  files: RuleFile[];
  /** The folder is ignored, and is read only for the tracked files in it. */
  ignored: boolean;
}

function inBytes(name: string, { composesUnicode }: WorkingTree): string {
  return Buffer.from(composesUnicode ? name.normalize() : name).toString("latin1");
}

function foldCase(path: string, { ignoreCase }: Pick<WorkingTree, "ignoreCase">): string {
  return ignoreCase ? path.toLowerCase() : path;
}

function readRules(file: string, { ignoreCase }: WorkingTree): RuleFile[] {
  const text = readIfPresent(file, "latin1")?.replace(/^\xef\xbb\xbf/, "");
  return text === undefined ? [] : [{ rules: ignore({ ignoreCase, allowRelativePaths: true }).add(text), prefix: "" }];
}

/** Git does not follow a .gitignore that is a link. */
function readGitignore(folder: string, tree: WorkingTree): RuleFile[] {
  const file = join(folder, ".gitignore");
  return entryAt(file)?.isFile() ? readRules(file, tree) : [];
}

function workingTreeOf(repository: Repository): WorkingTree {
  const tracked = new Set<string>();
  for (const file of repository.tracked) {
    let path = foldCase(file, repository);
    for (; !tracked.has(path); path = path.slice(0, Math.max(path.lastIndexOf("/"), 0))) tracked.add(path);
  }
  return { ...repository, isRepository: repository !== NO_REPOSITORY, tracked };
}

const NO_REPOSITORY: Repository = { excludeFiles: [], ignoreCase: false, composesUnicode: false, tracked: [] };

/** The rules at the top of a working tree, or of a project that is in no repository. */
export function rulesAtTop(folder: string, repository = openRepository(folder) ?? NO_REPOSITORY): FolderRules {
  const tree = workingTreeOf(repository);
  const files = [...readGitignore(folder, tree), ...repository.excludeFiles.flatMap((file) => readRules(file, tree))];
  return { tree, prefix: "", files, ignored: false };
}

/** The nearest file that has a matching rule decides. */
function matchesRule({ files, ignored }: FolderRules, name: string): boolean {
  if (ignored) return true;
  for (const { rules, prefix } of files) {
    const verdict = rules.test(prefix + name);
    if (verdict.ignored || verdict.unignored) return verdict.ignored;
  }
  return false;
}

/** Whether git ignores an entry of the folder. It never ignores a tracked file, whatever the rules say. */
export function isIgnored(folder: FolderRules, name: string, isFolder: () => boolean): boolean {
  const bytes = inBytes(name, folder.tree);
  const [asFile, asFolder] = [matchesRule(folder, bytes), matchesRule(folder, `${bytes}/`)];
  // Only a rule that ends in "/" makes it worth asking the disk.
  if (!(asFile !== asFolder && isFolder() ? asFolder : asFile)) return false;
  return !folder.tree.tracked.has(foldCase(folder.prefix + bytes, folder.tree));
}

/** Where a nearer file has taken a folder back with `!`, this file's rule for the folder must not hide its contents. */
function descend({ rules, prefix }: RuleFile, step: string, { ignoreCase }: WorkingTree): RuleFile {
  const path = prefix + step;
  if (!rules.ignores(path)) return { rules, prefix: path };
  const takeBack = `!/${path.replace(/[^/]+/g, "*")}`;
  return { rules: ignore({ ignoreCase, allowRelativePaths: true }).add(rules).add(takeBack), prefix: path };
}

/**
 * The rules in `folder`, which is the entry `name` of `parent`. A folder that the user `asked` for counts even if it is
 * ignored, and the rules from above it are then dropped: `*` would match all that it holds.
 */
export function rulesInside(parent: FolderRules, name: string, folder: string, asked: boolean): FolderRules {
  const repository = openRepository(folder);
  if (repository) return rulesAtTop(folder, repository);
  const { tree } = parent;
  const step = `${inBytes(name, tree)}/`;
  const matched = matchesRule(parent, step);
  const inherited = matched ? [] : parent.files.map((file) => descend(file, step, tree));
  const files = [...readGitignore(folder, tree), ...inherited];
  return { tree, prefix: parent.prefix + step, files, ignored: matched && !asked };
}
