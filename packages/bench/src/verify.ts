import { join } from "node:path";
import { restore, scratchFolder, site } from "./folders.ts";
import { ours, printRace, race } from "./measure.ts";

/** No peer does this job, so the yardstick is the same run without the flag. Memory is that of the largest process. */
export function benchmark(): void {
  const cwd = join(scratchFolder(), "site");
  const prepare = (): void => restore(site("python"), cwd);
  for (const [tool, ...flags] of [["htminl"], ["cache-bust", "-r", "--sri"]] as const) {
    const contenders = [flags, [...flags, "--verify"]].map((args) => ({
      name: `\`${[tool, ...args].join(" ")}\``,
      command: ours(tool, ".", ...args),
      cwd,
      prepare,
    }));
    printRace(`${tool} on the Python docs, with 20 of their pages verified`, race(contenders, 2));
  }
}
