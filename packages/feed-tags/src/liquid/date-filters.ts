import type { FilterImplOptions } from "liquidjs";
import type { Site } from "../jekyll/site.ts";
import { toText } from "../jekyll/values.ts";
import type { Moment } from "../time/moment.ts";
import { toMoment } from "../time/parse-time.ts";

function ordinalDay(time: Moment): string {
  const day = time.wall.getUTCDate();
  return day + ((day < 11 || day > 13 ? ["th", "st", "nd", "rd"][day % 10] : undefined) ?? "th");
}

/** They work in the blog's time zone. What is no date passes through. */
export function dateFilters(site: Site): Record<string, FilterImplOptions> {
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
