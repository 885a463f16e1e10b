import { abbreviationAt, DAY, MINUTE, type Zone } from "./zone.ts";

export const MONTHS = "January February March April May June July August September October November December".split(
  " ",
);
const WEEKDAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");

/** The UTC fields as 2024-03-09 and 14:30:00. */
export function spellSeconds(wall: Date, separator: string): string {
  const iso = wall.toISOString();
  return iso.slice(0, 10) + separator + iso.slice(11, 19);
}

function spellOffset(offset: number): string {
  const minutes = Math.abs(offset) / MINUTE;
  return `${offset < 0 ? "-" : "+"}${`${Math.floor(minutes / 60)}`.padStart(2, "0")}:${`${minutes % 60}`.padStart(2, "0")}`;
}

function dayOfYear(wall: Date): number {
  return Math.floor((wall.getTime() - Date.UTC(wall.getUTCFullYear(), 0, 1)) / DAY) + 1;
}

/** ISO 8601 gives a week to the year that holds its Thursday. */
function thursdayOf(wall: Date): Date {
  return new Date(wall.getTime() + (4 - (wall.getUTCDay() || 7)) * DAY);
}

const NUMBERS: Record<string, [value: (wall: Date) => number, width: number, padding?: string]> = {
  Y: [(wall) => wall.getUTCFullYear(), 4],
  C: [(wall) => Math.floor(wall.getUTCFullYear() / 100), 2],
  y: [(wall) => wall.getUTCFullYear() % 100, 2],
  m: [(wall) => wall.getUTCMonth() + 1, 2],
  d: [(wall) => wall.getUTCDate(), 2],
  e: [(wall) => wall.getUTCDate(), 2, " "],
  j: [dayOfYear, 3],
  H: [(wall) => wall.getUTCHours(), 2],
  k: [(wall) => wall.getUTCHours(), 2, " "],
  I: [(wall) => wall.getUTCHours() % 12 || 12, 2],
  l: [(wall) => wall.getUTCHours() % 12 || 12, 2, " "],
  M: [(wall) => wall.getUTCMinutes(), 2],
  S: [(wall) => wall.getUTCSeconds(), 2],
  L: [(wall) => wall.getUTCMilliseconds(), 3],
  u: [(wall) => wall.getUTCDay() || 7, 1],
  w: [(wall) => wall.getUTCDay(), 1],
  G: [(wall) => thursdayOf(wall).getUTCFullYear(), 4],
  V: [(wall) => Math.ceil(dayOfYear(thursdayOf(wall)) / 7), 2],
  U: [(wall) => Math.floor((dayOfYear(wall) + 6 - wall.getUTCDay()) / 7), 2],
  W: [(wall) => Math.floor((dayOfYear(wall) + 7 - (wall.getUTCDay() || 7)) / 7), 2],
};

const WORDS: Record<string, Writer> = {
  B: ({ wall }) => MONTHS[wall.getUTCMonth()],
  b: (time) => time.format("%B").slice(0, 3),
  h: (time) => time.format("%b"),
  A: ({ wall }) => WEEKDAYS[wall.getUTCDay()],
  a: (time) => time.format("%A").slice(0, 3),
  p: ({ wall }) => (wall.getUTCHours() < 12 ? "AM" : "PM"),
  P: (time) => time.format("%p").toLowerCase(),
  s: ({ instant }) => String(Math.floor(instant / 1000)),
  z: (time) => time.format("%:z").replace(":", ""),
  ":z": ({ offset }) => spellOffset(offset),
  Z: (time) => time.abbreviation() ?? time.format("%z"),
  F: (time) => time.format("%Y-%m-%d"),
  D: (time) => time.format("%m/%d/%y"),
  x: (time) => time.format("%D"),
  T: (time) => time.format("%H:%M:%S"),
  X: (time) => time.format("%T"),
  R: (time) => time.format("%H:%M"),
  r: (time) => time.format("%I:%M:%S %p"),
  c: (time) => time.format("%a %b %e %T %Y"),
  v: (time) => time.format("%e-%^b-%Y"),
  n: () => "\n",
  t: () => "\t",
  "%": () => "%",
};

type Writer = (time: Moment) => string | undefined;

/** Takes the pieces of a pattern, of which every second is a directive. */
function writerOf(piece: string, index: number): Writer {
  const [, flags = "", width, letter = ""] = (index % 2 === 1 && /^%([-0^_]*)(\d*)(.+)/.exec(piece)) || [];
  const [value, ownWidth = 0, ownPadding = value ? "0" : " "] = NUMBERS[letter] ?? [];
  const write: Writer | undefined = value ? ({ wall }) => String(value(wall)) : WORDS[letter];
  if (!write) return () => piece;
  const padding = flags.includes("_") ? " " : flags.includes("0") ? "0" : ownPadding;
  const length = flags.includes("-") ? 0 : Number(width) || ownWidth;
  const padded: Writer = (time) => write(time)?.padStart(length, padding);
  return flags.includes("^") ? (time) => padded(time)?.toUpperCase() : padded;
}

const compiled = new Map<string, Writer[]>();

/** An instant as the blog's clocks show it. Liquid compares and prints it as it would Ruby's Time. */
export class Moment {
  readonly instant: number;
  /** Private, since Liquid can reach any public field. */
  readonly #zone: Zone;
  /** In whole minutes, which is all that RFC 3339 can say. */
  readonly offset: number;
  /** Its UTC fields are the local ones. */
  readonly wall: Date;

  constructor(instant: number, zone: Zone) {
    this.instant = instant;
    this.#zone = zone;
    this.offset = Math.trunc(zone.offsetAt(instant) / MINUTE) * MINUTE;
    this.wall = new Date(instant + this.offset);
  }

  /** Such as "CEST", if Intl knows one. */
  abbreviation(): string | undefined {
    return abbreviationAt(this.instant, this.#zone);
  }

  /** Ruby's strftime. */
  format(pattern: string): string {
    const writers = compiled.get(pattern) ?? pattern.split(/(%[-0^_]*\d{0,2}(?::z|[a-zA-Z%]))/).map(writerOf);
    compiled.set(pattern, writers);
    let text = "";
    for (const write of writers) text += write(this);
    return text;
  }

  toRfc3339(): string {
    return spellSeconds(this.wall, "T") + spellOffset(this.offset);
  }

  valueOf(): number {
    return this.instant;
  }

  toString(): string {
    return this.format("%F %T %z");
  }

  toJSON(): string {
    return this.toString();
  }
}
