import type { Flags } from "@tools/core/cli/options";
import { printDiagnostic } from "@tools/core/cli/print";
import { type Command, defineCommand, type Program } from "@tools/core/cli/program";
import { type Output, stderr, stdout } from "@tools/core/cli/streams";
import { suggest } from "@tools/core/cli/suggest";
import { UsageError } from "@tools/core/diagnostics";
import { formatDuration, KIND_COLORS, type Kind } from "@tools/core/messages";
import { description, version } from "../package.json";
import { ask } from "./confirm.ts";
import { format } from "./format.ts";
import { readLines } from "./input.ts";
import { blankOptions, messageOptions, warnOfUnused } from "./options.ts";

type MessageFlags = Flags<typeof messageOptions>;

/** The flags that every command with a message uses. */
const LINE_FLAGS = ["indent", "timestamp", "stderr", "color"] as const;

function outputOf(flags: { stderr: boolean }): Output {
  return flags.stderr ? stderr : stdout;
}

function lineOf(kind: Kind | undefined, message: string, flags: MessageFlags): string {
  const { indent, prefix, prefixColor, color = "auto" } = flags;
  const colored = color === "auto" ? outputOf(flags).color : color === "always";
  const timestamp = flags.timestamp ? new Date() : undefined;
  return format(message, { kind, indent, prefix, prefixColor, timestamp, color: colored });
}

function messageOf(words: string[]): string {
  if (words.length === 0) throw new UsageError("no message given");
  return words.join(" ");
}

function labelInput(kind: Kind | undefined, flags: MessageFlags): void {
  const output = outputOf(flags);
  const lineEnd = Buffer.from("\n");
  for (const lines of readLines(1 << 16)) {
    const start = Buffer.from(lineOf(kind, "", flags));
    output.write(Buffer.concat(lines.flatMap((line) => [start, line, lineEnd])));
    if (output.closed) return;
  }
}

function messageCommand(kind: Kind | undefined, summary: string): Command {
  return defineCommand({
    usage: ["[options] <message…>"],
    summary,
    options: messageOptions,
    run({ flags, args }) {
      const message = messageOf(args);
      if (kind) warnOfUnused(flags, [...LINE_FLAGS, "exit"], `with ${kind}`);
      else if (flags.prefix) warnOfUnused(flags, [...LINE_FLAGS, "exit", "prefix", "prefixColor"], "with print");
      else warnOfUnused(flags, [...LINE_FLAGS, "exit", "prefix"], "with print and no --prefix");
      if (message === "-") labelInput(kind, flags);
      else outputOf(flags).line(lineOf(kind, message, flags));
      return flags.exit ?? 0;
    },
  });
}

const blank = defineCommand({
  usage: ["[options]"],
  summary: "Print empty lines",
  options: blankOptions,
  run({ flags, args }) {
    if (args.length > 0) throw new UsageError("blank takes no message", "For several lines, give --count.");
    warnOfUnused(flags, ["count", "stderr", "exit"], "with blank");
    outputOf(flags).write("\n".repeat(flags.count ?? 1));
    return flags.exit ?? 0;
  },
});

const confirm = defineCommand({
  usage: ["[options] <question…>"],
  summary: "Ask a question; exit with 0 for yes and 1 for no",
  options: messageOptions,
  run({ flags, args }) {
    const question = lineOf("confirm", messageOf(args), flags);
    warnOfUnused(flags, [...LINE_FLAGS, "yes"], "with confirm, which exits with 0 for yes and 1 for no");
    return ask(question, flags.yes, outputOf(flags)) ? 0 : 1;
  },
});

const run = defineCommand({
  usage: ["[options] <message…> -- <command…>"],
  summary: "Run a command between a Task line and a Done or Error line",
  options: messageOptions,
  async run({ flags, args, dashes = args.length }) {
    const message = messageOf(args.slice(0, dashes));
    if (dashes === args.length) throw new UsageError("no command given", "Put it after --: fyi run Building -- make");
    warnOfUnused(flags, LINE_FLAGS, "with run");
    const { runCommand } = await import("@tools/core/spawn");
    outputOf(flags).line(lineOf("task", message, flags));
    const started = process.uptime();
    const { status, error } = await runCommand(args.slice(dashes));
    const time = formatDuration((process.uptime() - started) * 1000);
    if (error) printDiagnostic("error", error);
    const [kind, note] = status === 0 ? (["done", time] as const) : (["error", `status ${status}, ${time}`] as const);
    outputOf(flags).line(lineOf(kind, `${message} (${note})`, flags));
    return status;
  },
});

const help = defineCommand({
  usage: ["[command]"],
  summary: "Print the help, or that of one command",
  options: messageOptions,
  async run({ flags, args: [name] }) {
    warnOfUnused(flags, [], "with help");
    const names = Object.keys(program.commands ?? {});
    if (name !== undefined && !names.includes(name))
      throw new UsageError(`unknown command "${name}"`, suggest(name, names));
    stdout.line(await (await import("@tools/core/cli/help")).renderHelp(program, name));
    return 0;
  },
});

const kinds = (Object.keys(KIND_COLORS) as Kind[]).filter((kind) => kind !== "confirm");

export const program: Program = {
  name: "fyi",
  version,
  summary: description,
  description: [
    "Prints a message behind a coloured label, such as Error: or Done:, so that a script needs no colour codes. The command names the label. Messages go to stdout and exit with 0, unless --stderr or --exit says otherwise. For the flags of a command, run fyi help COMMAND.",
  ],
  commands: {
    ...Object.fromEntries(kinds.map((kind) => [kind, messageCommand(kind, `Print "${format("…", { kind })}"`)])),
    print: messageCommand(undefined, "Print a message with no label, or with your own"),
    blank,
    confirm,
    prompt: { ...confirm, summary: "The same as confirm" },
    run,
    help,
  },
  examples: [
    ['fyi error -e 1 "The build failed"', "Print a line and exit with 1"],
    ['fyi confirm "Deploy?" && ./deploy', "Go on only after a yes"],
    ["fyi run Building -- npm run build", "Time a command"],
    ["make 2>&1 | fyi print -p make -", "Label each line of another command"],
  ],
};
