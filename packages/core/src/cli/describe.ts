import { builtIn, type Option, type OptionTable } from "./options.ts";
import type { Command, Program } from "./program.ts";

/** Commands that share one option table, as most of fyi's do. The main command has no name. */
interface CommandGroup {
  names: string[];
  options: OptionTable;
}

export function commandGroups({ main, commands = {} }: Program): CommandGroup[] {
  const groups = new Map<OptionTable, CommandGroup>();
  for (const [name, { options }] of Object.entries(commands)) {
    groups.set(options, { names: [...(groups.get(options)?.names ?? []), name], options });
  }
  const named = [...groups.values()].map(({ names, options }) => ({ names, options: { ...options, ...builtIn } }));
  return [{ names: [], options: { ...main?.options, ...builtIn } }, ...named];
}

export function usageLines(program: Program, name?: string): string[] {
  const command: Command | undefined = name === undefined ? program.main : program.commands?.[name];
  const start = name === undefined ? program.name : `${program.name} ${name}`;
  return (command?.usage ?? ["<command> [options]"]).map((form) => `${start} ${form}`);
}

/** "-j, --jobs N" */
export function flagSyntax(name: string, { short, value }: Option): string {
  return `${short ? `-${short}, ` : ""}--${name}${value ? ` ${value}` : ""}`;
}

/** The row's help, with what its other columns imply. */
export function flagMeaning({ help, choices, repeat, aliases }: Option): string {
  const also = aliases ? ` [also ${aliases.map((alias) => `--${alias}`).join(", ")}]` : "";
  return `${help}${choices ? ` [${choices.join(", ")}]` : ""}${repeat ? " [repeatable]" : ""}${also}`;
}
