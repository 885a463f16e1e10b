import { readdirSync } from "node:fs";
import { join, posix } from "node:path";
import { suggest } from "@tools/core/cli/suggest";
import { type Diagnostic, errorCode } from "@tools/core/diagnostics";
import { withSlashes } from "@tools/core/paths";
import { type Config, folderSetting } from "./config.ts";
import { type FrontMatter, splitFrontMatter } from "./front-matter.ts";
import { readInside } from "./source-files.ts";
import { optionalText } from "./values.ts";

/** The files of the site's own layouts, by name. */
export function findLayouts({ source, values }: Config): Map<string, string> {
  const folder = join(source, folderSetting(values, "layouts_dir"));
  try {
    const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).map(withSlashes).sort();
    const files = paths.filter((path) => posix.extname(path) !== "" && !path.endsWith("~"));
    return new Map(files.map((path) => [path.slice(0, -posix.extname(path).length), join(folder, path)]));
  } catch (error) {
    if (errorCode(error) === "ENOENT") return new Map();
    throw error;
  }
}

export function themeOf({ values }: Config): string | undefined {
  return optionalText(values.theme) ?? optionalText(values.remote_theme);
}

function missingLayout(name: string, config: Config, child?: string): Diagnostic {
  const cause = `there is no layout "${name}" in ${folderSetting(config.values, "layouts_dir")}`;
  const stubs = `If it lives in ${themeOf(config) ?? "a theme gem"}, use --like with a built page, or --stubs.`;
  const near = suggest(name, [...findLayouts(config).keys()]);
  return { file: child, cause, remedy: near ? `${near} ${stubs}` : stubs };
}

export interface Layout {
  /** The layout and those of its parents that are in the source, from the innermost. */
  chain: FrontMatter[];
  /** Set if the layout or a parent is not in the source. */
  missing: Diagnostic | undefined;
  /** The Liquid of the chain and of its includes, in which to look for the variables that it uses. */
  liquid: string;
}

const INCLUDE = /\{%-?\s*include(?:_cached)?\s+([\w./-]+)/g;

function withIncludes(texts: string[], config: Config): string {
  const folder = join(config.source, folderSetting(config.values, "includes_dir"));
  const all = new Set(texts);
  // A loop over a set also visits what is added during it.
  for (const text of all)
    for (const [, name = ""] of text.matchAll(INCLUDE)) all.add(readInside(join(folder, name), config) ?? "");
  return [...all].join("\n");
}

export function readLayout(name: string, config: Config): Layout {
  const layouts = findLayouts(config);
  const read = new Map<string, FrontMatter>();
  let child: FrontMatter | undefined;
  let next: string | undefined = layouts.has(name) ? name : name.replace(/\.html$/, "");
  let missing: Diagnostic | undefined;
  while (next !== undefined && !read.has(next)) {
    const file = layouts.get(next);
    const text = file === undefined ? undefined : readInside(file, config);
    if (file === undefined || text === undefined) {
      missing = missingLayout(next, config, child?.file);
      break;
    }
    child = splitFrontMatter(text, file);
    read.set(next, child);
    next = /^(?:none|nil)$/.test(`${child.data.layout}`) ? undefined : optionalText(child.data.layout);
  }
  const chain = [...read.values()];
  return {
    chain,
    missing,
    liquid: withIncludes(
      chain.map(({ body }) => body),
      config,
    ),
  };
}
