// For the tests of --verify in the tools that have it.
import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { tempFolder } from "./folder.ts";
import { start } from "./run.ts";

/** The arguments that an error tells the user to add, as a shell would split them. */
export function suggestedFlags(stderr: string): string[] {
  const advice = [...stderr.matchAll(/Run again with (.*)\.$/gm)].map(([, flags]) => flags).join(" ");
  return [...advice.matchAll(/"([^"]*)"|\S+/g)].map(([word, quoted]) => quoted ?? word);
}

/** The command lines that hold `text`, of the processes that Linux lists. */
function processesNaming(text: string): string[] {
  return readdirSync("/proc").flatMap((id) => {
    try {
      const commandLine = readFileSync(`/proc/${id}/cmdline`, "utf8");
      return commandLine.includes(text) ? commandLine : [];
    } catch {
      return [];
    }
  });
}

/** Sends signals to a command once its browser shows a page, and says how it ended and what it left behind. */
export async function interrupt(
  command: string[],
  signals: NodeJS.Signals[] = ["SIGINT"],
): Promise<{ signal: NodeJS.Signals | null; browsers: string[]; tempFiles: string[] }> {
  // A browser names its profile, which lies in there.
  const temp = tempFolder();
  const { child, ended } = start(command, { env: { TMPDIR: temp } });
  while (!processesNaming(temp).some((line) => line.includes("--type=renderer"))) {
    if (child.exitCode !== null) throw new Error(`no browser was started: ${(await ended).stderr}`);
    await sleep(50);
  }
  for (const signal of signals) {
    child.kill(signal);
    await sleep(30);
  }
  const { signal } = await ended;
  // A process that was killed takes a moment to go.
  for (let tries = 0; tries < 100 && processesNaming(temp).length > 0; tries++) await sleep(50);
  return { signal, browsers: processesNaming(temp), tempFiles: readdirSync(temp) };
}
