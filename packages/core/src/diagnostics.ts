/** A problem, as data. Libraries return these; only the command line prints them. */
export interface Diagnostic {
  file?: string;
  /** Counted from 1. */
  line?: number;
  /** What is wrong, as a clause with no full stop: "permission denied". */
  cause: string;
  /** What to do about it, as a sentence. */
  remedy?: string;
}

/** Part of every result. An error is work that was not done; a warning is work done with a doubt. */
export interface Diagnostics {
  errors: Diagnostic[];
  warnings: Diagnostic[];
}

/** A fault in the input or the machine, as opposed to a bug of ours. */
export class ToolError extends Error {
  override name = "ToolError";
  readonly diagnostic: Diagnostic;

  constructor(diagnostic: Diagnostic) {
    super(describe(diagnostic));
    this.diagnostic = diagnostic;
  }
}

/** Arguments or options that make no sense. The command line exits with 2. */
export class UsageError extends ToolError {
  override name = "UsageError";

  constructor(cause: string, remedy?: string) {
    super({ cause, remedy });
  }
}

export function describe({ file, line, cause, remedy }: Diagnostic): string {
  const place = file === undefined ? "" : `${file}${line === undefined ? "" : `:${line}`}: `;
  return `${place}${cause}.${remedy === undefined ? "" : ` ${remedy}`}`;
}

const RUN_AGAIN = "Free some space and run again.";
const PERMISSIONS = "Check the permissions of the file and its folder.";
const OPEN_FILES = "Raise the limit (ulimit -n) or lower --jobs.";

const SYSTEM_FAULTS: Record<string, [cause: string, remedy: string]> = {
  ENOENT: ["no such file or folder", "Check the path and the working directory."],
  EACCES: ["permission denied", PERMISSIONS],
  EPERM: ["operation not permitted", PERMISSIONS],
  EROFS: ["the file system is read-only", "Work on a writable copy."],
  ENOSPC: ["no space left on the disk", RUN_AGAIN],
  EDQUOT: ["the disk quota is used up", RUN_AGAIN],
  EFBIG: ["the file would pass the size limit", "Raise the limit (ulimit -f) and run again."],
  EMFILE: ["too many open files", OPEN_FILES],
  ENFILE: ["too many open files on this system", OPEN_FILES],
  EISDIR: ["a folder stands where a file should be", "Move the folder, or give another path."],
  ENOTDIR: ["a file stands where a folder should be", "Move the file, or give another path."],
  EEXIST: ["a file is in the way", "Move it, or give another path."],
  ELOOP: ["its links form a loop", "Repair or remove the link."],
  ENAMETOOLONG: ["the name is too long", "Shorten it."],
  EBUSY: ["the file is in use", "Close the program that holds it and run again."],
  EIO: ["the disk reported an input/output error", "Check the disk and run again."],
};

/** The `code` of a Node error, such as "ENOENT". */
export function errorCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === "string" ? code : undefined;
}

/** Whether the error is the input's or the machine's fault. Any other is a bug of ours. */
export function isExpected(error: unknown): boolean {
  return error instanceof ToolError || (error instanceof Error && "syscall" in error);
}

/** Turns anything thrown while working on `file` into a diagnostic. Only a bug of ours keeps its stack. */
export function diagnose(error: unknown, file?: string): Diagnostic {
  if (error instanceof ToolError) return { ...error.diagnostic, file: error.diagnostic.file ?? file };
  if (!isExpected(error)) {
    const trace = error instanceof Error ? error.stack : undefined;
    return { file, cause: "internal error", remedy: `Please report this bug:\n${trace ?? String(error)}` };
  }
  const { code = "", message, path } = error as NodeJS.ErrnoException;
  const named = file ?? path;
  if (code === "ENOENT" && named?.includes("\ufffd")) {
    return { file: named, cause: "the name is not valid UTF-8", remedy: "Rename the file." };
  }
  const [cause, remedy] = SYSTEM_FAULTS[code] ?? [message];
  return { file: named, cause, remedy };
}
