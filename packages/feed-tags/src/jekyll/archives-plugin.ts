// The keys of jekyll-archives 2.3, under `jekyll-archives` in the config, and our own keys that override them.
import { type Diagnostic, ToolError } from "@tools/core/diagnostics";
import { decodePercent } from "@tools/core/site-url";
import { type ArchiveSettings, type ArchiveTypes, type Blog, DEFAULT_ARCHIVES, type TermType } from "../blog.ts";
import { pathInside } from "../output/paths.ts";
import type { Config } from "./config.ts";
import { unknownKeys } from "./unknown-keys.ts";
import { asData, type Data, isSet, optionalText, toText } from "./values.ts";

const PLUGIN = "jekyll-archives";
const SLUG_MODES = ["default", "raw", "pretty", "ascii", "latin", "none"];

/** For each type: its name in `enabled`, its default permalink, and the placeholder without which pages would collide. */
const TYPES = {
  tag: ["tags", "/tag/:name/", ":name"],
  category: ["categories", "/category/:name/", ":name"],
  year: ["year", "/:year/", ":year"],
  month: ["month", "/:year/:month/", ":month"],
  day: ["day", "/:year/:month/:day/", ":day"],
} as const;
type Type = keyof typeof TYPES;

function checkKeys(plugin: Data, config: Config): Diagnostic[] {
  const { enabled, layouts, permalinks, slug_mode: mode } = plugin;
  const types = Object.keys(TYPES);
  const names = Object.values(TYPES).map(([name]) => name);
  const listed = Array.isArray(enabled) ? enabled.map(toText) : [];
  const warnings = [
    ...unknownKeys(Object.keys(plugin), ["enabled", "layout", "layouts", "permalinks", "slug_mode"], PLUGIN, config),
    ...unknownKeys(Object.keys(asData(layouts)), types, `${PLUGIN}.layouts`, config),
    ...unknownKeys(Object.keys(asData(permalinks)), types, `${PLUGIN}.permalinks`, config),
    ...unknownKeys(listed, names, `${PLUGIN}.enabled`, config),
  ];
  const warn = (cause: string, remedy: string): number => warnings.push({ ...config.placeOf(PLUGIN), cause, remedy });
  if (Object.keys(plugin).length > 0 && enabled !== false && !Array.isArray(enabled) && !isEnabled(plugin, "tag"))
    warn(
      `${PLUGIN}.enabled names no archive, so its keys have no effect`,
      "Write enabled: all, or a list such as [tags].",
    );
  if (isSet(mode) && !SLUG_MODES.includes(toText(mode)))
    warn(
      `${PLUGIN}.slug_mode is "${toText(mode)}", so slugs are only lowercased`,
      `Use one of ${SLUG_MODES.join(", ")}.`,
    );
  return warnings;
}

function isEnabled({ enabled }: Data, type: Type): boolean {
  return enabled === true || enabled === "all" || (Array.isArray(enabled) && enabled.includes(TYPES[type][0]));
}

function pluginSettings(plugin: Data, type: Type, config: Config): ArchiveSettings {
  const [, usual, needed] = TYPES[type];
  const key = `${PLUGIN}.permalinks.${type}`;
  const written = decodePercent(optionalText(asData(plugin.permalinks)[type]) ?? usual).replaceAll(":type", type);
  if (!written.includes(needed)) {
    const cause = `${key} lacks ${needed}, so all its pages would have one URL`;
    throw new ToolError({ ...config.placeOf(PLUGIN), cause, remedy: `Write it as in ${usual}` });
  }
  return {
    permalink: `/${pathInside(written, key, config.placeOf(PLUGIN))}${written.endsWith("/") ? "/" : ""}`,
    titlePrefix: "",
    layout: optionalText(asData(plugin.layouts)[type]) ?? optionalText(plugin.layout) ?? "archive",
  };
}

/** `tag_dir` and `tag_title_prefix`, and the same for categories. */
function withOwnKeys(settings: ArchiveSettings, type: TermType, { values, placeOf }: Config): ArchiveSettings {
  const key = `${type}_dir`;
  const folder = values[key] ?? undefined;
  return {
    ...settings,
    permalink: folder === undefined ? settings.permalink : `/${pathInside(toText(folder), key, placeOf(key))}/:name/`,
    titlePrefix: toText(values[`${type}_title_prefix`] ?? settings.titlePrefix),
  };
}

export function readArchiveSettings(config: Config, warnings: Diagnostic[]): Pick<Blog, "archives" | "slugMode"> {
  const plugin = asData(config.values[PLUGIN]);
  warnings.push(...checkKeys(plugin, config));
  const archives: ArchiveTypes = { ...DEFAULT_ARCHIVES };
  for (const type of Object.keys(TYPES) as Type[])
    if (isEnabled(plugin, type)) archives[type] = pluginSettings(plugin, type, config);
  for (const type of ["tag", "category"] as const) archives[type] = withOwnKeys(archives[type], type, config);
  return { archives, slugMode: optionalText(plugin.slug_mode) ?? "default" };
}
