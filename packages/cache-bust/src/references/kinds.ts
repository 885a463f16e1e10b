/** The kinds of file that are parsed. "data" is JSON that a script may read, and "host-config" a file such as `_headers`. */
export type Kind = "page" | "svg" | "style" | "script" | "manifest" | "source-map" | "data" | "host-config";

const EXTENSIONS: Record<string, Kind> = {
  html: "page",
  htm: "page",
  xhtml: "page",
  shtml: "page",
  svg: "svg",
  css: "style",
  js: "script",
  mjs: "script",
  cjs: "script",
  webmanifest: "manifest",
};

/** The kind that a file's extension tells. JSON has none: what it is depends on what refers to it. */
export function kindOf(path: string): Kind | undefined {
  const extension = /\.([a-z]+)$/i.exec(path)?.[1]?.toLowerCase() ?? "";
  return Object.hasOwn(EXTENSIONS, extension) ? EXTENSIONS[extension] : undefined;
}
