import { type Diagnostic, type Diagnostics, diagnose } from "@tools/core/diagnostics";
import { comparePaths } from "@tools/core/paths";
import { removeFile } from "@tools/core/write";
import type { Made } from "./make.ts";
import type { Settings } from "./options.ts";
import type { Source, Step } from "./plan.ts";
import type { CompressResult } from "./result.ts";
import { applyStamp } from "./stamp.ts";

const CHECK_FAULTS = {
  missing: "the copy is missing",
  stale: "the copy is stale: it does not decode to its source",
  corrupt: "the copy is corrupt: it cannot be decoded",
  fresh: "the copy should not be there: it saves nothing, or its source is under --min-size",
} as const;

/** Carries out the quick steps of a plan, and records how every step ended. */
export class Ledger {
  readonly #result: CompressResult;
  readonly #settings: Settings;

  constructor(sources: readonly Source[], { errors, warnings }: Diagnostics, settings: Settings) {
    const bytes = sources.reduce((sum, { size }) => sum + size, 0);
    const formats = Object.fromEntries(settings.formats.map((format) => [format, { copies: 0, bytes }]));
    const counts = { files: sources.length, bytes, formats, compressed: 0, reused: 0, cached: 0 };
    this.#result = { ...counts, written: [], removed: [], orphans: [], errors, warnings };
    this.#settings = settings;
  }

  keep(step: Step): void {
    if (this.#serve(step, step.copy.size)) this.#result.reused += 1;
    if (!step.copy.restamp || !this.#settings.writes) return;
    try {
      applyStamp(step.path, step.copy.restamp);
    } catch (error) {
      const { cause, remedy } = diagnose(error);
      this.#result.warnings.push({
        file: step.path,
        cause: `cannot take its source's mode and time: ${cause}`,
        remedy,
      });
    }
  }

  spare(step: Step): void {
    if (step.copy.state === "fresh") this.#serve(step, step.copy.size);
    else {
      this.#result.warnings.push({
        file: step.path,
        cause: "it does not decode to the file beside it, but another program wrote it, so it stays",
        remedy: "If it is only an old copy, remove it and run again.",
      });
    }
  }

  remove(step: Step): void {
    this.#failCheck(step);
    this.#unlink(step.path);
  }

  made(step: Step, { copy, error }: Made): void {
    if (error) this.#fail(error);
    if (!copy) {
      // Whatever the reason for there being no new copy, a server must not go on sending the old one.
      if (step.copy.state !== "missing") this.remove(step);
      return;
    }
    this.#failCheck(step);
    this.#serve(step, copy.size);
    this.#result.written.push(step.path);
    this.#result[copy.supply === "encoder" ? "compressed" : "reused"] += 1;
    if (copy.supply === "cache") this.#result.cached += 1;
  }

  orphan(path: string): void {
    if (this.#settings.clean) this.#unlink(path);
    else this.#result.orphans.push(path);
  }

  close(): CompressResult {
    const { errors, removed } = this.#result;
    errors.sort((a, b) => comparePaths(a.file ?? "", b.file ?? ""));
    removed.sort(comparePaths);
    return this.#result;
  }

  /** Counts a copy that a server will find. Returns whether its format is switched on. */
  #serve({ copy, source }: Step, size: number): boolean {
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
