import type { Output } from "@tools/core/cli/streams";
import { readLines } from "./input.ts";

/** Asks until the answer is yes, no or nothing. Reads no further than that line, so prompts can share one input. */
export function ask(question: string, byDefault: boolean, output: Output): boolean {
  const lines = readLines(1);
  const isInteractive = output.isTerminal && process.getBuiltinModule("node:tty").isatty(0);
  for (;;) {
    output.write(`${question} ${byDefault ? "[Y/n]" : "[y/N]"} `);
    const line = lines.next().value?.[0];
    // On a terminal, the user's Enter ends the prompt's line. Elsewhere we must.
    if (!isInteractive || line === undefined) output.line("");
    const answer = line?.toString().trim() ?? "";
    if (answer === "") return byDefault;
    if (/^(y|yes)$/i.test(answer)) return true;
    if (/^(n|no)$/i.test(answer)) return false;
  }
}
