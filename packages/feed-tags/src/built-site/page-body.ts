import { join } from "node:path";
import { SiteUrls } from "@tools/core/site-url";
import { cleanBody } from "./clean-body.ts";
import { compileSelector, type Selector } from "./html/select.ts";
import { serialize } from "./html/serialize.ts";
import { absoluteUrl, type Rewrite } from "./html/urls.ts";
import { findPageFile, Page, readTree } from "./page.ts";
import { findParts } from "./parts.ts";
import type { BuiltSiteOptions } from "./types.ts";

/** A post's HTML. `rewrite` makes its URLs absolute. */
export function bodyOf(page: Page, selectContent: Selector | undefined, rewrite: Rewrite): string {
  const selected = selectContent?.(page.tree) ?? [];
  const { element, dropped } = findParts(page, selected).body;
  const parts = selected.length > 0 ? selected : [element];
  return parts.map((part) => serialize(cleanBody(part, dropped, rewrite)).trim()).join("\n");
}

/**
 * The body of a post that is known from its source. `path` is its URL below the site's base, and `url` the whole URL.
 * Returns nothing if the site has no such page.
 */
export function readPageBody(
  folder: string,
  path: string,
  url: string,
  options: Pick<BuiltSiteOptions, "selectContent"> = {},
): string | undefined {
  const found = findPageFile(folder, path);
  if (found === undefined) return undefined;
  const depth = path.replace(/^\//, "").split("/").length - 1;
  const urls = new SiteUrls({ siteUrl: new URL(`./${"../".repeat(depth)}`, url).href });
  const page = new Page(readTree(join(folder, found)), found, urls);
  const base = page.metadata.baseHref === undefined ? url : page.base;
  return bodyOf(page, compileSelector(options.selectContent, "--select-content"), (link) => absoluteUrl(link, base));
}
