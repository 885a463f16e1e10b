export const FORMATS = ["br", "gz", "zst"] as const;

/** A format is named by the extension of its copies. */
export type Format = (typeof FORMATS)[number];

export function copyPath(source: string, format: Format): string {
  return `${source}.${format}`;
}
