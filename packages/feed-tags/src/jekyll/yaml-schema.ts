import {
  defineMappingTag,
  defineScalarTag,
  defineSequenceTag,
  FAILSAFE_SCHEMA,
  legacyMapTag,
  mergeTag,
  NOT_RESOLVED,
  seqTag,
} from "js-yaml";
import { HOUR, MINUTE } from "../time/zone.ts";

const TIMESTAMP =
  /^(\d{4})-(\d\d?)-(\d\d?)(?:[Tt]|\s+)(\d\d?):(\d\d):(\d\d)(?:\.\d*)?\s*(?:Z|([-+]\d\d?):?(\d\d)?|([-+]\d\d)(\d))?$/;
const INTEGER = /^([-+]?)(?:(0b[01_,]+|0x[\da-fA-F_,]+|0|[1-9](?:[,_]?\d)*)|0([0-7_,]+))$/;
const FLOAT = /^[-+]?(?:\d[\d_,]*\.\d*|\.\d+)(?:[eE][-+]\d+)?$/;

/** Spells the instant as Ruby does. With no offset it is UTC, whereas a date left as text is local. */
function timestamp(text: string): string | undefined {
  const match = TIMESTAMP.exec(text);
  if (!match) return undefined;
  const [year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0] = match.slice(1, 7).map(Number);
  // Three digits are two of hours and one of minutes to Ruby, so that +800 is no offset at all.
  const [, hours = 0, minutes = 0] = /([-+]\d\d?):?(\d\d?)?$/.exec(match[7] || match[9] ? text : "") ?? [];
  const offset = Number(hours) * HOUR + (Number(hours) < 0 ? -1 : 1) * Number(minutes) * MINUTE;
  const isDay = month >= 1 && month <= 12 && day >= 1 && day <= 31;
  const isTime = hour < 24 ? minute < 60 && second <= 60 : hour + minute + second === 24;
  if (!isDay || !isTime || Math.abs(offset) >= 24 * HOUR) return undefined;
  const utc = new Date(Date.UTC(year, month - 1, day, hour, minute, second) - offset).toISOString();
  return `${utc.slice(0, 10)} ${utc.slice(11, 19)} UTC`;
}

/** JavaScript cannot tell 2.0 from 2, so a whole float is kept as the text that Ruby prints for it. */
export function toFloat(value: number): number | string {
  return Number.isInteger(value) ? value.toFixed(1) : value;
}

function number(text: string): number | string | undefined {
  const plain = (digits: string): string => digits.replace(/[,_]/g, "");
  if (FLOAT.test(text)) return toFloat(Number(plain(text)));
  const [, sign, digits, octal] = INTEGER.exec(text) ?? [];
  const size = Number(plain(digits ?? `0o${octal}`));
  return Number.isSafeInteger(size) ? (sign === "-" ? -size : size) : undefined;
}

/** The type of an unquoted value, by the rules of Ruby's Psych, which are neither YAML 1.1's nor 1.2's. */
function resolvePlain(text: string): unknown {
  if (/^(?:|~|null)$/i.test(text)) return null;
  if (/^(?:yes|true|on)$/i.test(text)) return true;
  if (/^(?:no|false|off)$/i.test(text)) return false;
  return timestamp(text) ?? number(text) ?? NOT_RESOLVED;
}

const loadOnly = { identify: () => false };
const anyTag = { ...loadOnly, matchByTagPrefix: true };

export const RUBY_SCHEMA = FAILSAFE_SCHEMA.withTags(
  mergeTag,
  // It takes any key, so `image: {{ site.url }}` is a mapping and not an error, as in Ruby.
  legacyMapTag,
  defineScalarTag("!plain", {
    ...loadOnly,
    implicit: true,
    implicitFirstChars: ["", ..."0123456789+-.~yYtToOnNfF"],
    resolve: resolvePlain,
  }),
  // Ruby passes over a tag that it does not know. Blog importers write text outside ASCII as !binary.
  defineScalarTag("", {
    ...anyTag,
    resolve(text, _, tag) {
      if (tag.endsWith("binary")) return Buffer.from(text, "base64").toString();
      const value = resolvePlain(text);
      return value === NOT_RESOLVED ? text : value;
    },
  }),
  defineSequenceTag("", { ...seqTag, ...anyTag }),
  defineMappingTag("", { ...legacyMapTag, ...anyTag }),
);
