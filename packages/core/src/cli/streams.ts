import { fstatSync, writeSync } from "node:fs";
import { diagnose, errorCode, ToolError } from "../diagnostics.ts";
import { blocking } from "../read.ts";

/** An output stream. It avoids `process.stdout`, which takes longer to create than fyi may take in all. */
export class Output {
  readonly #fd: 1 | 2;
  #isTerminal: boolean | undefined;
  #closed = false;

  constructor(fd: 1 | 2) {
    this.#fd = fd;
  }

  get isTerminal(): boolean {
    // Only a device can be a terminal, and asking that first spares files and pipes the load of node:tty.
    this.#isTerminal ??=
      fstatSync(this.#fd).isCharacterDevice() && process.getBuiltinModule("node:tty").isatty(this.#fd);
    return this.#isTerminal;
  }

  /** Whether to use colour. As in Node itself, FORCE_COLOR beats NO_COLOR. */
  get color(): boolean {
    const { FORCE_COLOR, NO_COLOR, TERM } = process.env;
    if (FORCE_COLOR) return FORCE_COLOR !== "0" && FORCE_COLOR !== "false";
    return !NO_COLOR && TERM !== "dumb" && this.isTerminal;
  }

  /** Whether the reader has gone, as `head` does. Writes are then dropped without a word. */
  get closed(): boolean {
    return this.#closed;
  }

  write(data: string | Uint8Array): void {
    if (process.platform === "win32" && this.isTerminal) {
      // The console takes raw bytes in its own code page; Node's stream converts.
      (this.#fd === 1 ? process.stdout : process.stderr).write(data);
      return;
    }
    const bytes = typeof data === "string" ? Buffer.from(data) : data;
    try {
      for (let at = 0; at < bytes.length && !this.#closed; ) at += blocking(() => writeSync(this.#fd, bytes, at));
    } catch (error) {
      this.#closed = true;
      // A failure of stderr has nowhere to be reported.
      if (this.#fd === 1 && errorCode(error) !== "EPIPE") throw new ToolError(diagnose(error, "standard output"));
    }
  }

  line(text: string): void {
    this.write(`${text}\n`);
  }
}

export const stdout = new Output(1);
export const stderr = new Output(2);
