import { lstatSync, rmdirSync } from "node:fs";
import { join, posix } from "node:path";
import { diagnose, ToolError } from "@tools/core/diagnostics";
import { clearLeftovers } from "@tools/core/own-files";
import { isWithin, realLocation } from "@tools/core/paths";
import { entryAt } from "@tools/core/read";
import { holds, removeFile, replaceFile } from "@tools/core/write";
import type { FeedTagsOptions, FeedTagsResult } from "../options.ts";
import { readRecord, writeRecord } from "./record.ts";

export interface Output {
  /** Below its folder, with `/`. */
  path: string;
  /** Absent when this run leaves that kind of file alone: one from an earlier run is then kept. */
  render?: () => string | Uint8Array;
}

/** A folder in which some files are ours. It writes and removes those, and no others. */
export class OutputFolder {
  /** What `write` is to be called with. */
  readonly due: Required<Output>[] = [];
  readonly #folder: string;
  readonly #real: string;
  readonly #options: FeedTagsOptions;
  readonly #result: FeedTagsResult;
  readonly #owned: Set<string>;
  readonly #stale: string[];
  readonly #checked = new Set<string>();

  /** Decides what to do, and changes nothing yet. */
  constructor(folder: string, outputs: Output[], options: FeedTagsOptions, result: FeedTagsResult) {
    this.#folder = folder;
    this.#real = realLocation(folder);
    this.#options = options;
    this.#result = result;
    // Look first and read the record second: whatever another run has written by now, it has recorded before.
    const present = new Set(outputs.filter(({ path, render }) => render && entryAt(join(folder, path))));
    this.#owned = readRecord(folder, options.force === true);
    const planned = new Set(outputs.map(({ path }) => path));
    this.#stale = [...this.#owned].filter((path) => !planned.has(path));
    for (const output of outputs) {
      const { path, render } = output;
      if (!render) continue;
      if (!present.has(output) || this.#owned.has(path) || options.force) this.due.push({ path, render });
      else {
        const cause = "feed-tags did not write this file, and left it alone";
        result.warnings.push({ file: join(folder, path), cause, remedy: "Give --force to replace it." });
      }
    }
  }

  /** Records the paths before any is written, so that the run after a kill knows them for its own. */
  claim(): void {
    for (const { path } of this.due) this.#owned.add(path);
    if (this.#options.dryRun || this.#owned.size === 0) return;
    clearLeftovers(this.#folder);
    writeRecord(this.#folder, this.#owned);
  }

  write({ path, render }: Required<Output>): void {
    this.#attempt(path, (file) => {
      const bytes = render();
      const same = holds(file, bytes);
      if (!same && !this.#options.dryRun) replaceFile(file, bytes);
      this.#result[same ? "unchanged" : "written"].push(file);
    });
  }

  /** Removes what earlier runs wrote and this one has no place for. */
  removeStale(): void {
    for (const path of this.#stale) {
      this.#attempt(path, (file) => {
        const present = entryAt(file);
        if (!this.#options.dryRun) this.#remove(path);
        if (present) this.#result.removed.push(file);
      });
    }
    if (this.#stale.length > 0 && !this.#options.dryRun) writeRecord(this.#folder, this.#owned);
  }

  #remove(path: string): void {
    removeFile(join(this.#folder, path));
    this.#owned.delete(path);
    try {
      for (let above = posix.dirname(path); above !== "."; above = posix.dirname(above))
        rmdirSync(join(this.#folder, above));
    } catch {
      // The folder still holds something.
    }
  }

  #attempt(path: string, change: (file: string) => void): void {
    const file = join(this.#folder, path);
    try {
      this.#enter(posix.dirname(path));
      change(file);
    } catch (error) {
      this.#result.errors.push(diagnose(error, file));
    }
  }

  #enter(path: string): void {
    if (path === "." || this.#checked.has(path)) return;
    this.#enter(posix.dirname(path));
    const folder = join(this.#folder, path);
    const stats = lstatSync(folder, { throwIfNoEntry: false });
    if (stats?.isSymbolicLink() && !isWithin(this.#real, realLocation(folder))) {
      const cause = "a link leads outside the site, so nothing was changed there";
      throw new ToolError({ cause, remedy: "Replace the link with a folder." });
    }
    if (stats && !this.#options.dryRun) clearLeftovers(folder);
    this.#checked.add(path);
  }
}
