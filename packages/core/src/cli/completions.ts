import { commandGroups } from "./describe.ts";
import type { Option, OptionTable } from "./options.ts";
import type { Program } from "./program.ts";

const takesPath = ({ value }: Option): boolean => ["FILE", "PATH", "DIR"].includes(value ?? "");
const spellings = (name: string, { short }: Option): string[] => (short ? [`-${short}`, `--${name}`] : [`--${name}`]);
const quote = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
const functionName = ({ name }: Program): string => `_${name.replaceAll("-", "_")}`;

function bashBranch(options: OptionTable, firstWords: string[]): string {
  const rows = Object.entries(options);
  const values = rows
    .filter(([, { type }]) => type !== "boolean")
    .map(([name, option]) => {
      const reply = takesPath(option) ? "" : `compopt +o default; words=${quote(option.choices?.join(" ") ?? "")}`;
      return `        ${spellings(name, option).join("|")}) ${reply} ;;`;
    });
  const flags = rows.flatMap(([name, option]) => spellings(name, option)).join(" ");
  const otherwise =
    firstWords.length > 0 ? ` elif ((COMP_CWORD == 1)); then words=${quote(firstWords.join(" "))};` : "";
  return `      case $3 in
${values.join("\n")}
        *) if [[ $2 == -* ]]; then words=${quote(flags)};${otherwise} fi ;;
      esac ;;`;
}

function bash(program: Program): string {
  const branches = commandGroups(program)
    .reverse()
    .map(({ names, options }) => {
      const firstWords = names.length > 0 ? [] : Object.keys(program.commands ?? {});
      return `    ${names.join("|") || "*"})\n${bashBranch(options, firstWords)}`;
    });
  return `${functionName(program)}() {
  local words= command=
  ((COMP_CWORD > 1)) && command=\${COMP_WORDS[1]}
  case $command in
${branches.join("\n")}
  esac
  COMPREPLY=($(compgen -W "$words" -- "$2"))
}
complete -o default -F ${functionName(program)} ${program.name}`;
}

function zshSpecs(options: OptionTable): string[] {
  return Object.entries(options).flatMap(([name, option]) => {
    const action = option.choices ? `(${option.choices.join(" ")})` : takesPath(option) ? "_files" : " ";
    const value = option.type === "boolean" ? "" : `:${option.value}:${action}`;
    const help = option.help.replace(/[[\]\\]/g, "\\$&");
    return spellings(name, option).map((flag) => quote(`${option.repeat ? "*" : ""}${flag}[${help}]${value}`));
  });
}

function zsh(program: Program): string {
  const commands = Object.keys(program.commands ?? {}).join(" ");
  const first = `1: :{compadd ${commands}${program.main ? "; _files" : ""}}`;
  const branches = commandGroups(program)
    .reverse()
    .map(({ names, options }) => {
      const specs = [
        ...zshSpecs(options),
        ...(names.length === 0 && commands ? [quote(first)] : []),
        "'*:path:_files'",
      ];
      const shift = names.length > 0 ? "shift words; ((CURRENT--)); " : "";
      return `    ${names.join("|") || "*"}) ${shift}_arguments -s -S \\\n      ${specs.join(" \\\n      ")} ;;`;
    });
  const name = functionName(program);
  return `#compdef ${program.name}
${name}() {
  local command=
  ((CURRENT > 2)) && command=$words[2]
  case $command in
${branches.join("\n")}
  esac
}
if [[ $zsh_eval_context[-1] == loadautofunc ]]; then ${name} "$@"; else compdef ${name} ${program.name}; fi`;
}

function fish(program: Program): string {
  const start = `complete -c ${program.name}`;
  const commands = Object.entries(program.commands ?? {});
  const files = program.main ? "" : " -f";
  const lines = commands.map(
    ([name, { summary }]) => `${start} -n __fish_use_subcommand${files} -a ${name} -d ${quote(summary)}`,
  );
  for (const { names, options } of commandGroups(program)) {
    const seen = `__fish_seen_subcommand_from ${(names.length > 0 ? names : commands.map(([name]) => name)).join(" ")}`;
    const when = commands.length === 0 ? "" : ` -n ${quote(names.length > 0 ? seen : `not ${seen}`)}`;
    for (const [name, option] of Object.entries(options)) {
      const choices = option.choices ? ` -a ${quote(option.choices.join(" "))}` : "";
      const value = option.type === "boolean" ? "" : takesPath(option) ? " -r" : ` -x${choices}`;
      lines.push(
        `${start}${when}${option.short ? ` -s ${option.short}` : ""} -l ${name}${value} -d ${quote(option.help)}`,
      );
    }
  }
  return lines.join("\n");
}

/** A static script, so that pressing Tab never waits for Node to start. */
export function renderCompletions(program: Program, shell: "bash" | "zsh" | "fish"): string {
  return { bash, zsh, fish }[shell](program);
}
