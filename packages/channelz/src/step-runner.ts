import { basename } from "node:path";
import { isDataFile } from "@tools/core/archives";
import { type Diagnostic, diagnose } from "@tools/core/diagnostics";
import { comparePaths } from "@tools/core/paths";
import { removeFile } from "@tools/core/write";
import type { Found } from "./find.ts";
import { copyPath } from "./formats.ts";
import type { Made } from "./make.ts";
import { setMetadata } from "./metadata.ts";
import type { Settings } from "./options.ts";
import type { CopyName } from "./orphans.ts";
import type { Source, Step } from "./plan.ts";
import type { CompressResult } from "./result.ts";

const CHECK_FAULTS = {
  missing: "the copy is missing",
  stale: "the copy is stale: it does not decode to its source",
  corrupt: "the copy is corrupt: it cannot be decoded",
  unsupported: "the copy would fail in a browser: its window is too large, or it is several gzip files joined",
  fresh: "the copy should not be there: it saves nothing, or its source is under --min-size",
} as const;

/** Carries out the steps of a plan, all but the compressing, and builds the result. */
export class StepRunner {
  readonly #result: CompressResult;
  readonly #settings: Settings;
  readonly #excludedCopies: ReadonlySet<string>;

  constructor(sources: readonly Source[], { errors, warnings, excludedCopies }: Found, settings: Settings) {
    const bytes = sources.reduce((sum, { size }) => sum + size, 0);
    const formats = Object.fromEntries(settings.formats.map((format) => [format, { copies: 0, bytes }]));
    const counts = { files: sources.length, bytes, formats, compressed: 0, reused: 0, cached: 0 };
    this.#result = { ...counts, written: [], removed: [], orphans: [], archives: [], errors, warnings };
    this.#settings = settings;
    this.#excludedCopies = excludedCopies;
  }

  keep(step: Step): void {
    if (this.#addToTotals(step, step.copy.size)) this.#result.reused += 1;
    if (!step.copy.newMetadata || !this.#settings.writes) return;
    try {
      setMetadata(step.path, step.copy.newMetadata);
    } catch (error) {
      const cause = "it could not be given the group, mode and time of its source";
      this.#result.warnings.push({ file: step.path, cause, remedy: diagnose(error).remedy });
    }
  }

  keepArchive(step: Step): void {
    const { path, copy, source } = step;
    if (copy.state === "fresh") {
      this.#addToTotals(step, copy.size);
      return;
    }
    this.#result.archives.push(path);
    if (this.#excludedCopies.has(path)) return;
    const problem = copy.state === "unsupported" ? "browsers cannot decode it" : "it holds other content";
    this.#result[this.#settings.check ? "errors" : "warnings"].push({
      file: path,
      cause: `another program seems to have written it, so it is kept, but a server may send it for ${basename(source.path)} and ${problem}`,
      remedy: "If it is an old copy, delete it. If it is an archive, rename it, or name it in --exclude.",
    });
  }

  remove(step: Step): void {
    this.#failCheck(step);
    this.#unlink(step.path);
  }

  /**
   * We know a data file's old `.br` as ours by the old `.gz` beside it. So it goes before that is replaced: after a kill
   * between the two, the next run would take it for an archive.
   */
  beforeMake({ path, copy, source }: Step): void {
    if (!this.#settings.writes || copy.format !== "br" || copy.state !== "stale" || !isDataFile(source.path)) return;
    try {
      removeFile(path, { keepCopies: true });
    } catch {
      // Replacing it meets the same fault, and reports it.
    }
  }

  afterMake(step: Step, { copy, error }: Made): void {
    if (error) this.#fail(error);
    if (!copy) {
      // Whatever the reason for there being no new copy, a server must not go on sending the old one.
      if (step.copy.state !== "missing") this.remove(step);
      return;
    }
    this.#failCheck(step);
    this.#addToTotals(step, copy.size);
    this.#result.written.push(step.path);
    this.#result[copy.from === "encoder" ? "compressed" : "reused"] += 1;
    if (copy.from === "cache") this.#result.cached += 1;
  }

  orphan({ source, format }: CopyName, isArchive: boolean): void {
    const path = copyPath(source, format);
    if (isArchive) this.#result.archives.push(path);
    else if (this.#settings.formatsToClean.includes(format)) this.#unlink(path);
    else this.#result.orphans.push(path);
  }

  finish(): CompressResult {
    const { errors, removed, archives } = this.#result;
    errors.sort((a, b) => comparePaths(a.file ?? "", b.file ?? ""));
    removed.sort(comparePaths);
    archives.sort(comparePaths);
    return this.#result;
  }

  /** Counts a copy that a server will find. Returns whether its format is switched on. */
  #addToTotals({ copy, source }: Step, size: number): boolean {
    const total = this.#result.formats[copy.format];
    if (!total) return false;
    total.copies += 1;
    total.bytes -= source.size - size;
    return true;
  }

  #unlink(path: string): void {
    try {
      if (this.#settings.writes) removeFile(path, { keepCopies: true });
      this.#result.removed.push(path);
    } catch (error) {
      this.#fail(diagnose(error, path));
    }
  }

  #failCheck({ path, copy: { state } }: Step): void {
    if (this.#settings.check && state !== "unread") {
      this.#fail({ file: path, cause: CHECK_FAULTS[state], remedy: "Run again without --check." });
    }
  }

  /** A source that cannot be read fails once for each format, and is named once. */
  #fail(error: Diagnostic): void {
    const last = this.#result.errors.at(-1);
    if (!last || last.file !== error.file || last.cause !== error.cause) this.#result.errors.push(error);
  }
}
