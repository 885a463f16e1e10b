import type { Diagnostic } from "../diagnostics.ts";

/** The flags that the command itself acts on, whichever library function it calls. */
const OF_THE_COMMAND = ["list", "progress", "quiet", "json", "help", "version", "completions"];

function wasGiven(value: unknown): boolean {
  return Array.isArray(value) ? value.length > 0 : value !== undefined && value !== false;
}

/**
 * A warning for each of `names` that the user gave. `when` completes the sentence:
 * `ignoredFlags(flags, ["sri"], "with --check")` gives "--sri has no effect with --check".
 */
export function ignoredFlags<Flags extends object>(
  flags: Flags,
  names: readonly (keyof Flags & string)[],
  when: string,
): Diagnostic[] {
  return names
    .filter((name) => wasGiven(flags[name]))
    .map((name) => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`))
    .map((flag) => ({ cause: `--${flag} has no effect ${when}`, remedy: "Leave it out." }));
}

/** The flags that are not among a library function's options, so that a flag added later is warned of too. */
export function flagsNotIn<Flags extends object>(
  flags: Flags,
  optionTypes: object,
  alsoUsed: readonly (keyof Flags & string)[] = [],
): (keyof Flags & string)[] {
  return (Object.keys(flags) as (keyof Flags & string)[]).filter(
    (name) => !Object.hasOwn(optionTypes, name) && !OF_THE_COMMAND.includes(name) && !alsoUsed.includes(name),
  );
}
