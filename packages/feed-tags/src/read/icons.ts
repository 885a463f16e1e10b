import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Addresses } from "../addresses.ts";
import type { Blog } from "../blog.ts";

/** The pictures for the feeds, where one of the folders has them under their usual names. */
export function findIcons(folders: string[], addresses: Addresses): Pick<Blog, "icon" | "favicon"> {
  const find = (name: string): string | undefined =>
    folders.some((folder) => existsSync(join(folder, name))) ? addresses.absolute(`/${name}`) : undefined;
  return { icon: find("apple-touch-icon.png"), favicon: find("favicon-32x32.png") };
}
