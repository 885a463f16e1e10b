import { type FilterImplOptions, toValue } from "liquidjs";
import type { Site } from "../jekyll/site.ts";
import { slugify } from "../jekyll/slugify.ts";
import { asData, asList, isData, toText } from "../jekyll/values.ts";
import { toFloat } from "../jekyll/yaml-schema.ts";
import { smartify } from "../markdown/typography.ts";
import type { Moment } from "../time/moment.ts";
import { toMoment } from "../time/parse-time.ts";

type Filters = Record<string, FilterImplOptions>;

function isNil(value: unknown): value is null | undefined {
  return value === undefined || value === null;
}

function ordinalDay(time: Moment): string {
  const day = time.wall.getUTCDate();
  return day + ((day < 11 || day > 13 ? ["th", "st", "nd", "rd"][day % 10] : undefined) ?? "th");
}

function dateFilters(site: Site): Filters {
  const dated =
    (format: (time: Moment, ...args: unknown[]) => string) =>
    (value: unknown, ...args: unknown[]): unknown => {
      const time = value === "now" || value === "today" ? site.time : toMoment(value, site.config.zone);
      return time ? format(time, ...args) : value;
    };
  const spelled = (month: string): FilterImplOptions =>
    dated((time, type, style) => {
      if (type !== "ordinal") return time.format(`%d ${month} %Y`);
      return time.format(style === "US" ? `${month} ${ordinalDay(time)}, %Y` : `${ordinalDay(time)} ${month} %Y`);
    });
  return {
    date: dated((time, pattern) => (pattern ? time.format(toText(pattern)) : time.toString())),
    date_to_xmlschema: dated((time) => time.toRfc3339()),
    date_to_rfc822: dated((time) => time.format("%a, %d %b %Y %T %z")),
    date_to_string: spelled("%b"),
    date_to_long_string: spelled("%B"),
  };
}

/** In Ruby, whole numbers give a whole number: 7 divided by 2 is 3. */
function arithmetic(operate: (a: number, b: number, areWhole: boolean) => number): FilterImplOptions {
  return function (a: unknown, b: unknown) {
    const isFloat = /^\s*-?\d*\.\d/;
    const areWhole = ![`${a}`, `${b}`, this.token.getText().split(":")[1] ?? ""].some((text) => isFloat.test(text));
    const [x = 0, y = 0] = [a, b].map((value) => Number.parseFloat(`${toValue(value)}`) || 0);
    const result = operate(x, y, areWhole);
    return areWhole ? result : toFloat(Number(result.toPrecision(15)));
  };
}

/** As in Ruby, a mapping is a list of pairs. */
function listOf(value: unknown): unknown[] {
  return isData(value) ? Object.entries(value) : asList(value);
}

function propertyOf(item: unknown, path: unknown): unknown {
  const own = (holder: unknown, key: string): unknown =>
    Object.hasOwn(asData(holder), key) ? asData(holder)[key] : undefined;
  return toText(path).split(".").reduce(own, item);
}

function compare(a: unknown, b: unknown): number {
  if (Array.isArray(a) && Array.isArray(b)) return compare(a[0], b[0]);
  return Number((a as string) > (b as string)) - Number((a as string) < (b as string));
}

function sort(list: unknown, property: unknown, nils: unknown): unknown[] {
  if (isNil(property)) return listOf(list).toSorted(compare);
  const keyed = listOf(list).map((item) => {
    const key = propertyOf(item, property);
    return { item, key: typeof key === "string" && /^\s*-?[\d.]+\s*$/.test(key) ? Number(key) : key };
  });
  const nilOrder = nils === "last" ? 1 : -1;
  keyed.sort((a, b) => nilOrder * (Number(isNil(a.key)) - Number(isNil(b.key))) || compare(a.key, b.key));
  return keyed.map(({ item }) => item);
}

/** Jekyll compares as text, and looks inside a list. */
function where(list: unknown, property: unknown, wanted: unknown): unknown[] {
  const target = toValue(wanted);
  return (isData(list) ? Object.values(list) : asList(list)).filter((item) => {
    const value = propertyOf(item, property);
    if (isNil(target)) return isNil(value);
    return target === "" ? asList(value).join("") === "" : asList(value).some((one) => toText(one) === toText(target));
  });
}

/** The filters that the library lacks, or in which it differs from Jekyll. */
export function createFilters(site: Site, markdown: (text: string) => string): Filters {
  const { addresses } = site.config;
  const ofUrl = (change: (url: string) => string) => (value: unknown) =>
    isNil(value) ? value : change(toText(asData(value).url ?? value));
  return {
    ...dateFilters(site),
    relative_url: ofUrl((url) => addresses.relative(url)),
    absolute_url: ofUrl((url) => addresses.absolute(url)),
    strip_index: ofUrl((url) => url.replace(/\/index\.html?$/, "/")),
    markdownify: (text) => markdown(toText(text)),
    smartify: (text) => smartify(toText(text)),
    slugify: (text, mode) => slugify(toText(text), mode),
    plus: arithmetic((a, b) => a + b),
    minus: arithmetic((a, b) => a - b),
    times: arithmetic((a, b) => a * b),
    divided_by: arithmetic((a, b, areWhole) => (areWhole ? Math.floor(a / b) : a / b)),
    sort,
    where,
    find: (list, property, wanted) => where(list, property, wanted)[0],
    // Chance would change the bytes on every run.
    sample: (list, count = 1) => (count === 1 ? asList(list)[0] : asList(list).slice(0, count)),
  };
}
