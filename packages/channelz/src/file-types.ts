import { FORMATS } from "./formats.ts";

const LISTED = new Set(
  `appcache atom bmp cjs css csv doc docx eot geojson htc htm html ico ics js json jsonld manifest map md mjs otf pdf rdf
  rss svg ttf txt vcard vcs vtt wasm webmanifest xhtm xhtml xls xlsx xml xsl yaml yml`.split(/\s+/),
);

function extensionOf(name: string): string {
  const dot = name.lastIndexOf(".");
  return dot === -1 ? "" : name.slice(dot + 1).toLowerCase();
}

/** Whether the type is on the built-in list. No option widens this, since it decides what may be removed. */
export function isListed(name: string): boolean {
  return LISTED.has(extensionOf(name));
}

/** `glb`, `.GLB` and `*.glb` all give `.glb`. */
export function endingOf(extension: string): string {
  return `.${extension.replace(/^\*?\./, "").toLowerCase()}`;
}

/** Whether the name is that of a compressed file, which never gets a copy. */
export function isCompressed(name: string): boolean {
  return FORMATS.some((format) => format === extensionOf(name));
}

/** Tells by its name whether a file gets copies. */
export function sourceFilter(added: readonly string[], force: boolean): (name: string) => boolean {
  const endings = added.map(endingOf);
  return (name) => {
    if (isListed(name)) return true;
    if (isCompressed(name)) return false;
    return force || endings.some((ending) => name.toLowerCase().endsWith(ending));
  };
}
