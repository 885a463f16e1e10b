import { FAILSAFE_SCHEMA, Type } from "js-yaml";
import { spellSeconds } from "../time/moment.ts";
import { wallClock } from "../time/parse-time.ts";
import { DAY, HOUR, MINUTE } from "../time/zone.ts";

const TIMESTAMP = /^(\d{4})-(\d\d?)-(\d\d?)(?:[Tt]|\s+)(\d\d?):(\d\d):(\d\d)(?:\.\d*)?\s*(Z|[-+]\d\d?:?(?:\d\d)?)?$/;
const INTEGER = /^([-+]?)(?:(0b[01_,]+|0x[\da-fA-F_,]+|0|[1-9](?:[,_]?\d)*)|0([0-7_,]+))$/;
/** To Ruby, 12:30 is that many seconds. */
const SEXAGESIMAL = /^\d+(?::[0-5]?\d){1,2}$/;
const FLOAT = /^[-+]?(?:\d[\d_,]*\.\d*|\.\d+)(?:[eE][-+]\d+)?$/;

/** Spells the instant as Ruby does. With no offset it is UTC, whereas a date left as text is local. */
function timestamp(text: string): string | undefined {
  const match = TIMESTAMP.exec(text);
  if (!match) return undefined;
  const wall = wallClock(match.slice(1, 7).map(Number));
  // Three digits are two of hours and one of minutes to Ruby, so that +800 is no offset at all.
  const [, hours = 0, minutes = 0] = /([-+]\d\d?):?(\d\d?)?$/.exec(match[7] ?? "") ?? [];
  const offset = Number(hours) * HOUR + (Number(hours) < 0 ? -1 : 1) * Number(minutes) * MINUTE;
  if (wall === undefined || Math.abs(offset) >= DAY) return undefined;
  return `${spellSeconds(new Date(wall - offset), " ")} UTC`;
}

/** JavaScript cannot tell 2.0 from 2, so a whole float is kept as the text that Ruby prints for it. */
export function toFloat(value: number): number | string {
  return Number.isInteger(value) ? value.toFixed(1) : value;
}

function number(text: string): number | string | undefined {
  const plain = (digits: string): string => digits.replace(/[,_]/g, "");
  if (SEXAGESIMAL.test(text))
    return text.split(":").reduce((sum, part, index) => sum + Number(part) * 60 ** (2 - index), 0);
  if (FLOAT.test(text)) return toFloat(Number(plain(text)));
  const [, sign, digits, octal] = INTEGER.exec(text) ?? [];
  const size = Number(plain(digits ?? `0o${octal}`));
  return Number.isSafeInteger(size) ? (sign === "-" ? -size : size) : undefined;
}

/** The value of unquoted text, by the rules of Ruby's Psych, which are neither YAML 1.1's nor 1.2's. */
function resolvePlain(text: string): unknown {
  if (/^\d{4}-\d\d?-\d\d?$/.test(text)) return text.replace(/-(?=\d\b)/g, "-0");
  if (/^[\d+.-]/.test(text)) return timestamp(text) ?? number(text) ?? text;
  if (/^(?:|~|null)$/i.test(text)) return null;
  if (/^(?:yes|true|on)$/i.test(text)) return true;
  return /^(?:no|false|off)$/i.test(text) ? false : text;
}

/** Ruby passes over a tag that it does not know. Blog importers write text outside ASCII as !binary. */
function resolveTagged(text: string | null, tag = ""): unknown {
  return tag.endsWith("binary") ? Buffer.from(text ?? "", "base64").toString() : resolvePlain(text ?? "");
}

export const RUBY_SCHEMA = FAILSAFE_SCHEMA.extend({
  implicit: [
    new Type("tag:yaml.org,2002:merge", { kind: "scalar", resolve: (text) => text === "<<" }),
    new Type("!plain", { kind: "scalar", construct: (text) => resolvePlain(text ?? "") }),
  ],
  explicit: [
    new Type("", { kind: "scalar", multi: true, construct: resolveTagged }),
    new Type("", { kind: "sequence", multi: true }),
    new Type("", { kind: "mapping", multi: true }),
  ],
});
