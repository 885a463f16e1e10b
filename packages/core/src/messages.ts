/** The label colour of each kind of message, as SGR parameters. kleur has no 256-colour codes. */
export const KIND_COLORS = {
  error: "1;91",
  aborted: "1;91",
  success: "1;92",
  done: "1;92",
  crunched: "1;92",
  found: "1;92",
  warning: "1;93",
  skipped: "1;93",
  info: "1;95",
  notice: "1;95",
  debug: "1;96",
  review: "1;96",
  task: "1;38;5;199",
  confirm: "1;38;5;208",
} as const;

export type Kind = keyof typeof KIND_COLORS;

export function paint(text: string, sgr: string, color: boolean): string {
  return color ? `\x1b[${sgr}m${text}\x1b[0m` : text;
}

/** "Error:", in its colour. */
export function label(kind: Kind, color: boolean): string {
  return paint(`${kind.charAt(0).toUpperCase()}${kind.slice(1)}:`, KIND_COLORS[kind], color);
}

/** Makes a file name safe to print: a control character could move the cursor or forge a line. */
export function escapeControls(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) =>
    control === "\n" ? "\\n" : `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
}

/** "1 file", "1,024 files". */
export function formatCount(count: number, singular: string, plural = `${singular}s`): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${count === 1 ? singular : plural}`;
}

/** "512 B", "1.5 MB". */
export function formatBytes(bytes: number): string {
  const units = ["B", "kB", "MB", "GB", "TB"];
  let size = bytes;
  let unit = 0;
  for (; Math.abs(size) >= 999.95 && unit < units.length - 1; unit++) size /= 1000;
  return `${unit === 0 ? size : size.toFixed(1)} ${units[unit]}`;
}

/** The share of `before` that was saved: "8.1%". */
export function formatSaving(before: number, after: number): string {
  return `${(before === 0 ? 0 : (100 * (before - after)) / before).toFixed(1)}%`;
}

/** "35 ms", "2.4 s", "3 min 5 s". */
export function formatDuration(milliseconds: number): string {
  if (milliseconds < 999.5) return `${Math.round(milliseconds)} ms`;
  if (milliseconds < 59_950) return `${(milliseconds / 1000).toFixed(1)} s`;
  const seconds = Math.round(milliseconds / 1000);
  return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}
