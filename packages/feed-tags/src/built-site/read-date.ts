import { Moment } from "../time/moment.ts";
import { parseTime, wallClock } from "../time/parse-time.ts";
import { DAY, parseOffset, UTC } from "../time/zone.ts";

export interface FoundDate {
  date: Moment;
  hasTime: boolean;
  /** The text around the date: "Posted on" of "Posted on 9 March 2024". */
  rest: string;
}

const TIME = String.raw`(?:(?:T|[\s,]+(?:at |@ |[-·|] )?)(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,]\d+)?)?(?:\s*(?<half>[ap])\.?m\b\.?)?(?:\s*(?:GMT|UTC)?(?<offset>[+-]\d\d(?::?\d\d)?)|\s*(?<zone>Z|UTC?|GMT|[ECMP][SD]T)\b)?)?`;
const WORD = String.raw`(?<name>\p{L}[\p{L}\p{M}]{2,11})\.?`;
const ORDINAL = String.raw`(?:st|nd|rd|th|er|º|\.)?`;

const FORMS = [
  String.raw`(?<!\d)(?<year>\d{4})\s?[-/.年년]\s?(?<month>\d\d?)\s?[-/.月월]\s?(?<day>\d\d?)(?!\d)(?:\s?[日일])?`,
  String.raw`(?<!\d)(?<day>\d\d?)${ORDINAL}[\s-]*(?:de |of )?${WORD}[\s,-]*(?:de )?(?<year>\d{4})(?!\d)`,
  String.raw`(?<!\p{L})${WORD}\s*(?<day>\d\d?)${ORDINAL}[\s,]+(?<year>\d{4})(?!\d)`,
  String.raw`(?<!\d)(?<year>\d{4})[\s,-]+${WORD}[\s-]*(?<day>\d\d?)(?!\d)`,
  String.raw`(?<![\d.])(?<first>\d\d?)(?<mark>[-/.]) ?(?<middle>\d\d?)\k<mark> ?(?<year>\d{4})(?!\d)`,
].map((form) => new RegExp(form + TIME, "iu"));

const monthsByLanguage = new Map<string, Map<string, number>>();

/** Long and short names, in lower case. They are asked for within a date, where Polish and Russian change their endings. */
function monthNames(language: string): Map<string, number> {
  const months = monthsByLanguage.get(language) ?? new Map<string, number>();
  if (months.size > 0 || Intl.DateTimeFormat.supportedLocalesOf(language).length === 0) return months;
  for (const style of ["long", "short"] as const) {
    const format = new Intl.DateTimeFormat(language, {
      day: "numeric",
      month: style,
      timeZone: "UTC",
      calendar: "gregory",
    });
    for (let month = 1; month <= 12; month++) {
      const name =
        format.formatToParts(Date.UTC(2024, month - 1, 15)).find(({ type }) => type === "month")?.value ?? "";
      months.set(name.toLowerCase().replace(/^de |\.$/g, ""), month);
    }
  }
  monthsByLanguage.set(language, months);
  return months;
}

const ENGLISH = "january february march april may june july august september october november december".split(" ");

function monthNumber(written: string, language: string): number | undefined {
  const name = written.toLowerCase();
  // Hugo and Jekyll write English names whatever the page's language.
  return ENGLISH.findIndex((month) => month.startsWith(name)) + 1 || monthNames(language.replace(/-.*/, "")).get(name);
}

function dayAndMonth(fields: Record<string, string | undefined>, language: string): [number, number | undefined] {
  const { day, month, name, mark } = fields;
  if (name !== undefined) return [Number(day), monthNumber(name, language)];
  if (month !== undefined) return [Number(day), Number(month)];
  const [first, middle] = [Number(fields.first), Number(fields.middle)];
  const isMonthFirst = middle > 12 || (first <= 12 && mark !== "." && /^en(?:-us)?$/i.test(language));
  return isMonthFirst ? [middle, first] : [first, middle];
}

/**
 * Finds a date in an attribute or a short text. With no offset it is taken as UTC, so that the machine's zone plays no
 * part. `language` gives the names of months, and decides whether 03/09/2024 is in March, as it is for "en" and "en-US".
 */
export function readDate(text: string, language = "en"): FoundDate | undefined {
  if (text.length > 300 || !/\d{4}/.test(text)) return undefined;
  for (const form of FORMS) {
    const match = form.exec(text);
    const fields = match?.groups;
    if (!match || !fields) continue;
    const [day, month = 0] = dayAndMonth(fields, language);
    const written = Number(fields.hour ?? 0);
    const hour = fields.half === undefined ? written : (written % 12) + (/p/i.test(fields.half) ? 12 : 0);
    const year = Number(fields.year);
    const wall = wallClock([year, month, day, hour, Number(fields.minute ?? 0), Number(fields.second ?? 0)]);
    // Hugo writes the year 1 for a page with no date, and others 1970-01-01.
    if (wall === undefined || year < 1000 || wall === 0) continue;
    const named = fields.zone === undefined ? 0 : -Number(parseTime(`1970-01-01 00:00 ${fields.zone}`, UTC));
    const offset = fields.offset === undefined ? named : parseOffset(fields.offset);
    if (Math.abs(offset) >= DAY) continue;
    const date = new Moment(wall - offset, { offsetAt: () => offset });
    return { date, hasTime: fields.hour !== undefined, rest: text.replace(match[0], "\n") };
  }
  return undefined;
}

/** Seconds or milliseconds since 1970, which themes give to scripts that show "3 days ago". */
export function readTimestamp(text: string): FoundDate | undefined {
  if (!/^(?:\d{9,10}|\d{12,13})$/.test(text)) return undefined;
  const seconds = text.length > 10 ? Math.floor(Number(text) / 1000) : Number(text);
  return { date: new Moment(seconds * 1000, UTC), hasTime: true, rest: "" };
}
