import { once } from "node:events";
import { run, runTool, start, toolCommand } from "@tools/core/testing/run";
import { describe, expect, test } from "vitest";
import { format, UsageError } from "../src/index.ts";

const fyi = (args, options) => runTool("fyi", args, options);
/** Runs a shell script in which `"$@"` is fyi. */
const script = (text, options) => run(["sh", "-c", text, "sh", ...toolCommand("fyi")], options);

describe("messages", () => {
  test.each([
    ["1;91", ["Error", "Aborted"]],
    ["1;92", ["Success", "Done", "Crunched", "Found"]],
    ["1;93", ["Warning", "Skipped"]],
    ["1;95", ["Info", "Notice"]],
    ["1;96", ["Debug", "Review"]],
    ["1;38;5;199", ["Task"]],
  ])("%s colours %j, on stdout with status 0", async (sgr, labels) => {
    for (const label of labels) {
      const ended = await fyi([label.toLowerCase(), "--color", "always", "Two", "words"]);
      expect(ended).toMatchObject({ status: 0, stdout: `\x1b[${sgr}m${label}:\x1b[0m Two words\n`, stderr: "" });
    }
  });

  test.each([
    ["words print as typed", ["info", "true", "007", "1e3", "%s", "--", "-x"], "Info: true 007 1e3 %s -x\n"],
    ["a sentence may start with a dash", ["error", "-x is not allowed"], "Error: -x is not allowed\n"],
    ["-i indents", ["info", "-i", "x"], "    Info: x\n"],
    ["print has no label", ["print", "plain"], "plain\n"],
    [
      "a label of one's own is pink",
      ["print", "-p", "Mine", "--color=always", "x"],
      "\x1b[1;38;5;199mMine:\x1b[0m x\n",
    ],
    ["0 is a colour", ["print", "-p", "Mine", "-c", "0", "--color=always", "x"], "\x1b[1;38;5;0mMine:\x1b[0m x\n"],
    ["blank prints one line", ["blank"], "\n"],
    ["with blank, -c is the count", ["blank", "-c", "3"], "\n\n\n"],
  ])("%s", async (_, args, stdout) => {
    expect(await fyi(args)).toMatchObject({ status: 0, stdout, stderr: "" });
  });

  test.each([
    ["error -y x", ["--yes"], "Error: x\n"],
    ["info -p Mine -c 1 x", ["--prefix", "--prefix-color"], "Info: x\n"],
    ["print -c 1 x", ["--prefix-color"], "x\n"],
    ["confirm -e 3 -y Sure?", ["--exit"], "Confirm: Sure? [Y/n] \n"],
    ["blank -i -t -y -p x --prefix-color 1", ["--indent", "--timestamp", "--prefix", "--prefix-color", "--yes"], "\n"],
    ["run -e 3 X -- true", ["--exit"], expect.stringContaining("Done: X")],
  ])("fyi %s works, and warns that %j have no effect", async (line, flags, stdout) => {
    const ended = await fyi(line.split(" "));
    expect(ended).toMatchObject({ status: 0, stdout });
    expect(ended.stderr.match(/--\S+(?= has no effect)/g)).toEqual(flags);
  });

  test.each([[[]], [["confirm"]]])("help %j is the same as --help", async (command) => {
    const { stdout } = await fyi([...command, "--help"]);
    expect(stdout).toContain("Usage:");
    expect(await fyi(["help", ...command])).toMatchObject({ status: 0, stdout });
  });

  test("--stderr moves the line, and --exit sets the status", async () => {
    expect(await fyi(["error", "--stderr", "-e", "255", "x"])).toMatchObject({
      status: 255,
      stdout: "",
      stderr: "Error: x\n",
    });
  });

  test("the timestamp is dim, local and after the indent", async () => {
    const line = format("x", { kind: "info", indent: true, timestamp: new Date(2024, 0, 2, 3, 4, 5), color: true });
    expect(line).toBe("    \x1b[2m[2024-01-02 03:04:05]\x1b[0m \x1b[1;95mInfo:\x1b[0m x");
    const before = Math.floor(Date.now() / 1000) * 1000;
    const { stdout } = await fyi(["info", "-t", "x"], { env: { TZ: "Asia/Kolkata" } });
    const shown = Date.parse(`${stdout.slice(1, 20).replace(" ", "T")}+05:30`);
    expect(shown).toBeGreaterThanOrEqual(before);
    expect(shown).toBeLessThanOrEqual(Date.now());
  });

  test.each([
    [{}, [], false],
    [{ FORCE_COLOR: "1" }, [], true],
    [{ FORCE_COLOR: "0" }, [], false],
    [{ FORCE_COLOR: "1" }, ["--color", "never"], false],
    [{ NO_COLOR: "1" }, ["--color", "always"], true],
  ])("colour with %j and %j", async (env, flags, colored) => {
    expect((await fyi(["info", ...flags, "x"], { env })).stdout.includes("\x1b")).toBe(colored);
  });

  test("- labels each line of stdin, whatever its bytes", async () => {
    const long = "x".repeat(200_000);
    const { stdoutBytes } = await fyi(["info", "-"], { input: Buffer.from(`caf\xe9\r\n\n${long}\nlast`, "latin1") });
    expect(stdoutBytes.toString("latin1")).toBe(`Info: caf\xe9\nInfo: \nInfo: ${long}\nInfo: last\n`);
  });

  test("a closed pipe is quiet and ends the reading", async () => {
    expect(await script('yes 2>&- | "$@" info - | head -n 1')).toMatchObject({ stdout: "Info: y\n", stderr: "" });
  });

  test.each([
    [[], "no command given"],
    [["eror", "x"], "Did you mean error?"],
    [["help", "eror"], "Did you mean error?"],
    [["-i", "info", "x"], "Put the command first: fyi info -i"],
    [["info"], "no message given"],
    [["info", "-e", "256", "x"], "from 0 to 255"],
    [["print", "-c", "red", "x"], "from 0 to 255"],
    [["info", "--color", "yes", "x"], "always, never, auto"],
    [["blank", "3"], "give --count"],
    [["run", "Building"], "Put it after --"],
  ])("%j is bad usage", async (args, message) => {
    expect(await fyi(args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  });
});

test.each([
  ["no message", []],
  ["a number for the message", [42]],
  ["a kind for the options", ["x", "error"]],
  ["an unknown kind", ["x", { kind: "toString" }]],
  ["a colour out of range", ["x", { prefixColor: 256 }]],
  ["true for a timestamp", ["x", { timestamp: true }]],
  ["an invalid date", ["x", { timestamp: new Date("soon") }]],
  ["a word for a switch", ["x", { color: "never" }]],
])("format rejects %s", (_, args) => {
  expect(() => format(...args)).toThrow(UsageError);
});

describe("confirm", () => {
  test.each([
    ["y\n", [], 0],
    [" YES \r\n", [], 0],
    ["No\n", ["-y"], 1],
    ["\n", [], 1],
    ["\n", ["--yes"], 0],
    ["", [], 1],
    ["", ["-y"], 0],
    ["y", [], 0],
  ])("the answer %j with %j exits with %i", async (input, flags, status) => {
    const stdout = `Confirm: Sure? ${flags.length > 0 ? "[Y/n]" : "[y/N]"} \n`;
    expect(await fyi(["confirm", ...flags, "Sure?"], { input })).toMatchObject({ status, stdout });
  });

  test("asks again after anything else", async () => {
    const { status, stdout } = await fyi(["prompt", "--color=always", "Sure?"], { input: "maybe\ny\n" });
    expect([status, stdout]).toEqual([0, "\x1b[1;38;5;208mConfirm:\x1b[0m Sure? [y/N] \n".repeat(2)]);
  });

  test("reads no further than its own line", async () => {
    const text = '"$@" confirm --stderr A; echo $?; "$@" confirm --stderr B; echo $?; cat';
    expect((await script(text, { input: "n\ny\nrest\n" })).stdout).toBe("1\n0\nrest\n");
  });
});

describe("run", () => {
  test("uses no shell, and reports the time", async () => {
    const { status, stdout } = await fyi(["run", "Say", "it", "--", "echo", "$HOME;", "-i"]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/^Task: Say it\n\$HOME; -i\nDone: Say it \([\d.]+ m?s\)\n$/);
  });

  test.each([
    [["sh", "-c", "exit 3"], 3],
    [["sh", "-c", "kill -9 $$"], 137],
    [["no-such-command"], 127],
    [["/"], 126],
  ])("the command %j gives status %i", async (command, status) => {
    const stdout = expect.stringContaining(`Error: X (status ${status}, `);
    expect(await fyi(["run", "X", "--", ...command])).toMatchObject({ status, stdout });
  });

  test("passes a signal on to the command", async () => {
    const { child, ended } = start(toolCommand("fyi", ["run", "X", "--", "sh", "-c", "echo up >&2; exec sleep 60"]));
    await once(child.stderr, "data");
    child.kill("SIGTERM");
    expect((await ended).status).toBe(143);
  });
});
