import { type FilterImplOptions, filters, toValue, toValueSync } from "liquidjs";
import { asData, asList, isData, toText } from "../jekyll/values.ts";

type Handler = Extract<FilterImplOptions, (...args: never) => unknown>;

function isNil(value: unknown): boolean {
  return value === undefined || value === null;
}

function propertyOf(item: unknown, path: unknown): unknown {
  const own = (holder: unknown, key: string): unknown =>
    isData(holder) && Object.hasOwn(holder, key) ? holder[key] : null;
  return toText(path).split(".").reduce(own, item);
}

function compare(a: unknown, b: unknown): number {
  if (Array.isArray(a) && Array.isArray(b)) return compare(a[0], b[0]);
  return Number((a as string) > (b as string)) - Number((a as string) < (b as string));
}

/** As in Ruby, a mapping sorts into a list of pairs. */
function sort(value: unknown, property: unknown, nils: unknown): unknown[] {
  const list = isData(value) ? Object.entries(value) : asList(value);
  if (isNil(property)) return list.toSorted(compare);
  const keyed = list.map((item) => {
    const key = propertyOf(item, property);
    return { item, key: typeof key === "string" && /^\s*-?\d+(?:\.\d+)?\s*$/.test(key) ? Number(key) : key };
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

/** Ruby's Liquid flattens a list first, so that `site.posts | map: "tags" | uniq` gives tags. */
function flattening(name: string): Handler {
  return function (value, ...args) {
    return (filters[name] as Handler).call(this, Array.isArray(value) ? value.flat() : value, ...args);
  };
}

/** Jekyll's groups also know their size. */
function counting(name: string): Handler {
  return function (value, ...args) {
    const groups = asList(toValueSync((filters[name] as Handler).call(this, value, ...args))).map(asData);
    return groups.map((group) => ({ ...group, size: asList(group.items).length }));
  };
}

export const LIST_FILTERS: Record<string, Handler> = {
  ...Object.fromEntries(["join", "uniq", "compact", "sort_natural"].map((name) => [name, flattening(name)])),
  group_by: counting("group_by"),
  group_by_exp: counting("group_by_exp"),
  sort,
  where,
  find: (list, property, wanted) => where(list, property, wanted)[0],
  // Chance would change the bytes on every run.
  sample: (list, count = 1) => (count === 1 ? asList(list)[0] : asList(list).slice(0, count)),
};
