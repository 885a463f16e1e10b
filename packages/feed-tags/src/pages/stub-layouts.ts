// Chooses the layout of a stub. A theme gem cannot be read, so what the popular ones offer is written down here.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { Diagnostic } from "@tools/core/diagnostics";
import type { Archive } from "../archives/archives.ts";
import { type Config, folderSetting } from "../jekyll/config.ts";
import { findLayouts, readLayout, themeOf } from "../jekyll/layouts.ts";
import { readInside } from "../jekyll/source-files.ts";
import { asData, isSet } from "../jekyll/values.ts";

export interface StubLayout {
  name: string | undefined;
  /** Whether the layout lists the posts. If not, the stub gets a body that does. */
  listsPosts: boolean;
  /** Its Liquid, as far as it is known. */
  liquid: string | undefined;
}

interface Theme {
  name: RegExp;
  /** Its layouts that list the posts of one archive, each with the variables through which it finds them. */
  lists: Record<string, string>;
  /** Its layout for a page with a body of its own. */
  frame: string;
}

const MINIMA = /(?:^|\/)minima(?:@|$)/;
const THEMES: Theme[] = [
  // minima 3, which only `remote_theme` gives, has "base" in place of "default".
  { name: /\/minima(?:@(?!v?2)|$)/, lists: {}, frame: "base" },
  { name: MINIMA, lists: {}, frame: "default" },
  {
    name: /minimal-mistakes/,
    lists: { tag: "site.tags", category: "site.categories", "archive-taxonomy": "page.posts post.excerpt" },
    frame: "archive",
  },
  { name: /chirpy/, lists: { tag: "page.posts", category: "page.posts" }, frame: "page" },
  { name: /beautiful-jekyll/, lists: {}, frame: "page" },
];

const LIST_NAME = /tag|categor|taxonom/;
const LIST_LIQUID = /\bpage\.(?:posts|taxonomy|spellings)\b|\bsite\.(?:tags|categories)\[\s*page\./;

/** Whether the site's menu shows every page that has a title, as minima's does until `header_pages` is set. */
export function menuListsTitledPages(config: Config): boolean {
  const { source, values } = config;
  if (isSet(values.header_pages) || isSet(asData(values.minima).nav_pages)) return false;
  const folder = join(source, folderSetting(values, "includes_dir"));
  const names = existsSync(folder) ? readdirSync(folder) : [];
  if (MINIMA.test(themeOf(config) ?? "") && !names.includes("header.html")) return true;
  const menus = names
    .filter((name) => /header|nav|menu/.test(name))
    .map((name) => readInside(join(folder, name), config));
  return menus.some((text = "") => /\bsite\.(?:html_)?pages\b/.test(text) && /\bif\s+\w+\.title\b/.test(text));
}

/** `flag` is the layout that the user named, if any. */
export function chooseStubLayout(
  archive: Archive,
  flag: string | undefined,
  isTitled: boolean,
  config: Config,
  warnings: Diagnostic[],
): StubLayout {
  const named = flag ?? archive.layout;
  const name = named ?? archive.type;
  const { chain, liquid, missing } = readLayout(name, config);
  const isForPlugin = flag === undefined && named !== undefined;
  if (chain.length > 0)
    return { name, liquid, listsPosts: isForPlugin || LIST_NAME.test(name) || LIST_LIQUID.test(liquid) };

  const theme = themeOf(config);
  const known = THEMES.find((one) => one.name.test(theme ?? ""));
  if (known && Object.hasOwn(known.lists, name)) return { name, liquid: known.lists[name], listsPosts: true };
  if (theme !== undefined && named !== undefined) {
    const listsPosts = isForPlugin || LIST_NAME.test(name);
    if (!listsPosts || !known) return { name, liquid: undefined, listsPosts };
  }

  const own = findLayouts(config);
  const frames = (isTitled ? ["page", "default"] : ["default", "base", "page"]).filter((one) => own.has(one));
  const frame = known?.frame ?? frames[0] ?? (theme === undefined ? undefined : "default");
  if (flag !== undefined) {
    warnings.push({
      cause: `${missing?.cause}, so each stub lists its posts itself`,
      remedy: "Add it, or leave the flag out.",
    });
  } else if (theme !== undefined && !known) {
    const cause = `the layouts of ${theme} cannot be read, so each stub lists its posts itself, in the layout "${frame}"`;
    warnings.push({ cause, remedy: `Give --layout ${frame} to confirm that, or name the theme's layout for tags.` });
  }
  return { name: frame, liquid: undefined, listsPosts: false };
}
