import type { Flags, OptionTable } from "./options.ts";

export interface Invocation<Table extends OptionTable> {
  flags: Flags<Table>;
  /** The positional arguments, with those after `--`. */
  args: string[];
  /** The index in `args` of the first argument after `--`, if `--` was given. */
  dashes: number | undefined;
}

export interface Command<Table extends OptionTable = OptionTable> {
  /** What follows the command's name, one line for each form: "[options] <paths…>". */
  usage: readonly string[];
  summary: string;
  options: Table;
  /** Returns the exit status. */
  run(invocation: Invocation<Table>): number | Promise<number>;
}

export interface Program {
  name: string;
  version: string;
  summary: string;
  /** Paragraphs for the help and the man page: what the tool does, and the terms that its flags use. */
  description?: readonly string[];
  /** Runs when the first argument names no subcommand. */
  main?: Command;
  commands?: Readonly<Record<string, Command>>;
  examples: readonly (readonly [commandLine: string, meaning: string])[];
}

/** Gives `run` the types of the table's flags. */
export function defineCommand<const Table extends OptionTable>(command: Command<Table>): Command {
  return command as unknown as Command;
}
