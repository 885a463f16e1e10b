/** One row of an option table. The parser, the help, the man page, the completions and the README all read it. */
export interface Option {
  type: "boolean" | "string" | "integer";
  help: string;
  short?: string;
  /** Other long names for it, such as an older spelling. */
  aliases?: readonly string[];
  /** The name of its value in the help. FILE, PATH and DIR make shells complete file names. */
  value?: string;
  /** Collects every use into a list. Without it, the last use wins. */
  repeat?: true;
  choices?: readonly string[];
  /** Bounds of an integer. The lower defaults to 0. */
  min?: number;
  max?: number;
  /** What an integer option takes besides numbers, such as "all". */
  words?: readonly string[];
}

/** Options by their long names: `{ "dry-run": { … } }`. */
export type OptionTable = Readonly<Record<string, Option>>;

type CamelCase<Name> = Name extends `${infer Head}-${infer Tail}` ? `${Head}${Capitalize<CamelCase<Tail>>}` : Name;

type OneValue<Row> = Row extends { choices: readonly (infer Choice)[] }
  ? Choice
  : Row extends { type: "integer" }
    ? number | (Row extends { words: readonly (infer Word)[] } ? Word : never)
    : string;

type Value<Row> = Row extends { type: "boolean" }
  ? boolean
  : Row extends { repeat: true }
    ? OneValue<Row>[]
    : OneValue<Row> | undefined;

/** The parsed flags of a table, by camel-case name. Defaults belong to the library, so an absent value is undefined. */
export type Flags<Table extends OptionTable> = { [Name in keyof Table as CamelCase<Name>]: Value<Table[Name]> };

/** The flags that mean the same in every tool. Each takes those that make sense for it. */
export const common = {
  list: {
    type: "string",
    short: "l",
    value: "FILE",
    repeat: true,
    help: "Read paths from FILE, one a line; - is stdin",
  },
  exclude: { type: "string", value: "GLOB", repeat: true, help: "Leave out matching files and folders" },
  jobs: { type: "integer", short: "j", value: "N", min: 1, help: "Use at most N threads (default: one for each core)" },
  progress: { type: "boolean", short: "p", help: "Show progress and a summary, even off a terminal" },
  quiet: { type: "boolean", short: "q", help: "Show no progress, summary or warnings" },
  "dry-run": { type: "boolean", help: "Do everything but write" },
  json: { type: "boolean", help: "Print the result as one JSON document" },
} as const satisfies OptionTable;

/** The flags that the runner answers itself. */
export const builtIn = {
  completions: { type: "string", value: "SHELL", choices: ["bash", "zsh", "fish"], help: "Print a completion script" },
  help: { type: "boolean", short: "h", help: "Print the help" },
  version: { type: "boolean", short: "V", help: "Print the version" },
} as const satisfies OptionTable;
