import type { Flags, OptionTable } from "@tools/core/cli/options";
import { printDiagnostic } from "@tools/core/cli/print";
import { type Command, defineCommand, type Program } from "@tools/core/cli/program";
import { type Output, stderr, stdout } from "@tools/core/cli/streams";
import { UsageError } from "@tools/core/diagnostics";
import { formatDuration, KIND_COLORS, type Kind } from "@tools/core/messages";
import { description, version } from "../package.json";
import { ask } from "./confirm.ts";
import { format } from "./format.ts";
import { readLines } from "./input.ts";

const lineOptions = {
  indent: { type: "boolean", short: "i", help: "Start the line with four spaces" },
  timestamp: { type: "boolean", short: "t", help: "Show the local date and time" },
  stderr: { type: "boolean", help: "Print to stderr" },
  color: { type: "string", value: "WHEN", choices: ["always", "never", "auto"], help: "Use colour (default: auto)" },
  prefix: { type: "string", short: "p", value: "TEXT", help: "The label of print; other commands ignore it" },
  "prefix-color": { type: "integer", short: "c", value: "N", max: 255, help: "Its colour, 0 to 255 (default: 199)" },
} as const satisfies OptionTable;

const messageOptions = {
  ...lineOptions,
  exit: { type: "integer", short: "e", value: "N", max: 255, help: "Exit with this status, 0 to 255 (default: 0)" },
} as const satisfies OptionTable;

function outputOf(flags: { stderr: boolean }): Output {
  return flags.stderr ? stderr : stdout;
}

function lineOf(kind: Kind | undefined, message: string, flags: Flags<typeof lineOptions>): string {
  const { indent, prefix, prefixColor, color = "auto" } = flags;
  const colored = color === "auto" ? outputOf(flags).color : color === "always";
  const timestamp = flags.timestamp ? new Date() : undefined;
  return format(message, { kind, indent, prefix, prefixColor, timestamp, color: colored });
}

function messageOf(words: string[]): string {
  if (words.length === 0) throw new UsageError("no message given");
  return words.join(" ");
}

function labelInput(kind: Kind | undefined, flags: Flags<typeof lineOptions>): void {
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
      if (message === "-") labelInput(kind, flags);
      else outputOf(flags).line(lineOf(kind, message, flags));
      return flags.exit ?? 0;
    },
  });
}

const blank = defineCommand({
  usage: ["[options]"],
  summary: "Print empty lines",
  options: {
    count: { type: "integer", short: "c", value: "N", max: 1_000_000, help: "How many (default: 1)" },
    stderr: lineOptions.stderr,
    color: lineOptions.color,
    exit: messageOptions.exit,
  },
  run({ flags, args }) {
    if (args.length > 0) throw new UsageError("blank takes no message", "For several lines, give --count.");
    outputOf(flags).write("\n".repeat(flags.count ?? 1));
    return flags.exit ?? 0;
  },
});

const confirm = defineCommand({
  usage: ["[options] <question…>"],
  summary: "Ask a question; exit with 0 for yes and 1 for no",
  options: { ...lineOptions, yes: { type: "boolean", short: "y", help: "Make yes the default answer" } },
  run: ({ flags, args }) => (ask(lineOf("confirm", messageOf(args), flags), flags.yes, outputOf(flags)) ? 0 : 1),
});

const run = defineCommand({
  usage: ["[options] <message…> -- <command…>"],
  summary: "Run a command between a Task line and a Done or Error line",
  options: lineOptions,
  async run({ flags, args, dashes = args.length }) {
    const message = messageOf(args.slice(0, dashes));
    if (dashes === args.length) throw new UsageError("no command given", "Put it after --: fyi run Building -- make");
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

const kinds = (Object.keys(KIND_COLORS) as Kind[]).filter((kind) => kind !== "confirm");

export const program: Program = {
  name: "fyi",
  version,
  summary: description,
  commands: {
    ...Object.fromEntries(kinds.map((kind) => [kind, messageCommand(kind, `Print "${format("…", { kind })}"`)])),
    print: messageCommand(undefined, "Print a message with no label, or with your own"),
    blank,
    confirm,
    prompt: { ...confirm, summary: "The same as confirm" },
    run,
  },
  examples: [
    ['fyi error -e 1 "The build failed"', "Print a line and exit with 1"],
    ['fyi confirm "Deploy?" && ./deploy', "Go on only after a yes"],
    ["fyi run Building -- npm run build", "Time a command"],
    ["make 2>&1 | fyi print -p make -", "Label each line of another command"],
  ],
};
