import { join } from "node:path";
import { isFile } from "@tools/core/read";
import { decodePercent } from "@tools/core/site-url";

/** The files that a host may answer a URL with: /about is about, about/index.html or about.html. */
export function filesFor(url: string): string[] {
  const path = decodePercent(url).replace(/^\/+/, "");
  return path === "" || path.endsWith("/") ? [`${path}index.html`] : [path, `${path}/index.html`, `${path}.html`];
}

/** Whether a built site has a page at a URL, which is given below the base. */
export function hasPage(folder: string, url: string): boolean {
  return filesFor(url).some((path) => isFile(join(folder, path)));
}
