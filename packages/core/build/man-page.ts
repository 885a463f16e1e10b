import { commandGroups, flagMeaning, flagSyntax, usageLines } from "../src/cli/describe.ts";
import type { Program } from "../src/cli/program.ts";

/** Text as roff reads it: `-` stays a minus that can be pasted into a shell, and no line passes for a request. */
function roff(text: string): string {
  return text
    .replaceAll("\\", "\\e")
    .replaceAll("-", "\\-")
    .replaceAll("'", "\\(aq")
    .replaceAll("…", "...")
    .replace(/[^ -~]/gu, (character) => `\\[u${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}]`)
    .replace(/^\./, "\\&.");
}

const item = (term: string, meaning: string): string => `.TP\n\\fB${roff(term)}\\fR\n${roff(meaning)}`;

export function renderManPage(program: Program): string {
  const { name, version, summary, description = [summary], commands = {}, examples } = program;
  const forms = [undefined, ...Object.keys(commands)].flatMap((command) => usageLines(program, command));
  const commandItems = Object.entries(commands).map(([word, command]) => item(word, command.summary));
  const options = commandGroups(program).flatMap(({ names, options }) => [
    ...(names.length > 0 ? [`.SS ${roff(names.join(", "))}`] : []),
    ...Object.entries(options).map(([long, option]) => item(flagSyntax(long, option), flagMeaning(option))),
  ]);
  return `${[
    `.TH ${roff(name.toUpperCase())} 1 "" "${roff(name)} ${version}" "User Commands"`,
    ".nh\n.ad l",
    `.SH NAME\n${roff(name)} \\- ${roff(summary)}`,
    `.SH SYNOPSIS\n${forms.map(roff).join("\n.br\n")}`,
    `.SH DESCRIPTION\n${description.map(roff).join("\n.PP\n")}`,
    ...(commandItems.length > 0 ? [".SH COMMANDS", ...commandItems] : []),
    ".SH OPTIONS",
    ...options,
    ".SH EXAMPLES",
    ...examples.map(([line, meaning]) => item(line, meaning)),
    ".SH EXIT STATUS",
    roff(
      "0 done, 1 some work or check failed, 2 bad usage. A command that it runs gives its own status. After Ctrl-C it cleans up and dies of the signal, which a shell reports as 130.",
    ),
    `.SH SEE ALSO\n${roff(`The whole manual is README.md in the package @tools/${name}.`)}`,
  ].join("\n")}\n`;
}
