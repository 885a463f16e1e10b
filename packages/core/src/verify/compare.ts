import type { Capture, CapturedElement, CapturedRequest } from "./capture.ts";
import type { DifferenceKind } from "./types.ts";

export interface Difference {
  kind: DifferenceKind;
  /** A clause with no full stop. */
  message: string;
  element?: CapturedElement;
}

/** In pixels. Chromium rounds each piece of text to 1/64, so joining two shifts what follows by a little. */
const TOLERANCE = 0.5;
const QUOTED_LENGTH = 60;

/** What changes in an error's text when code is minified or runs again. */
const INCIDENTAL = [
  // Hashes, ids, times and line numbers.
  /\bsha\d+-[\w+/=]+|\b[\da-f-]{8,}\b|\d+/g,
  // "t.map is not a function": the name of a local variable.
  /(?<=Error: ).*(?= is not (?:a function|a constructor|iterable))|(?<=Cannot access )'.*'| of '.*'(?= as it is)/g,
  // The spaces and quotes of any markup that it cites.
  /[\s"']+/g,
];

function quote(text: string, length = QUOTED_LENGTH): string {
  return `"${text.length > length ? `${text.slice(0, length)}…` : text}"`;
}

/** `list` gives a capture's entries as key and description. Returns those that each of `now` has more often than any of `then`. */
function added(
  then: readonly Capture[],
  now: readonly Capture[],
  list: (capture: Capture) => [string, string][],
): string[] {
  const group = (capture: Capture): Map<string, string[]> => {
    const groups = new Map<string, string[]>();
    for (const [key, description] of list(capture)) groups.set(key, [...(groups.get(key) ?? []), description]);
    return groups;
  };
  const [old, current] = [then.map(group), now.map(group)];
  return [...(current[0] ?? [])].flatMap(([key, descriptions]) => {
    const counts = (groups: Map<string, string[]>[]): number[] => groups.map((each) => each.get(key)?.length ?? 0);
    if (Math.min(...counts(current)) <= Math.max(...counts(old))) return [];
    return descriptions.find((text) => !old[0]?.get(key)?.includes(text)) ?? descriptions.slice(0, 1);
  });
}

function errorsOf({ errors }: Capture): [string, string][] {
  return errors.map((error) => [
    INCIDENTAL.reduce((text, pattern) => text.replace(pattern, ""), error),
    `there is a new error: ${quote(error.split("\n")[0] ?? "", 300)}`,
  ]);
}

function failuresOf({ requests }: Capture): [string, string][] {
  const describe = (name: string, failure: string): string =>
    failure === "blocked"
      ? `it asks for ${name}, which is on another origin`
      : `the request for ${name} fails (${failure})`;
  return [
    ...new Map(
      requests.flatMap(({ file, name, failure }) => (failure ? [[file, describe(name, failure)] as const] : [])),
    ),
  ];
}

/** Media come in as many parts as the browser likes. Prefetches and icons, both "other", are a cache's to answer. */
const MAY_REPEAT = new Set(["media", "other"]);

function duplicatesOf({ requests }: Capture): [string, string][] {
  const byFile = new Map<string, CapturedRequest[]>();
  for (const request of requests)
    if (!request.failure) byFile.set(request.file, [...(byFile.get(request.file) ?? []), request]);
  return [...byFile].flatMap(([file, all]): [string, string][] => {
    const names = [...new Set(all.map(({ name }) => name))];
    if (names.length > 1) return [[`names ${file}`, `${file} is fetched under two names, ${names.join(" and ")}`]];
    const times = all.filter(({ type }) => !MAY_REPEAT.has(type)).length;
    return times > 1 ? [[`twice ${file}`, `${file} is fetched twice`]] : [];
  });
}

/** Also those of stylesheets, which no element shows. */
function imagesOf({ requests }: Capture): [string, string][] {
  const files = requests.flatMap(({ file, type, failure }) => (type === "image" && !failure ? file : []));
  return [...new Set(files)].map((file) => [file, `the image ${file} is not loaded`]);
}

function nameOf(element: CapturedElement, word = 0): string {
  let named: CapturedElement | undefined = element;
  while (named && named.selector === undefined) named = named.parent;
  const place = named?.selector ?? `<${element.tag}>`;
  if (element.text) return `${quote(element.text.split(" ")[word] ?? "")} in ${place}`;
  return named && named !== element ? `the <${element.tag}> in ${place}` : place;
}

function describeText(before = "", after = ""): string {
  const [old, current] = [before.split(" "), after.split(" ")];
  const start = Math.max(0, [...old, undefined].findIndex((word, at) => word !== current[at]) - 2);
  const [from, to] = [quote(old.slice(start).join(" ")), quote(current.slice(start).join(" "))];
  if (before === "") return `the text ${to} appears`;
  return after === "" ? `the text ${from} is gone` : `the text ${from} becomes ${to}`;
}

/** Describes the first of the boxes that moved or changed size. With `relative`, the move of the first box is taken out. */
function describeMove(before: CapturedElement, after: CapturedElement, relative: boolean): string | undefined {
  const [old = [], current = []] = [before.boxes, after.boxes];
  if (before.text !== after.text || old.length !== current.length) return undefined;
  const change = (at: number): number => (current[at] ?? 0) - (old[at] ?? 0);
  const moved = (relative ? old : old.slice(0, 2)).findIndex(
    (_, at) => Math.abs(change(at) - (relative && at % 4 < 2 ? change(at % 4) : 0)) > TOLERANCE,
  );
  if (moved < 0) return undefined;
  const at = moved - (moved % 4);
  const pair = (boxes: number[], between: string): string =>
    boxes
      .slice(moved - (moved % 2))
      .slice(0, 2)
      .join(between);
  const name = nameOf(before, at / 4);
  if (moved % 4 >= 2) return `${name} changes size from ${pair(old, " × ")} to ${pair(current, " × ")}`;
  return `${name} moves from (${pair(old, ", ")}) to (${pair(current, ", ")})`;
}

/** Describes how one side of an element differs, if it does. An element that is not displayed is undefined. */
type Check = (before: CapturedElement | undefined, after: CapturedElement | undefined) => string | false | undefined;

/** Each is judged by itself, so that a clock, whose text varies, must still be there and keep its colour. Causes come before effects. */
const CHECKS: [DifferenceKind, Check][] = [
  [
    "image",
    (a, b) =>
      a?.image && a.image !== b?.image && `the image ${a.image} ${b?.image ? `becomes ${b.image}` : "is not shown"}`,
  ],
  ["text", (a, b) => !a?.text !== !b?.text && describeText(a?.text, b?.text)],
  ["text", (a, b) => a?.text && b?.text && a.text !== b.text && describeText(a.text, b.text)],
  ["layout", (a, b) => a?.boxes && !b?.boxes && `${nameOf(a)} is gone`],
  ["layout", (a, b) => b?.boxes && !a?.boxes && `${nameOf(b)} appears`],
  [
    "color",
    (a, b) => a?.color && b?.color && a.color !== b.color && `${nameOf(a)} turns from ${a.color} to ${b.color}`,
  ],
  ["layout", (a, b) => a && b && describeMove(a, b, true)],
  ["layout", (a, b) => a && b && describeMove(a, b, false)],
];

/** The first description, if the loads before agree with each other and no load after agrees with them. */
function steadyDifference<Value>(
  before: Value[],
  after: Value[],
  check: (a: Value, b: Value) => string | false | undefined,
): string[] {
  const first = before[0] as Value;
  const description = check(first, after[0] as Value);
  if (!description || before.some((other) => check(first, other) || check(other, first))) return [];
  return after.every((other) => check(first, other)) ? [description] : [];
}

/**
 * How a page differs after a change, given one or more loads of each version. What varies among the loads before is not
 * judged, and neither is what any load after got right.
 */
export function compareCaptures(before: readonly Capture[], after: readonly Capture[]): Difference[] {
  const differences: Difference[] = [];
  const add = (kind: DifferenceKind, messages: string[], element?: CapturedElement): void => {
    for (const message of messages) differences.push({ kind, message, element });
  };
  const sides = <Value>(get: (capture: Capture) => Value): [Value[], Value[]] => [before.map(get), after.map(get)];

  add(
    "redirect",
    steadyDifference(...sides(({ location }) => location), (a, b) => a !== b && `it ends at ${b}, and not at ${a}`),
  );
  add("request", added(before, after, failuresOf));
  add("error", added(before, after, errorsOf));
  const keys = new Set([before[0], after[0]].flatMap((capture) => [...(capture?.elements.keys() ?? [])]));
  const elements = [...keys].map((key) => sides((capture) => capture.elements.get(key)));
  for (const [kind, check] of CHECKS)
    for (const [old, current] of elements) add(kind, steadyDifference(old, current, check), old[0] ?? current[0]);
  add(
    "text",
    steadyDifference(...sides(({ title }) => title), (a, b) => a !== b && `the title ${quote(a)} becomes ${quote(b)}`),
  );
  add("image", added(after, before, imagesOf));
  add("duplicate", added(before, after, duplicatesOf));
  return differences;
}
