import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { TOOLS, toolFolder } from "../build/tools.ts";
import { tempFolder } from "../testing/folder.ts";
import { run } from "../testing/run.ts";

const ROOT = join(toolFolder("core"), "../..");

test("a change to core releases every tool that inlines it, and a changeset reaches the changelog", async () => {
  const manifests = readdirSync(join(ROOT, "packages")).map((name) => `packages/${name}/package.json`);
  const copied = ["package.json", "pnpm-workspace.yaml", ".changeset/config.json", ...manifests];
  const cwd = tempFolder({
    ...Object.fromEntries(copied.map((path) => [path, readFileSync(join(ROOT, path))])),
    ".changeset/fix.md": '---\n"@tools/core": patch\n---\n\nA fix.\n',
    ".changeset/note.md": '---\n"@tools/htminl": patch\n---\n\nWhat a user must know.\n',
  });
  symlinkSync(join(ROOT, "node_modules"), join(cwd, "node_modules"));
  const { status, stdout, stderr } = await run([join(ROOT, "node_modules/.bin/changeset"), "version"], { cwd });
  expect(status, stdout + stderr).toBe(0);
  for (const tool of TOOLS) {
    const versionIn = (root) => JSON.parse(readFileSync(join(root, "packages", tool, "package.json"), "utf8")).version;
    expect(versionIn(cwd), tool).toBe(versionIn(ROOT).replace(/\d+$/, (patch) => `${Number(patch) + 1}`));
  }
  expect(readFileSync(join(cwd, "packages/htminl/CHANGELOG.md"), "utf8")).toContain("What a user must know.");
});
