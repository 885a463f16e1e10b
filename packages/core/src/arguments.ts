// Checks what a library function is given. JavaScript callers have no compiler to do it.
import { suggest } from "./cli/suggest.ts";
import { type Diagnostic, UsageError } from "./diagnostics.ts";
import type { RunOptions } from "./run-options.ts";

export interface ValueType {
  /** Completes "exclude must be …". */
  expected: string;
  accepts(value: unknown): boolean;
  /** Brings an accepted value into its one form. */
  normalize?(value: unknown): unknown;
}

/** A type for every option. The compiler rejects a table that misses one. */
export type OptionTypes<Options> = { readonly [Name in keyof Options]-?: ValueType };

const isString = (value: unknown): value is string => typeof value === "string";
const isPath = (value: unknown): boolean => isString(value) && !value.includes("\0");

export function arrayOf(expected: string, accepts: (item: unknown) => boolean): ValueType {
  // Spreading makes the holes of a sparse array visible.
  return { expected, accepts: (value) => Array.isArray(value) && [...value].every(accepts) };
}

export const types = {
  boolean: { expected: "true or false", accepts: (value) => typeof value === "boolean" },
  string: { expected: "a string", accepts: isString },
  strings: arrayOf("an array of strings", isString),
  path: { expected: "a path, as a string", accepts: isPath },
  /** A string is one path. */
  paths: {
    expected: "a path or an array of paths, as strings",
    accepts: (value) => isPath(value) || (Array.isArray(value) && [...value].every(isPath)),
    normalize: (value) => (isString(value) ? [value] : value),
  },
  function: { expected: "a function", accepts: (value) => typeof value === "function" },
} as const satisfies Record<string, ValueType>;

export function integer(min = 0, max?: number): ValueType {
  return {
    expected: `a whole number from ${min}${max === undefined ? "" : ` to ${max}`}`,
    accepts: (value) => Number.isInteger(value) && Number(value) >= min && Number(value) <= (max ?? Number(value)),
  };
}

export function oneOf(choices: readonly unknown[]): ValueType {
  return { expected: `one of ${choices.join(", ")}`, accepts: (value) => choices.includes(value) };
}

export const RUN_OPTION_TYPES: OptionTypes<RunOptions> = {
  jobs: integer(1),
  signal: {
    expected: "an AbortSignal",
    accepts: (value) => typeof (value as Partial<AbortSignal>).throwIfAborted === "function",
  },
  onProgress: types.function,
};

function show(value: unknown): string {
  if (isString(value)) return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (value instanceof URL) return "a URL object";
  const limits = { depth: 0, breakLength: Number.POSITIVE_INFINITY, maxArrayLength: 5, maxStringLength: 60 };
  return process.getBuiltinModule("node:util").inspect(value, limits);
}

/** Returns the argument, or throws a UsageError that names it. */
export function checkArgument<Value>(name: string, value: Value, type: ValueType): Value {
  if (value === undefined || value === null || !type.accepts(value)) {
    const remedy = isString(value) && type.accepts([value]) ? `Write [${show(value)}].` : undefined;
    throw new UsageError(`${name} must be ${type.expected}, not ${show(value)}`, remedy);
  }
  return type.normalize ? (type.normalize(value) as Value) : value;
}

/** Takes a string as one path. Looping over it would take each letter for one, "." and "/" among them. */
export function checkPaths(paths: string | readonly string[], name = "paths"): readonly string[] {
  return checkArgument(name, paths, types.paths) as readonly string[];
}

function isOptionsObject(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}

const lettersOf = (name: string): string => name.toLowerCase().replace(/[-_]/g, "");

/**
 * Returns the options that `table` knows, without those that are null or undefined. One of the wrong type is a
 * UsageError. So is a misspelled name such as `dry_run`, since going on would write files. Any other unknown name is
 * added to `warnings`, as a program may share one object between several calls.
 */
export function checkOptions<Options extends object>(
  given: Options | undefined,
  table: OptionTypes<Options>,
  warnings?: Diagnostic[],
): Options {
  if (given === undefined) return {} as Options;
  if (!isOptionsObject(given)) throw new UsageError(`options must be an object, not ${show(given)}`);
  const checked: Record<string, unknown> = {};
  for (const [name, type] of Object.entries<ValueType>(table)) {
    const value = given[name];
    if (value !== undefined && value !== null) checked[name] = checkArgument(name, value, type);
  }
  for (const [name, value] of Object.entries(given)) {
    if (Object.hasOwn(table, name) || value === undefined) continue;
    const known = Object.keys(table);
    const meant = known.find((other) => lettersOf(other) === lettersOf(name));
    if (meant !== undefined && !(meant in checked)) {
      throw new UsageError(`unknown option ${name}`, `Did you mean ${meant}?`);
    }
    warnings?.push({ cause: `unknown option ${name} has no effect`, remedy: suggest(name, known) ?? "Leave it out." });
  }
  return checked as Options;
}

/** The values that `table` knows. A command uses it to pass its flags on, without those that only steer printing. */
export function pickOptions<Options extends object>(values: NoInfer<Options>, table: OptionTypes<Options>): Options {
  return Object.fromEntries(Object.entries(values).filter(([name]) => Object.hasOwn(table, name))) as Options;
}
