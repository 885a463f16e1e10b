/** A YAML mapping: the config, front matter or a data file. */
export type Data = Record<string, unknown>;

export function isData(value: unknown): value is Data {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

export function asData(value: unknown): Data {
  return isData(value) ? value : {};
}

export function asList(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  return value === undefined || value === null ? [] : [value];
}

/** Ruby's truth: "" and 0 are set, nil and false are not. */
export function isSet(value: unknown): boolean {
  return value !== undefined && value !== null && value !== false;
}

function inspect(value: unknown): string {
  return typeof value === "string" ? JSON.stringify(value) : toText(value ?? "nil");
}

/** Ruby's `to_s`, which is what ends up in a URL when a category is a number or a list. */
export function toText(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inspect).join(", ")}]`;
  if (!isData(value)) return String(value ?? "");
  const pairs = Object.entries(value).map(([key, item]) => `${inspect(key)}=>${inspect(item)}`);
  return `{${pairs.join(", ")}}`;
}

/** A setting that should be a word or a sentence. Anything else, and blank text, counts as absent. */
export function optionalText(value: unknown): string | undefined {
  return (typeof value === "string" && value.trim() !== "") || typeof value === "number" ? `${value}` : undefined;
}

/** Ruby splits on ASCII white space only, so a no-break space stays inside a tag. */
export function splitWords(text: string): string[] {
  return text.match(/[^ \t-\r]+/g) ?? [];
}

/** JavaScript alone gives a final Σ its own lower-case form. */
export function downcase(text: string): string {
  return text.replaceAll("Σ", "σ").toLowerCase();
}

/** Jekyll's deep merge: mappings are merged, nil keeps the old value, and all else replaces it. */
export function deepMerge(base: Data, over: Data): Data {
  const merged: Data = Object.fromEntries([...Object.entries(base), ...Object.entries(over)]);
  for (const [key, old] of Object.entries(base)) {
    const value = merged[key];
    if (value === null || value === undefined) merged[key] = old;
    else if (value !== old && isData(old) && isData(value)) merged[key] = deepMerge(old, value);
  }
  return merged;
}

/** Gives `target` a property that is worked out when it is first used. */
export function defineLazy(target: Data, key: string, compute: () => unknown): void {
  const shape = { enumerable: true, configurable: true };
  const get = (): unknown => Object.defineProperty(target, key, { ...shape, value: compute() })[key];
  Object.defineProperty(target, key, { ...shape, get });
}
