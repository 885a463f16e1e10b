import type { Diagnostics } from "../diagnostics.ts";

export interface VerifyOptions {
  /** Compares pages in a browser before and after the change, and writes nothing if they differ. */
  verify?: boolean;
  /** How many pages to compare: a number or "all". Defaults to 20. Giving it implies `verify`. */
  verifyPages?: number | "all";
}

export type ViewportName = "desktop" | "phone";

export type DifferenceKind =
  "load" | "redirect" | "error" | "request" | "duplicate" | "image" | "text" | "layout" | "color";

/** The first difference on a page that the change would break. */
export interface Finding {
  /** Its path in the site, with `/`. */
  page: string;
  viewport: ViewportName;
  kind: DifferenceKind;
  message: string;
  /** Values to add to the options. With them the page was opened again, and agreed. */
  remedy?: Remedy;
  /** PNG files outside the site. A page that hangs has none. */
  screenshots: { before?: string; after?: string };
}

export interface Verification {
  /** How many pages there were to choose from. */
  pages: number;
  /** Those that were compared, by their paths in the site. */
  checked: string[];
  findings: Finding[];
}

export interface VerifyResult {
  /** With the `verify` option. Each finding is also one of the `errors`. */
  verify?: Verification;
}

export interface Remedy {
  preserve?: string[];
  exclude?: string[];
  sriExclude?: string[];
}

/** A function is called only when the browser asks for the file, so a site's bytes are never all in memory. */
export type Change = (() => Uint8Array | Promise<Uint8Array>) | { copyOf: string } | "removed";

/** What a run would do to a site. All paths are in the site, with `/`. */
export interface Changes {
  files: ReadonlyMap<string, Change>;
  /** The original of each hashed copy, from this run and earlier ones. */
  originals?: ReadonlyMap<string, string>;
}

export interface PlannedRun {
  /** What is served at the site's base. */
  folder: string;
  changes: Changes;
  /** The pages to choose from. Defaults to all in the folder. */
  pages?: readonly string[];
  /** The options that may avoid a difference. */
  remedies: readonly (keyof Remedy)[];
  /** The changes of the same run with these values added to its options. It must write nothing. */
  replan(extra: Remedy): Changes | Promise<Changes>;
}

/** Adds what it finds to `result`, and says whether the changes may be written. */
export type Verify = (run: PlannedRun, result: Diagnostics & VerifyResult) => Promise<boolean>;
