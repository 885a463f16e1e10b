import { spawn } from "node:child_process";
import { once } from "node:events";
import { describe, expect, test } from "vitest";
import { tempFolder } from "../testing/folder.ts";
import { start, toolCommand } from "../testing/run.ts";

const WAIT = "echo waiting; while :; do sleep 0.05; done";

describe.each([
  ["checksame", ["a", "--cache-dir", "store"]],
  ["fyi", ["run", "--stderr", "Building"]],
])("a command under %s", (tool, args) => {
  test.each([
    ["dies of it", WAIT, ""],
    ["cleans up and exits with 0", `trap 'trap "" INT; sleep 0.1; echo cleaned; exit 0' INT; ${WAIT}`, "cleaned\n"],
  ])("that gets Ctrl-C and %s stops a bash script", async (_, script, cleanUp) => {
    const command = toolCommand(tool, [...args, "--", "sh", "-c", script]);
    const options = { cwd: tempFolder({ a: "" }), detached: true, stdio: ["ignore", "pipe", "ignore"] };
    const bash = spawn("bash", ["-c", '"$@"; echo deployed', "bash", ...command], options);
    let stdout = "";
    bash.stdout.on("data", (chunk) => {
      stdout += chunk;
    });
    await once(bash.stdout, "data");
    // A terminal signals the whole process group.
    process.kill(-bash.pid, "SIGINT");
    expect([await once(bash, "close"), stdout]).toEqual([[null, "SIGINT"], `waiting\n${cleanUp}`]);
  });

  test("that answers SIGTERM with status 0 does not count as a success", async () => {
    const command = toolCommand(tool, [...args, "--", "sh", "-c", `trap 'exit 0' TERM; ${WAIT}`]);
    const { child, ended } = start(command, { cwd: tempFolder({ a: "" }) });
    await once(child.stdout, "data");
    child.kill("SIGTERM");
    expect(await ended).toMatchObject({ status: 143, stderr: expect.not.stringContaining("Done") });
  });
});
