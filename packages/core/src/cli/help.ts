import yargs from "yargs";
import { flagMeaning, usageLines } from "./describe.ts";
import { builtIn, type OptionTable } from "./options.ts";
import type { Program } from "./program.ts";
import { stdout } from "./streams.ts";

/** The help of a program, or of its subcommand `name`. */
export async function renderHelp(program: Program, name?: string): Promise<string> {
  const command = name === undefined ? program.main : program.commands?.[name];
  const usage = usageLines(program, name).map((line) => `  ${line}`);
  const about = [command?.summary ?? program.summary, ...(name === undefined ? (program.description ?? []) : [])];
  const help = yargs([])
    .detectLocale(false)
    .scriptName(program.name)
    .help(false)
    .version(false)
    .wrap(stdout.isTerminal ? Math.min(process.stdout.columns || 100, 100) : 100)
    .usage(`${about.join("\n\n")}\n\nUsage:\n${usage.join("\n")}`);
  const options: OptionTable = { ...command?.options, ...builtIn };
  for (const [long, option] of Object.entries(options)) {
    // yargs has no column for the name of a value, so it rides on the flag's.
    help.option(option.value ? `${long} ${option.value}` : long, {
      alias: option.short,
      describe: flagMeaning(option),
    });
  }
  if (name === undefined) {
    for (const [word, { summary }] of Object.entries(program.commands ?? {})) help.command(word, summary);
    const examples = program.examples.map(([line, meaning]) => `  # ${meaning}\n  ${line}`);
    return `${await help.getHelp()}\n\nExamples:\n${examples.join("\n")}`;
  }
  return help.getHelp();
}
