import kleur from "kleur";
import { formatDuration } from "../messages.ts";
import type { Progress } from "../run-options.ts";
import { stderr } from "./streams.ts";

const CLEAR_LINE = "\r\x1b[K";
const WIDEST_BAR = 40;

/** One line of at most `columns - 1` cells, since a line that wraps cannot be drawn over. */
export function renderBar(title: string, progress: Progress, elapsed: number, columns: number): string {
  const room = columns - 1;
  const percent = `${Math.floor(progress.fraction * 100)}%`.padStart(4);
  const figures = `${percent} ${`${progress.done}`.padStart(`${progress.total}`.length)}/${progress.total}`;
  const time = formatDuration(elapsed).padEnd(11);
  const cells = Math.min(WIDEST_BAR, room - `${title}  ${figures} ${time}`.length);
  if (cells < 5) return (`${title} ${figures}`.length <= room ? `${title} ${figures}` : percent).slice(0, room);
  const filled = Math.floor(cells * progress.fraction);
  const bar = kleur.cyan("█".repeat(filled)) + kleur.dim("░".repeat(cells - filled));
  return `${kleur.bold(title)} ${bar} ${figures} ${kleur.dim(time.trimEnd())}`;
}

/** Draws on stderr, which must be a terminal. Quick work ends before the first frame. */
export class ProgressBar {
  readonly #timer: NodeJS.Timeout;
  #progress: Progress | undefined;

  constructor(title: string) {
    const started = Date.now();
    kleur.enabled = stderr.color;
    this.#timer = setInterval(() => {
      if (!this.#progress) return;
      stderr.write(CLEAR_LINE + renderBar(title, this.#progress, Date.now() - started, process.stderr.columns || 80));
    }, 100).unref();
  }

  update(progress: Progress): void {
    this.#progress = progress;
  }

  clear(): void {
    clearInterval(this.#timer);
    if (this.#progress) stderr.write(CLEAR_LINE);
    this.#progress = undefined;
  }
}
