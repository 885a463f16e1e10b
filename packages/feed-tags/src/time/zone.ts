/** A time zone. An instant is in milliseconds since 1970, and an offset in milliseconds east of UTC. */
export interface Zone {
  /** As Intl knows it. The machine's zone and a fixed offset have none. */
  name?: string;
  offsetAt(instant: number): number;
}

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export const UTC: Zone = { name: "UTC", offsetAt: () => 0 };
export const MACHINE_ZONE: Zone = { offsetAt: (instant) => -new Date(instant).getTimezoneOffset() * MINUTE };

/** The three-letter names in the tz database. Intl knows more, such as PST and IST, which Jekyll does not. */
const SHORT_NAMES = /^(?:CET|EET|EST|GMT|HST|MET|MST|PRC|ROC|ROK|UCT|WET)$/;
const POSIX_NAME = /^[a-z]{3,}([+-]?\d\d?(?::\d\d)?)$/i;

/** Reads "+8", "-05:30" or "+0530", with or without seconds. */
export function parseOffset(text: string): number {
  const [, sign, hours = 0, minutes = 0, seconds = 0] = /([+-]?)(\d\d?):?(\d\d?)?:?(\d\d)?$/.exec(text) ?? [];
  return (sign === "-" ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds) * 1000);
}

function databaseZone(name: string): Zone | undefined {
  if (!/^[A-Z]/.test(name) || /\/[a-z]/.test(name) || (name.length === 3 && !SHORT_NAMES.test(name))) return undefined;
  try {
    const { format } = new Intl.DateTimeFormat("en-US", { timeZone: name, timeZoneName: "longOffset", era: "narrow" });
    return { name, offsetAt: (instant) => parseOffset(format(instant)) };
  } catch {
    return undefined;
  }
}

/** The zone that the C library finds when Jekyll sets TZ to `name`. */
export function findZone(name: string): Zone | undefined {
  if (/^(?:Etc\/)?UTC$/i.test(name)) return UTC;
  const posix = POSIX_NAME.exec(name)?.[1];
  // POSIX counts westwards: "UTC+8" is eight hours behind.
  return posix === undefined ? databaseZone(name) : { offsetAt: () => 0 - parseOffset(posix) };
}

/** The instant at which the zone's clocks show `wall`. When clocks go back, it is the later of the two, as in Ruby. */
export function instantOf(wall: number, zone: Zone): number {
  const later = zone.offsetAt(wall + DAY);
  return wall - (zone.offsetAt(wall - later) === later ? later : zone.offsetAt(wall - DAY));
}

/** What the zone is called at that instant, such as "CEST". Several locales are asked: en-US has "EST" but not "CEST". */
export function abbreviationAt(instant: number, zone: Zone): string | undefined {
  for (const locale of ["en-US", "en-GB", "en-AU"]) {
    const time = new Date(instant).toLocaleTimeString(locale, { timeZone: zone.name, timeZoneName: "short" });
    const name = / ([A-Z]{3,5})$/.exec(time)?.[1];
    if (name !== undefined) return name;
  }
  return undefined;
}
