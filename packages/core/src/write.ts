import {
  closeSync,
  fchmodSync,
  futimesSync,
  lstatSync,
  openSync,
  readFileSync,
  rename,
  renameSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { mayBeArchive } from "./archives.ts";
import { diagnose, errorCode, isExpected, ToolError } from "./diagnostics.ts";
import { clearLeftovers, newTempName } from "./own-files.ts";
import { copyOwnership, makeFolder, type Ownership, takeGroupOfFolder } from "./ownership.ts";
import { retryWhileInUse } from "./retry.ts";

/** The endings of precompressed copies, which a server sends without checking that they are fresh. */
export const COPY_ENDINGS = [".br", ".gz", ".zst"] as const;

export interface WriteOptions {
  /** The file whose owner, group and mode this one takes, such as its original. Defaults to the one that it replaces. */
  like?: Ownership;
  /** Another mode. With neither, the umask decides. */
  mode?: number;
  mtimeMs?: number;
  /** Links that lead to this file. Their precompressed copies go stale with its own. */
  aliases?: readonly string[];
  /** For a file that has no precompressed copies: a copy itself, or a cache entry. */
  keepCopies?: boolean;
}

const unfinished = new Set<FileWriter>();
const preparedFolders = new Set<string>();

function discardUnfinished(): void {
  for (const writer of unfinished) writer.discard();
}

/** The `exit` listener is there only during a write, so that a program that imports us is left as it was. */
function begin(writer: FileWriter): void {
  if (unfinished.size === 0) process.prependListener("exit", discardUnfinished);
  unfinished.add(writer);
}

/** Returns whether the write was still unfinished. */
function end(writer: FileWriter): boolean {
  const wasUnfinished = unfinished.delete(writer);
  if (unfinished.size === 0) process.off("exit", discardUnfinished);
  return wasUnfinished;
}

/** Runs file operations so that a failure names `path`, and not a temp file. */
function onBehalfOf<T>(path: string, operate: () => T): T {
  try {
    return operate();
  } catch (error) {
    if (!isExpected(error) || error instanceof ToolError) throw error;
    const { cause, remedy } = diagnose(error, path);
    throw new ToolError({ file: path, cause: `cannot be written: ${cause}`, remedy });
  }
}

/**
 * Writes beside `path` and renames on `commit`, so that the file is always wholly old or wholly new.
 * A link at `path` is replaced, not followed: to rewrite a link's target, pass the real path.
 */
export class FileWriter {
  readonly #path: string;
  readonly #temp: string;
  #fd: number | undefined;

  constructor(path: string) {
    const folder = dirname(path);
    this.#path = path;
    this.#temp = join(folder, newTempName());
    if (!preparedFolders.has(folder)) clearLeftovers(folder);
    preparedFolders.add(folder);
    this.#fd = onBehalfOf(path, () => {
      try {
        return openSync(this.#temp, "wx");
      } catch (error) {
        if (errorCode(error) !== "ENOENT") throw error;
        makeFolder(folder);
        return openSync(this.#temp, "wx");
      }
    });
    begin(this);
  }

  write(bytes: Uint8Array | string): void {
    this.#attempt(() => writeFileSync(this.#openFd(), bytes));
  }

  commit(options?: WriteOptions): void {
    this.#close(options);
    this.#rename();
  }

  /**
   * `commit`, with the rename on one of Node's own threads. A rename over an old file waits for the disk on ext4, which
   * is a fifth of htminl's time on the Python and PostgreSQL docs.
   */
  async commitInBackground(options?: WriteOptions): Promise<void> {
    this.#close(options);
    const error = await new Promise((resolve) => rename(this.#temp, this.#path, resolve));
    if (error) this.#rename();
    else end(this);
  }

  #close({ like, mode, mtimeMs, aliases = [], keepCopies }: WriteOptions = {}): void {
    this.#attempt(() => {
      const fd = this.#openFd();
      const model = like ?? statSync(this.#path, { throwIfNoEntry: false });
      if (model) copyOwnership(fd, model, this.#path);
      else takeGroupOfFolder(fd, dirname(this.#path));
      const wanted = mode ?? model?.mode;
      if (wanted !== undefined) fchmodSync(fd, wanted & 0o7777);
      if (mtimeMs !== undefined) futimesSync(fd, Date.now() / 1000, mtimeMs / 1000);
      this.#fd = undefined;
      closeSync(fd);
      // Copies go before the rename: a kill between the two must not leave stale ones beside a new file.
      if (!keepCopies) for (const path of [this.#path, ...aliases]) removeCopies(path);
    });
  }

  #rename(): void {
    this.#attempt(() => retryWhileInUse(() => renameSync(this.#temp, this.#path)));
    end(this);
  }

  /** Gives up the write. Does nothing after `commit`, so it belongs in a `finally`. */
  discard(): void {
    if (!end(this)) return;
    try {
      if (this.#fd !== undefined) closeSync(this.#fd);
      unlinkSync(this.#temp);
    } catch {
      // The failure that led here is the one to report, and the next run clears the leftover.
    }
    this.#fd = undefined;
  }

  #openFd(): number {
    if (this.#fd === undefined) throw new Error(`The write of ${this.#path} has ended`);
    return this.#fd;
  }

  #attempt(operate: () => void): void {
    try {
      onBehalfOf(this.#path, operate);
    } catch (error) {
      this.discard();
      throw error;
    }
  }
}

/** Writes a file safely, making its folder if needed. For a caller who knows that the bytes differ. */
export function replaceFile(path: string, bytes: Uint8Array | string, options?: WriteOptions): void {
  const writer = new FileWriter(path);
  writer.write(bytes);
  writer.commit(options);
}

/** Whether the file exists with exactly these bytes. */
export function holds(path: string, bytes: Uint8Array | string): boolean {
  const wanted = typeof bytes === "string" ? Buffer.from(bytes) : bytes;
  try {
    return statSync(path, { throwIfNoEntry: false })?.size === wanted.length && readFileSync(path).equals(wanted);
  } catch {
    return false;
  }
}

/** `replaceFile`, unless the file already holds these bytes. Returns whether it wrote. */
export function writeIfChanged(path: string, bytes: Uint8Array | string, options?: WriteOptions): boolean {
  if (holds(path, bytes)) return false;
  replaceFile(path, bytes, options);
  return true;
}

function unlinkIfPresent(path: string): void {
  try {
    // Asking first is several times quicker than catching an error, and most copies are absent.
    if (lstatSync(path, { throwIfNoEntry: false })?.isDirectory() === false) retryWhileInUse(() => unlinkSync(path));
  } catch (error) {
    if (errorCode(error) === "ENOENT" || errorCode(error) === "ENAMETOOLONG") return;
    const { cause, remedy } = diagnose(error, path);
    throw new ToolError({ file: path, cause: `cannot be removed: ${cause}`, remedy });
  }
}

function removeCopies(path: string): void {
  for (const ending of COPY_ENDINGS) unlinkIfPresent(path + ending);
}

/** Removes a file, if it is there, and its precompressed copies. An archive such as a fuller `data.csv.gz` stays. */
export function removeFile(path: string, { keepCopies }: Pick<WriteOptions, "keepCopies"> = {}): void {
  const copies = keepCopies ? [] : COPY_ENDINGS.map((ending) => path + ending);
  for (const copy of copies) if (!mayBeArchive(copy, path)) unlinkIfPresent(copy);
  unlinkIfPresent(path);
}
