import { abbreviationAt, DAY, MINUTE, type Zone } from "./zone.ts";

export const MONTHS = "January February March April May June July August September October November December".split(
  " ",
);
const WEEKDAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");

/** The UTC fields as "2024-03-09" and "14:30:00", with `separator` between them. */
export function spellSeconds(wall: Date, separator: string): string {
  // The last hours of 9999 are in 10000 further east, and that year is written "+010000".
  return wall.toISOString().slice(0, -5).replace(/^\+0*/, "").replace("T", separator);
}

/** "+05:30". */
function spellOffset(offset: number): string {
  const minutes = Math.abs(offset) / MINUTE;
  const [hours, rest] = [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, "0"));
  return `${offset < 0 ? "-" : "+"}${hours}:${rest}`;
}

function dayOfYear(wall: Date): number {
  return Math.floor((wall.getTime() - Date.UTC(wall.getUTCFullYear(), 0, 1)) / DAY) + 1;
}

/** ISO 8601 gives a week to the year that holds its Thursday. */
function thursdayOf(wall: Date): Date {
  return new Date(wall.getTime() + (4 - (wall.getUTCDay() || 7)) * DAY);
}

/** The directives that give a number. */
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
  u: [(wall) => wall.getUTCDay() || 7, 1],
  w: [(wall) => wall.getUTCDay(), 1],
  G: [(wall) => thursdayOf(wall).getUTCFullYear(), 4],
  g: [(wall) => thursdayOf(wall).getUTCFullYear() % 100, 2],
  V: [(wall) => Math.ceil(dayOfYear(thursdayOf(wall)) / 7), 2],
  U: [(wall) => Math.floor((dayOfYear(wall) + 6 - wall.getUTCDay()) / 7), 2],
  W: [(wall) => Math.floor((dayOfYear(wall) + 7 - (wall.getUTCDay() || 7)) / 7), 2],
};

/** The directives that give text. */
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
  "::z": (time) => time.format("%:z:00"),
  ":::z": (time) => time.format("%:z").replace(/:00$/, ""),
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

/** The digits of a fraction of a second, for `%L` and `%N`. A width such as the 3 of `%3N` says how many. */
const FRACTION_DIGITS: Record<string, number> = { L: 3, N: 9 };

/** For a directive such as "%-d": its flags, its width and its letter. One that Ruby does not know stays as it is. */
function writerOf(directive: string): Writer {
  const [, flags = "", width, letter = ""] = /^%([-0^#_]*)(\d*)(.+)/.exec(directive) ?? [];
  const digits = letter in FRACTION_DIGITS ? Number(width) || FRACTION_DIGITS[letter] : undefined;
  if (digits)
    return ({ wall }) => String(wall.getUTCMilliseconds()).padStart(3, "0").padEnd(digits, "0").slice(0, digits);
  const [value, ownWidth = 0, ownPadding = value ? "0" : " "] = NUMBERS[letter] ?? [];
  const write: Writer | undefined = value ? ({ wall }) => String(value(wall)) : WORDS[letter];
  if (!write) return () => directive;
  const padding = flags.includes("_") ? " " : flags.includes("0") ? "0" : ownPadding;
  const length = flags.includes("-") ? 0 : Number(width) || ownWidth;
  const padded: Writer = (time) => write(time)?.padStart(length, padding);
  // "#" changes the case: "Mar" becomes "MAR", and "PM" becomes "pm".
  if (flags.includes("#") && /[pZ]/.test(letter)) return (time) => padded(time)?.toLowerCase();
  const isUpper = flags.includes("^") || (flags.includes("#") && /[aAbBhP]/.test(letter));
  return isUpper ? (time) => padded(time)?.toUpperCase() : padded;
}

function compile(pattern: string): Writer[] {
  // Every second piece is a directive.
  const pieces = pattern.split(/(%[-0^#_]*\d{0,2}(?::{1,3}z|[a-zA-Z%]))/);
  return pieces.map((piece, index) => (index % 2 === 1 ? writerOf(piece) : () => piece));
}

const compiled = new Map<string, Writer[]>();

/** An instant as the blog's clocks show it. Liquid compares and prints it as it would Ruby's Time. */
export class Moment {
  readonly instant: number;
  /** Private, since Liquid can reach any public field. */
  readonly #zone: Zone;
  /** Milliseconds east of UTC, cut to whole minutes, since RFC 3339 has no seconds in an offset. */
  readonly offset: number;
  /** The local time, in its UTC fields: `wall.getUTCHours()` is the hour on the blog's clocks. */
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
    const writers = compiled.get(pattern) ?? compile(pattern);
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
