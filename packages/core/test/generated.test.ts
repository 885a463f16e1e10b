import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { withOptionTables } from "../build/readme-options.ts";
import { loadProgram, TOOLS, toolFolder } from "../build/tools.ts";
import { commandGroups } from "../src/cli/describe.ts";
import { testWith } from "../testing/judges.ts";
import { run, runTool } from "../testing/run.ts";

describe.each(TOOLS)("%s", async (tool) => {
  const program = await loadProgram(tool);
  const groups = commandGroups(program);
  const flagsOf = ({ options }) => Object.keys(options).map((name) => `--${name}`);
  const wordsOf = (text) => text.split(/[\s,]+/);

  test("no two flags share a letter", () => {
    for (const { options } of groups) {
      const letters = Object.values(options).flatMap(({ short }) => short ?? []);
      expect(letters).toEqual([...new Set(letters)]);
    }
  });

  test("the README's option table is current (npm run docs makes it anew)", () => {
    const readme = readFileSync(join(toolFolder(tool), "README.md"), "utf8");
    expect(readme).toBe(withOptionTables(readme, program));
  });

  test("--help shows every flag, and --version the package's version", async () => {
    for (const group of groups) {
      const { status, stdout } = await runTool(tool, [...group.names.slice(0, 1), "--help"]);
      expect(status).toBe(0);
      expect(wordsOf(stdout)).toEqual(expect.arrayContaining(flagsOf(group)));
    }
    const { version } = JSON.parse(readFileSync(join(toolFolder(tool), "package.json"), "utf8"));
    expect((await runTool(tool, ["-V"])).stdout).toBe(`${tool} ${version}\n`);
  });

  test("an unknown flag is bad usage", async () => {
    const stderr = "Error: unknown flag --verison. Did you mean --version?\n";
    expect(await runTool(tool, ["--verison"])).toMatchObject({ status: 2, stdout: "", stderr });
  });

  testWith("man")("man shows every flag, with no complaint", async () => {
    const page = join(toolFolder(tool), "dist", `${tool}.1`);
    const { stdout, stderr } = await run(["man", "--warnings", "-l", page], {
      env: { LC_ALL: "C.UTF-8", MANWIDTH: "100" },
    });
    expect(stderr).toBe("");
    expect(wordsOf(stdout)).toEqual(expect.arrayContaining(groups.flatMap(flagsOf)));
  });

  testWith("fish")("fish completes every flag", async () => {
    const script = (await runTool(tool, ["--completions", "fish"])).stdout;
    for (const group of groups) {
      const line = [tool, ...group.names.slice(0, 1), "--"].join(" ");
      const { stdout, stderr } = await run([
        "fish",
        "--no-config",
        "-c",
        `function ${tool}; end; ${script} complete -C '${line}'`,
      ]);
      expect([stdout.match(/^--\S+/gm).sort(), stderr]).toEqual([flagsOf(group).sort(), ""]);
    }
  });
});
