import { posix } from "node:path";
import { type Config, folderSetting } from "./config.ts";
import type { SourceFile } from "./source-files.ts";
import { type Data, defineLazy } from "./values.ts";
import { parseYaml } from "./yaml.ts";

/** RFC 4180. The first row names the fields of the others. */
function parseTable(text: string, separator: string): Data[] {
  const field = new RegExp(`(?:"([^"]*(?:""[^"]*)*)"|([^${separator}\\n]*))(${separator}|\\n|$)`, "y");
  const rows: (string | null)[][] = [[]];
  for (let match = field.exec(text); match && match.index < text.length; match = field.exec(text)) {
    const [, quoted, bare, end] = match;
    rows.at(-1)?.push(quoted?.replaceAll('""', '"') ?? (bare || null));
    if (end === "\n") rows.push([]);
  }
  const [names = [], ...records] = rows.filter((row) => row.some((cell) => cell !== null));
  return records.map((cells) => Object.fromEntries(names.map((name, index) => [name, cells[index] ?? null])));
}

function parseData(text: string, file: string, ending: string): unknown {
  if (ending === ".csv" || ending === ".tsv") return parseTable(text, ending === ".csv" ? "," : "\t");
  return parseYaml(text, file);
}

function keyOf(name: string): string {
  return name
    .replace(/[^\w\s-]+/g, "")
    .trim()
    .replace(/\s+/g, "_");
}

/** `site.data`. A file is read only if it is used, through `attempt`, which deals with a failure. */
export function dataTree(
  files: SourceFile[],
  config: Config,
  attempt: (file: string, read: () => unknown) => unknown,
): Data {
  const folder = folderSetting(config.values, "data_dir");
  const tree: Data = {};
  const folders = new Map<string, Data>([["", tree]]);
  const folderAt = (path: string): Data => {
    const known = folders.get(path);
    if (known) return known;
    const { dir, base } = posix.parse(path);
    const made: Data = {};
    defineLazy(folderAt(dir), keyOf(base), () => made);
    folders.set(path, made);
    return made;
  };
  for (const { file, below } of files) {
    const { dir, name, ext } = posix.parse(below.slice(folder.length + 1));
    if (!/^\.(?:ya?ml|json|[ct]sv)$/.test(ext)) continue;
    defineLazy(folderAt(dir), keyOf(name), () => attempt(file, () => parseData(config.read(file), file, ext)));
  }
  return tree;
}
