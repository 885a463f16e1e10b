import { existsSync, statSync } from "node:fs";
import { isAbsolute, join, resolve } from "node:path";
import { type Diagnostic, ToolError, UsageError } from "@tools/core/diagnostics";
import { isWithin } from "@tools/core/paths";
import { readWhole } from "@tools/core/read";
import { decodeText } from "@tools/core/text";
import { Addresses, withoutBase } from "../addresses.ts";
import type { Options } from "../check-options.ts";
import type { Moment } from "../time/moment.ts";
import { parseTime, toMoment } from "../time/parse-time.ts";
import { findZone, MACHINE_ZONE, UTC, type Zone } from "../time/zone.ts";
import { decodeSource } from "./decoding.ts";
import { lineOfKey, parseMapping } from "./front-matter.ts";
import { asData, type Data, deepMerge, isSet, optionalText, toText } from "./values.ts";

export interface Config {
  /** The folder of the sources. */
  source: string;
  /** The folder that Jekyll builds into. */
  built: string;
  out: string;
  /** `_config.yml`, if there is one. */
  file: string | undefined;
  /** Jekyll's defaults, then `_config.yml`, then the options. */
  values: Data;
  /** A permalink that was given as an option, and so beats every one in the file. */
  permalink: string | undefined;
  /** By label, with `posts`. */
  collections: Map<string, Data>;
  addresses: Addresses;
  zone: Zone;
  /** The time of the build, if `time` or SOURCE_DATE_EPOCH fixes it. */
  time: Moment | undefined;
  /** The text of any file of the blog. Pass its bytes if they are at hand. */
  read(file: string, bytes?: Uint8Array): string;
  /** Where a key is set, for a diagnostic. */
  placeOf(key: string): Pick<Diagnostic, "file" | "line">;
}

const DEFAULTS: Data = {
  collections_dir: "",
  data_dir: "_data",
  includes_dir: "_includes",
  layouts_dir: "_layouts",
  include: [".htaccess"],
  markdown: "kramdown",
  markdown_ext: "markdown,mkdown,mkdn,mkd,md",
  excerpt_separator: "\n\n",
  permalink: "date",
};

/** A setting that names a folder, without slashes at its ends. */
export function folderSetting(values: Data, key: string): string {
  return toText(values[key])
    .replace(/^\.(?=\/|$)/, "")
    .replace(/^\/+|\/+$/g, "");
}

function collectionsOf({ collections }: Data): Map<string, Data> {
  const listed = Array.isArray(collections) ? collections.map((label) => [label]) : Object.entries(asData(collections));
  return new Map([["posts"], ...listed].map(([label, settings]) => [toText(label), asData(settings)]));
}

function zoneOf(values: Data, placeOf: Config["placeOf"], warnings: Diagnostic[]): Zone {
  if (!isSet(values.timezone)) return MACHINE_ZONE;
  const name = toText(values.timezone);
  const zone = findZone(name);
  if (zone) return zone;
  const cause = `"${name}" is not a time zone, so UTC is used, as Jekyll does`;
  warnings.push({ ...placeOf("timezone"), cause, remedy: "Use a name such as Asia/Shanghai." });
  return UTC;
}

function timeOf(values: Data, placeOf: Config["placeOf"], zone: Zone): Moment | undefined {
  if (isSet(values.time)) {
    const time = parseTime(toText(values.time), zone);
    if (time) return time;
    throw unreadableDate(values.time, placeOf("time"));
  }
  const epoch = process.env.SOURCE_DATE_EPOCH;
  if (!epoch) return undefined;
  if (/^\d{1,11}$/.test(epoch)) return toMoment(epoch, zone);
  throw new UsageError(`SOURCE_DATE_EPOCH is "${epoch}"`, "Set it to the seconds since 1970.");
}

export function unreadableDate(value: unknown, place: Pick<Diagnostic, "file" | "line">): ToolError {
  const remedy = "Write it as 2024-03-09, or as 2024-03-09 14:30:00 +0100.";
  return new ToolError({ ...place, cause: `"${toText(value)}" is not a date`, remedy });
}

export function findConfig(root: string): string | undefined {
  return ["_config.yml", "_config.yaml"].map((name) => join(root, name)).find(existsSync);
}

export function readConfig(root: string, options: Options, warnings: Diagnostic[]): Config {
  if (!statSync(root).isDirectory()) {
    throw new ToolError({ file: root, cause: "not a folder", remedy: "Give the folder that holds _config.yml." });
  }
  const file = findConfig(root);
  const bytes = file === undefined ? Buffer.alloc(0) : readWhole(file);
  // The config may be in the encoding that it names.
  const encoding = /^encoding: *["']?([\w-]+)/m.exec(decodeText(bytes))?.[1] ?? "utf-8";
  const read: Config["read"] = (path, content = readWhole(path)) => decodeSource(content, path, encoding, warnings);
  const yaml = read(file ?? "", bytes);
  const placeOf: Config["placeOf"] = (key) => ({ file, line: lineOfKey(yaml, key) });
  const written = file === undefined ? {} : parseMapping(yaml, file, 1);
  const { siteUrl, base, title, permalink } = options;
  const url = siteUrl && withoutBase(siteUrl, base ?? optionalText(written.baseurl) ?? "");
  const given = { url, baseurl: base, title, permalink };
  const switches = { show_drafts: options.drafts || undefined, future: options.future || undefined };
  const values = deepMerge(deepMerge(DEFAULTS, written), { ...given, ...switches });

  const source = join(root, optionalText(values.source) ?? ".");
  if (!isWithin(resolve(root), resolve(source))) {
    throw new ToolError({ ...placeOf("source"), cause: "source leads outside the blog", remedy: "Remove the key." });
  }
  const zone = zoneOf(values, placeOf, warnings);
  const destination = optionalText(values.destination) ?? "_site";
  const built = options.site ?? (isAbsolute(destination) ? destination : join(root, destination));
  return {
    source,
    built,
    out: options.outDir ?? built,
    file,
    values,
    permalink,
    collections: collectionsOf(values),
    addresses: new Addresses(optionalText(values.url)?.trim() ?? "", optionalText(values.baseurl) ?? ""),
    zone,
    time: timeOf(values, placeOf, zone),
    placeOf,
    read,
  };
}
