// Uses the tools of a built checkout, which is this one or that of a release.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { TOOLS } from "@tools/core/build/tools";
import { run } from "@tools/core/testing/run";

export const importFrom = (checkout, tool, file) => import(pathToFileURL(join(checkout, "packages", tool, file)).href);

/** Runs a line of bash in `folder`, with the checkout's six commands. */
export function shell(checkout, folder, line) {
  const commands = TOOLS.map((tool) => `${tool}() { "$NODE" "$CHECKOUT/packages/${tool}/dist/bin.cjs" "$@"; }`);
  const env = { NODE: process.execPath, CHECKOUT: checkout, AT: folder };
  return run(["bash", "-c", [...commands, line].join("\n")], { cwd: folder, env });
}

/** Every way to give a flag, by command: "--jobs <value>", "-j <value>", "--group year". */
export async function flagsOf(checkout, tool) {
  const { main, commands } = (await importFrom(checkout, tool, "src/command.ts")).program;
  const spell = ([name, { short, type, choices, aliases = [] }]) =>
    [...[name, ...aliases].map((long) => `--${long}`), ...(short ? [`-${short}`] : [])].flatMap((flag) =>
      type === "boolean" ? flag : (choices ?? ["<value>"]).map((value) => `${flag} ${value}`),
    );
  return Object.fromEntries(
    Object.entries({ ...(main && { "": main }), ...commands }).map(([word, { options }]) => [
      word,
      Object.entries(options).flatMap(spell),
    ]),
  );
}
