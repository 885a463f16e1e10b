import { flagsNotIn, ignoredFlags } from "@tools/core/cli/ignored-flags";
import { common, type Flags as FlagsOf, type OptionTable } from "@tools/core/cli/options";
import { type Diagnostic, UsageError } from "@tools/core/diagnostics";
import {
  BUILD_OPTION_TYPES,
  HASH_OPTION_TYPES,
  INPUT_OPTION_TYPES,
  REMEMBER_OPTION_TYPES,
  STORE_OPTION_TYPES,
} from "./options.ts";

export const options = {
  cache: { type: "boolean", short: "c", help: "Store the hash; print -1 (nothing stored), 0 (same) or 1 (changed)" },
  manifest: { type: "boolean", help: "Print the digest and path of each file, as b3sum does" },
  verify: { type: "string", value: "FILE", help: "List what differs from a manifest; exit with 1 if anything does" },
  "content-only": { type: "boolean", help: "Leave the names of the files out of the hash" },
  key: { type: "string", value: "NAME", help: "Store under NAME, not under the paths or the command" },
  "cache-dir": { type: "string", value: "DIR", help: "Keep the store in DIR (default: checksame in the temp folder)" },
  reset: { type: "boolean", help: "Empty the store first; needs no paths" },
  rehash: { type: "boolean", help: "Read every file, even one that the store knows to be untouched" },
  explain: { type: "boolean", help: "Say on stderr what differs from the stored state" },
  output: {
    type: "string",
    value: "PATH",
    repeat: true,
    help: "The command writes PATH: run it again if that changes",
  },
  env: {
    type: "string",
    value: "NAME",
    repeat: true,
    help: "Run the command if a variable differs; takes A,B and 'VITE_*'",
  },
  force: { type: "boolean", help: "Run the command in any case" },
  gitignore: { type: "boolean", help: "Leave out .git and what git ignores" },
  optional: { type: "string", value: "PATH", repeat: true, help: "An input that may be absent, such as .env" },
  ...common,
  jobs: { ...common.jobs, help: "Use at most N threads (default: one for each core, up to 4)" },
  "dry-run": { type: "boolean", help: "Store nothing, and run no command" },
} as const satisfies OptionTable;

export type Flags = FlagsOf<typeof options>;

export type Mode = "hash" | "manifest" | "verify" | "cache" | "command";

const MODE_NAMES: Record<Mode, string> = {
  hash: "a plain hash",
  manifest: "--manifest",
  verify: "--verify",
  cache: "--cache",
  command: "a command after --",
};

/** The one thing that the flags ask for. A flag whose effect a script would rely on is an error where it has none. */
export function modeOf(flags: Flags, hasCommand: boolean): Mode {
  const asked: Mode[] = [];
  if (flags.manifest) asked.push("manifest");
  if (flags.verify !== undefined) asked.push("verify");
  if (hasCommand || flags.cache) asked.push(hasCommand ? "command" : "cache");
  const [mode = "hash", other] = asked;
  if (other) throw new UsageError(`${MODE_NAMES[mode]} cannot be combined with ${MODE_NAMES[other]}`);

  const needs: [flag: string, given: boolean, modes: Mode[]][] = [
    ["--output", flags.output.length > 0, ["command"]],
    ["--env", flags.env.length > 0, ["command"]],
    ["--force", flags.force, ["command"]],
    ["--key", flags.key !== undefined, ["cache", "command"]],
    ["--explain", flags.explain && mode !== "verify", ["cache", "command"]],
    ["--content-only", flags.contentOnly, ["hash", "cache", "command"]],
  ];
  for (const [flag, given, modes] of needs) {
    if (given && !modes.includes(mode)) {
      throw new UsageError(`${flag} works only with ${modes.map((name) => MODE_NAMES[name]).join(" or ")}`);
    }
  }
  if (flags.verify === "-" && flags.list.includes("-")) throw new UsageError("--verify and --list both read stdin");
  return mode;
}

/** What each mode uses: the options of its library function, and the flags that the command acts on. */
const USED: Record<Mode, [optionTypes: object, flags: (keyof Flags)[]]> = {
  hash: [HASH_OPTION_TYPES, []],
  manifest: [HASH_OPTION_TYPES, ["manifest"]],
  verify: [INPUT_OPTION_TYPES, ["verify"]],
  cache: [REMEMBER_OPTION_TYPES, ["cache", "explain"]],
  command: [BUILD_OPTION_TYPES, ["explain"]],
};

/** A warning for each flag that has no effect. There is no mode for `--reset` without paths. */
export function unusedFlags(flags: Flags, mode: Mode | undefined): Diagnostic[] {
  const [optionTypes, own] = mode ? USED[mode] : [{}, []];
  const used = { ...optionTypes, ...(flags.reset ? STORE_OPTION_TYPES : {}) };
  const when = mode ? `with ${MODE_NAMES[mode]}` : "without a path";
  return ignoredFlags(flags, flagsNotIn(flags, used, ["reset", ...own]), when);
}
