import { readdirSync } from "node:fs";
import { join, posix } from "node:path";
import { suggest } from "@tools/core/cli/suggest";
import { type Diagnostic, errorCode, ToolError } from "@tools/core/diagnostics";
import { withSlashes } from "@tools/core/paths";
import { type Config, folderSetting } from "../jekyll/config.ts";
import { type FrontMatter, splitFrontMatter } from "../jekyll/front-matter.ts";
import { readInside } from "../jekyll/source-files.ts";
import { optionalText } from "../jekyll/values.ts";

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

export function missingLayout(name: string, config: Config, child?: string): Diagnostic {
  const cause = `there is no layout "${name}" in ${folderSetting(config.values, "layouts_dir")}`;
  const stubs = `If it lives in ${themeOf(config) ?? "a theme gem"}, use --stubs, so that Jekyll renders the pages.`;
  const near = suggest(name, [...findLayouts(config).keys()]);
  return { file: child, cause, remedy: near ? `${near} ${stubs}` : stubs };
}

/** A layout and its parents, from the innermost. */
export function readLayoutChain(name: string, config: Config): FrontMatter[] {
  const layouts = findLayouts(config);
  const chain = new Map<string, FrontMatter>();
  let child: FrontMatter | undefined;
  let next: string | undefined = layouts.has(name) ? name : name.replace(/\.html$/, "");
  while (next !== undefined && !chain.has(next)) {
    const file = layouts.get(next);
    const text = file === undefined ? undefined : readInside(file, config);
    if (file === undefined || text === undefined) throw new ToolError(missingLayout(next, config, child?.file));
    child = splitFrontMatter(text, file);
    chain.set(next, child);
    next = /^(?:none|nil)$/.test(`${child.data.layout}`) ? undefined : optionalText(child.data.layout);
  }
  return [...chain.values()];
}
