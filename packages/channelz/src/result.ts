import type { Diagnostics } from "@tools/core/diagnostics";
import type { Format } from "./formats.ts";

export interface CompressResult extends Diagnostics {
  /** How many sources were read, and their size. */
  files: number;
  bytes: number;
  /** For each format that is switched on. `bytes` is what a server sends: a source with no copy counts in full. */
  formats: Partial<Record<Format, { copies: number; bytes: number }>>;
  /** Copies that had to be compressed. */
  compressed: number;
  /** Copies that did not: they were fresh already, or came from the cache or from an identical file. */
  reused: number;
  /** Those of the reused that came from the cache. */
  cached: number;
  /** Paths of copies. In a dry run or a check, what would have been done. */
  written: string[];
  removed: string[];
  /** Copies with no source that were left in place. `clean` removes them. */
  orphans: string[];
  /** Files that another program wrote and that were left alone: they have no source, or differ from a data file. */
  archives: string[];
}
