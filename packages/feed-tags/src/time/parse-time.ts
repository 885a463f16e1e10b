import { MONTHS, Moment } from "./moment.ts";
import { abbreviationAt, DAY, HOUR, instantOf, parseOffset, type Zone } from "./zone.ts";

/** Longer text is refused by Ruby too. */
const LONGEST = 128;

const MONTH = "(?<month>jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z.]*";
const ORDINAL = "(?:st|nd|rd|th)?";
const ZONE = String.raw`(?<zone>(?:gmt|utc?)?[-+]\d+(?:[,.:]\d+(?::\d+)?)?|[a-z]+\b)`;
const HALF = String.raw`(?<half>[ap])(?:m\b|\.m\.)`;

const patterns = (...sources: string[]): RegExp[] => sources.map((source) => new RegExp(source, "i"));

/** The one that starts first in the text wins. */
const TIMES = patterns(
  String.raw`(?<hour>\d+)\s*:\s*(?<minute>\d+)(?:\s*:\s*(?<second>\d+)(?:[,.]\d*)?)?(?:\s*${HALF})?(?:\s*${ZONE})?`,
  String.raw`(?<hour>\d+)\s*h(?:\s*(?<minute>\d+)m?(?:\s*(?<second>\d+)s?)?)?\b(?:\s*${ZONE})?`,
  String.raw`(?<hour>\d+)\s*${HALF}(?:\s*${ZONE})?`,
);
/** The first that matches wins. */
const DATES = patterns(
  String.raw`(?<first>\d+)${ORDINAL}[\s,./-]*${MONTH}[\s,./-]*'?(?<last>\d+)`,
  String.raw`\b${MONTH}[\s./-]*(?<day>\d+)${ORDINAL}[\s,./-]+'?(?<year>\d+)`,
  String.raw`\b${MONTH}[\s,]*(?<year>\d{4})`,
  String.raw`(?<first>\d+)(?<mark>[-/.])\s*(?<month>\d+)\k<mark>\s*(?<last>\d+)`,
  String.raw`^\s*(?<year>\d{4})/(?<month>\d\d?)\s*$`,
  String.raw`^\s*(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)(?:\s*t?(?<hour>\d\d)(?<minute>\d\d)?(?<second>\d\d)?\s*${ZONE}?)?(?!\d)`,
);

/** The names that Ruby knows wherever it runs, from RFC 822, in hours. */
const NAMED_OFFSETS: Record<string, number> = {
  ...{ Z: 0, UT: 0, UTC: 0, GMT: 0 },
  ...{ EST: -5, EDT: -4, CST: -6, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7 },
};

type Fields = Record<string, string | undefined>;

/** Finds the time and then the date, wherever they stand; a weekday or other words around them do no harm. */
function scan(text: string): Fields {
  let rest = text.replace(/[^-+',./:@\p{L}\d[\]]+/gu, " ");
  const fields: Fields = {};
  for (const choices of [TIMES, DATES]) {
    const matches = choices.map((pattern) => pattern.exec(rest)).filter((match) => match !== null);
    const [match] = choices === TIMES ? matches.sort((a, b) => a.index - b.index) : matches;
    if (!match) continue;
    for (const name in match.groups) fields[name] ??= match.groups[name];
    rest = rest.replace(match[0], " ");
  }
  fields.hour ??= /^\s*(\d\d?)\s*$/.exec(rest)?.[1];
  return fields;
}

/** Ruby never reads the month first: 01/05/2020 is in May. */
function calendarDay({ first, last = "", month = "", ...named }: Fields): [year: number, month: number, day: number] {
  const monthName =
    month.length === 3 ? MONTHS.findIndex((name) => name.toLowerCase().startsWith(month.toLowerCase())) + 1 : 0;
  const dayFirst = first !== undefined && first.length <= 2 && (last.length > 2 || monthName > 0);
  const [year = "", day = "1"] =
    first === undefined ? [named.year, named.day] : dayFirst ? [last, first] : [first, last];
  const century = year.length > 2 ? 0 : Number(year) >= 69 ? 1900 : 2000;
  return [year === "" ? Number.NaN : century + Number(year), monthName || Number(month), Number(day)];
}

/** An offset in any other form, such as "+8" or "GMT+0800", is ignored by Ruby: the time is then local. */
function offsetOf(name: string, year: number, zone: Zone): number | undefined {
  if (/^[-+]\d\d(?:(:?)\d\d(?:\1\d\d)?)?$/.test(name)) return parseOffset(name);
  const hours = NAMED_OFFSETS[name];
  if (hours !== undefined) return hours * HOUR;
  if (!/^[A-Z]{3,5}$/.test(name)) return undefined;
  const season = [Date.UTC(year, 0), Date.UTC(year, 6)].find((instant) => abbreviationAt(instant, zone) === name);
  return season === undefined ? undefined : zone.offsetAt(season);
}

/** The fields as milliseconds since 1970, as if in UTC. As in Ruby, 30 February is accepted, and is a day in March. */
export function wallClock([year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0]: number[]):
  | number
  | undefined {
  const isDay = year >= 100 && year <= 99_999 && month >= 1 && month <= 12 && day >= 1 && day <= 31;
  const isTime = hour < 24 ? minute < 60 && second <= 60 : hour === 24 && minute + second === 0;
  return isDay && isTime ? Date.UTC(year, month - 1, day, hour, minute, second) : undefined;
}

/** Reads a date as Ruby's Time.parse does, to the second. Unlike Ruby, it never takes a missing year from the clock. */
export function parseTime(text: string, zone: Zone): Moment | undefined {
  if (text.length > LONGEST) return undefined;
  const fields = scan(text);
  const date = calendarDay(fields);
  let hour = Number(fields.hour ?? 0);
  if (fields.half !== undefined) hour = (hour % 12) + (fields.half.toLowerCase() === "p" ? 12 : 0);
  const wall = wallClock([...date, hour, Number(fields.minute ?? 0), Number(fields.second ?? 0)]);
  if (wall === undefined) return undefined;
  const offset = offsetOf(fields.zone?.toUpperCase() ?? "", date[0], zone);
  if (offset === undefined) return new Moment(instantOf(wall, zone), zone);
  return Math.abs(offset) < DAY ? new Moment(wall - offset, zone) : undefined;
}

/** What Liquid's date filters take: a time, its spelling, or seconds since 1970. */
export function toMoment(value: unknown, zone: Zone): Moment | undefined {
  if (value instanceof Moment) return value;
  if (typeof value !== "string" && typeof value !== "number") return undefined;
  return /^\d{1,11}$/.test(`${value}`) ? new Moment(Number(value) * 1000, zone) : parseTime(`${value}`, zone);
}
