import { diagnose, UsageError } from "../diagnostics.ts";
import { claimProcess } from "../engine.ts";
import { builtIn, type Option } from "./options.ts";
import { parseArguments } from "./parse.ts";
import { printDiagnostic } from "./print.ts";
import type { Program } from "./program.ts";
import { stdout } from "./streams.ts";
import { suggest } from "./suggest.ts";

function isBuiltIn(arg: string): boolean {
  return Object.entries<Option>(builtIn).some(
    ([name, { short }]) => arg.startsWith(`--${name}`) || arg === `-${short}`,
  );
}

async function dispatch(program: Program, argv: readonly string[]): Promise<number> {
  const { main, commands = {} } = program;
  const [first = ""] = argv;
  const name = Object.hasOwn(commands, first) ? first : undefined;
  const command = name === undefined ? main : commands[name];
  if (!command && /^[^-]/.test(first)) {
    throw new UsageError(`unknown command "${first}"`, suggest(first, Object.keys(commands)));
  }
  const misplaced = command ? undefined : argv.find((arg) => Object.hasOwn(commands, arg));
  if (misplaced !== undefined && !argv.some(isBuiltIn)) {
    throw new UsageError(
      `${first} stands before the command`,
      `Put the command first: ${program.name} ${misplaced} ${first} …`,
    );
  }
  const invocation = await parseArguments(argv.slice(name === undefined ? 0 : 1), { ...command?.options, ...builtIn });
  const { help, version, completions } = invocation.flags;
  if (help) stdout.line(await (await import("./help.ts")).renderHelp(program, name));
  else if (version) stdout.line(`${program.name} ${program.version}`);
  else if (completions) stdout.line((await import("./completions.ts")).renderCompletions(program, completions));
  else if (command) return command.run(invocation as Parameters<typeof command.run>[0]);
  else throw new UsageError("no command given");
  return 0;
}

/** The whole of a tool's `bin.ts`: runs the command line and sets the exit status. */
export async function runProgram(program: Program): Promise<void> {
  claimProcess();
  try {
    process.exitCode = await dispatch(program, process.argv.slice(2));
  } catch (error) {
    const diagnostic = diagnose(error);
    if (error instanceof UsageError) diagnostic.remedy ??= `See ${program.name} --help.`;
    printDiagnostic("error", diagnostic);
    process.exitCode = error instanceof UsageError ? 2 : 1;
  }
}
