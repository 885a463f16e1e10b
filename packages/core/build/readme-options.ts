import { commandGroups, flagMeaning, flagSyntax } from "../src/cli/describe.ts";
import { builtIn } from "../src/cli/options.ts";
import type { Program } from "../src/cli/program.ts";

const SECTION = /<!-- options -->.*<!-- \/options -->/s;

const cell = (text: string): string => text.replace(/[|*_<\\]/g, "\\$&");

/** The README with the tables between its `<!-- options -->` and `<!-- /options -->` marks made anew. */
export function withOptionTables(readme: string, program: Program): string {
  if (!SECTION.test(readme)) throw new Error(`The README of ${program.name} has no <!-- options --> section`);
  const tables = commandGroups(program).map(({ names, options }) => {
    const rows = Object.entries(options)
      .filter(([name]) => names.length === 0 || !(name in builtIn))
      .map(
        ([name, option]) => `| \`${flagSyntax(name, option).replaceAll("|", "\\|")}\` | ${cell(flagMeaning(option))} |`,
      );
    const heading = names.length > 0 ? `With ${names.map((name) => `\`${name}\``).join(", ")}:\n\n` : "";
    return `${heading}| Flag | Meaning |\n|---|---|\n${rows.join("\n")}`;
  });
  return readme.replace(SECTION, () => `<!-- options -->\n${tables.join("\n\n")}\n<!-- /options -->`);
}
