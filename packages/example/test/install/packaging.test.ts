import { join } from "node:path";
import { TOOLS, toolFolder } from "@tools/core/build/tools";
import { tempFolder } from "@tools/core/testing/folder";
import { run } from "@tools/core/testing/run";
import { expect, test } from "vitest";

async function succeeds([name, ...args], cwd) {
  const { status, stdout, stderr } = await run([join(toolFolder("core"), "../../node_modules/.bin", name), ...args], {
    cwd,
  });
  expect(status, stdout + stderr).toBe(0);
}

test.each(TOOLS)("the types of %s resolve from CommonJS, from ES modules and in bundlers", async (tool) => {
  const tarball = join(tempFolder(), "package.tgz");
  // Without its scripts, since prepack would rebuild the tool while other tests use it.
  await succeeds(["pnpm", "pack", "--config.ignore-scripts=true", "--out", tarball], toolFolder(tool));
  await succeeds(["attw", "--no-definitely-typed", tarball]);
});
