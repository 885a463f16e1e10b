import { UsageError } from "../diagnostics.ts";
import type { Option, OptionTable } from "./options.ts";
import type { Invocation } from "./program.ts";
import { suggest } from "./suggest.ts";

// Arguments are text: 007 is not 7, --no-br is not the negation of --br, and a dot makes no object.
const CONFIGURATION = {
  "boolean-negation": false,
  "camel-case-expansion": false,
  "dot-notation": false,
  "parse-numbers": false,
  "parse-positional-numbers": false,
};

// No real argument holds a NUL, so it can hide text such as "-> done" from yargs-parser, which would see flags in it.
const hide = (text: string): string => `\0${text}`;
const reveal = (text: unknown): string => String(text).slice(1);

function unknownFlag(flag: string, word: string, table: OptionTable): UsageError {
  return new UsageError(`unknown flag ${flag}`, suggest(word, Object.keys(table), "--"));
}

/** Checks one argument against the table, and spells it in long flags and hidden values. */
function spellOut(arg: string, table: OptionTable): string[] {
  const [, typed, value] = /^--([a-z][^=\s]*)(?:=(.*))?$/is.exec(arg) ?? [];
  if (typed !== undefined) {
    const name = Object.keys(table).find((long) => long === typed || table[long]?.aliases?.includes(typed));
    if (name === undefined) throw unknownFlag(`--${typed}`, typed, table);
    if (value === undefined) return [`--${name}`];
    if (table[name]?.type === "boolean") throw new UsageError(`--${name} takes no value`);
    return [`--${name}`, hide(value)];
  }
  if (!/^-[a-z]/i.test(arg)) return [hide(arg)];
  const flags: string[] = [];
  for (let at = 1; at < arg.length; at++) {
    const [long, option] = Object.entries(table).find(([, { short }]) => short === arg[at]) ?? [];
    // A sentence such as "-x is not allowed".
    if (!option && /\s/.test(arg)) return [hide(arg)];
    if (!option) throw unknownFlag(`-${arg[at]}`, arg.slice(1), table);
    flags.push(`--${long}`);
    if (option.type !== "boolean" && at + 1 < arg.length) return [...flags, hide(arg.slice(at + 1).replace(/^=/, ""))];
  }
  return flags;
}

function convert(name: string, { type, choices, min = 0, max, words = [] }: Option, raw: unknown): string | number {
  if (typeof raw !== "string" || raw === "") throw new UsageError(`--${name} needs a value`);
  const text = reveal(raw);
  if (choices && !choices.includes(text)) {
    throw new UsageError(`--${name} takes ${choices.join(", ")}, not "${text}"`, suggest(text, choices));
  }
  if (type !== "integer" || words.includes(text)) return text;
  const number = /^\d+$/.test(text) ? Number(text) : Number.NaN;
  if (number >= min && number <= (max ?? Number.MAX_SAFE_INTEGER)) return number;
  const others = words.map((word) => ` or "${word}"`).join("");
  throw new UsageError(
    `--${name} takes a whole number from ${min}${max === undefined ? "" : ` to ${max}`}${others}, not "${text}"`,
  );
}

/** Sorts arguments into the values of each flag, and the words that belong to none (`_`). */
async function collectValues(args: string[], table: OptionTable): Promise<{ _: unknown[]; [name: string]: unknown }> {
  // Without the parser, `fyi info Done` adds 17 million instructions to Node's start, and with it 29 million.
  if (args.every((arg) => arg.startsWith(hide("")))) return { _: args };
  const names = Object.keys(table);
  return (await import("yargs-parser")).default(args, {
    boolean: names.filter((name) => table[name]?.type === "boolean"),
    string: names.filter((name) => table[name]?.type !== "boolean"),
    configuration: CONFIGURATION,
  });
}

const camelCase = (name: string): string => name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

/** Rejects with a UsageError for an unknown flag or a bad value. */
export async function parseArguments<Table extends OptionTable>(
  argv: readonly string[],
  table: Table,
): Promise<Invocation<Table>> {
  const end = argv.includes("--") ? argv.indexOf("--") : argv.length;
  const parsed = await collectValues(
    argv.slice(0, end).flatMap((arg) => spellOut(arg, table)),
    table,
  );
  const flags: Record<string, unknown> = {};
  for (const [name, option] of Object.entries(table)) {
    const uses: unknown[] = [parsed[name] ?? []].flat();
    const values = option.type === "boolean" ? [uses.length > 0] : uses.map((use) => convert(name, option, use));
    flags[camelCase(name)] = option.repeat ? values : values.at(-1);
  }
  return {
    flags: flags as Invocation<Table>["flags"],
    args: [...parsed._.map(reveal), ...argv.slice(end + 1)],
    dashes: end < argv.length ? parsed._.length : undefined,
  };
}
