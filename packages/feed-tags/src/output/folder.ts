// The last stage: what is planned is written, and what is no longer planned is removed.
import { lstatSync, rmdirSync } from "node:fs";
import { join, posix } from "node:path";
import { diagnose, ToolError } from "@tools/core/diagnostics";
import { clearLeftovers } from "@tools/core/own-files";
import { isWithin, realLocation } from "@tools/core/paths";
import { entryAt } from "@tools/core/read";
import { holds, removeFile, replaceFile } from "@tools/core/write";
import type { Options } from "../check-options.ts";
import type { FeedTagsResult } from "../options.ts";
import { leftAloneWarnings } from "./left-alone.ts";
import { type OutputRecord, readRecord, type TakenFeed, writeRecord } from "./record.ts";
import type { Replacements } from "./replacements.ts";

export interface Output {
  /** Below its folder, with `/`. */
  path: string;
  kind: "feed" | "page";
  /** For a later page of an archive, the path of the first. If that is the site's own, nothing would link to this one. */
  firstPage?: string;
  /** Absent when this run leaves that kind of file alone: one from an earlier run is then kept. */
  render?: () => string | Uint8Array;
}

/** All that belongs in one folder. */
export interface FolderPlan {
  folder: string;
  outputs: Output[];
  takenFeeds: Map<string, TakenFeed>;
  replacements: Replacements;
}

type DueOutput = Required<Pick<Output, "path" | "render">>;

/** A folder in which some files are ours. It writes and removes those, and no others. */
export class OutputFolder {
  /** What `write` is to be called with. */
  readonly due: DueOutput[] = [];
  readonly #folder: string;
  readonly #real: string;
  readonly #options: Options;
  readonly #result: FeedTagsResult;
  readonly #record: OutputRecord;
  readonly #stale: string[];
  readonly #checked = new Set<string>();

  /** Decides what to do, and changes nothing yet. */
  constructor({ folder, outputs, takenFeeds, replacements }: FolderPlan, options: Options, result: FeedTagsResult) {
    this.#folder = folder;
    this.#real = realLocation(folder);
    this.#options = options;
    this.#result = result;
    // Look first and read the record second: whatever another run has written by now, it has recorded before.
    const present = outputs.filter(({ path, render }) => render && entryAt(join(folder, path)));
    const { files } = readRecord(folder, options.force === true);
    this.#record = { files, feeds: takenFeeds };
    const theirs = present.filter(({ path }) => !files.has(path) && !replacements.covers(path));
    result.warnings.push(...leftAloneWarnings(folder, theirs));
    const blocked = new Set(theirs.map(({ path }) => path));
    const ours = outputs.filter(({ path, firstPage = path }) => !blocked.has(path) && !blocked.has(firstPage));
    for (const { path, render } of ours) if (render) this.due.push({ path, render });
    const planned = new Set(ours.map(({ path }) => path));
    this.#stale = [...files].filter((path) => !planned.has(path));
  }

  /** Records the paths before any is written, so that the run after a kill knows them for its own. */
  claim(): void {
    for (const { path } of this.due) this.#record.files.add(path);
    if (this.#options.dryRun || this.#record.files.size === 0) return;
    clearLeftovers(this.#folder);
    writeRecord(this.#folder, this.#record);
  }

  write({ path, render }: DueOutput): void {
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
    if (this.#stale.length > 0 && !this.#options.dryRun) writeRecord(this.#folder, this.#record);
  }

  #remove(path: string): void {
    removeFile(join(this.#folder, path));
    this.#record.files.delete(path);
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
