import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { TOOLS, toolBin } from "@tools/core/build/tools";
import { snapshot, tempFolder } from "@tools/core/testing/folder";
import { testWith } from "@tools/core/testing/judges";
import { expect, onTestFinished } from "vitest";

const SHELLS = {
  bash: ["bash", "--norc"],
  zsh: ["zsh", "--no-rcs"],
};

/** A real shell in a real terminal, with the six tools on its PATH. */
async function openTerminal({ shell = "bash", columns = 100, files = {} } = {}) {
  const launchers = TOOLS.map((tool) => [tool, `#!/bin/sh\nexec '${process.execPath}' '${toolBin(tool)}' "$@"\n`]);
  const bin = tempFolder(Object.fromEntries(launchers));
  for (const tool of TOOLS) chmodSync(join(bin, tool), 0o755);
  const cwd = tempFolder(files);
  const env = { PATH: `${bin}:${process.env.PATH}`, HOME: bin, LC_ALL: "C.UTF-8" };
  const tmux = (...args) =>
    execFileSync("tmux", ["-S", join(bin, "socket"), "-f", "/dev/null", ...args], { env }).toString();
  tmux("new-session", "-d", "-x", `${columns}`, "-y", "40", "-c", cwd, "env", "PS1=> ", ...SHELLS[shell]);
  onTestFinished(() => tmux("kill-server"));
  const screen = (...flags) => tmux("capture-pane", "-p", ...flags).trimEnd();
  const shows = (pattern) => expect.poll(() => screen(), { timeout: 60_000 }).toMatch(pattern);
  await shows(/>$/);
  return { cwd, screen, shows, keys: (...keys) => tmux("send-keys", ...keys) };
}

testWith("tmux")("confirm asks in colour until it has an answer, and Ctrl-C ends it with 130", async () => {
  const { keys, shows, screen } = await openTerminal();
  keys('fyi confirm Deploy; echo "status $?"', "Enter");
  await shows(/Confirm: Deploy \[y\/N\]$/);
  expect(screen("-e")).toContain("\x1b[38;5;208mConfirm:");
  keys("maybe", "Enter");
  await shows(/maybe\nConfirm: Deploy \[y\/N\]$/);
  keys("y", "Enter");
  await shows(/\[y\/N\] y\nstatus 0\n>$/);
  keys("fyi confirm Again", "Enter");
  await shows(/Again \[y\/N\]$/);
  keys("C-c");
  await shows(/\n>$/);
  keys('echo "status $?"', "Enter");
  await shows(/status 130/);
});

/** Text that keeps Brotli busy for far longer than the test waits. */
function slowSite() {
  const noise = (seed) => createHash("shake256", { outputLength: 150_000 }).update(seed).digest("hex");
  return Object.fromEntries(Array.from({ length: 200 }, (_, index) => [`site/${index}.txt`, noise(`${index}`)]));
}

for (const columns of [24, 120]) {
  testWith("tmux")(`the bar keeps to one line of ${columns} columns, and Ctrl-C clears it`, async () => {
    const { cwd, keys, shows, screen } = await openTerminal({ columns, files: slowSite() });
    keys("channelz site -j2", "Enter");
    await shows(/channelz .*\d+% +[1-9]\d*\/\d+/);
    expect(screen().split("\n")).toHaveLength(2);
    keys("C-c");
    await shows(/Aborted:.*\n>$/s);
    keys("echo $?", "Enter");
    await shows(/\n130\n/);
    expect(screen()).not.toContain("%");
    expect(Object.keys(snapshot(cwd)).filter((path) => !/\d\.txt(\.br|\.gz)?$/.test(path))).toEqual([]);
  });
}

testWith("tmux")("on a terminal a run ends with a summary, unless it is quiet", async () => {
  const { keys, shows } = await openTerminal({ files: { "a.html": "<p>a   b</p>" } });
  keys("htminl -q --dry-run . && htminl .", "Enter");
  await shows(/htminl \.\nDone: [^\n]*\n>$/);
});

for (const shell of Object.keys(SHELLS)) {
  testWith("tmux", shell)(`${shell} completes commands, flags, choices and paths`, async () => {
    const { keys, shows } = await openTerminal({ shell, files: { "site/a": "" } });
    if (shell === "zsh") keys("autoload compinit; compinit -u -D", "Enter");
    keys(
      `for tool in ${TOOLS.join(" ")}; do eval "$($tool --completions ${shell})"; done; clear; echo loaded`,
      "Enter",
    );
    await shows(/^loaded\n>$/);
    for (const [typed, completed] of [
      ["fyi warn", "fyi warning"],
      ["fyi blank --cou", "fyi blank --count"],
      ["fyi info --color al", "fyi info --color always"],
      ["checksame --mani", "checksame --manifest"],
      ["feed-tags --group ye", "feed-tags --group year"],
      ["htminl --out-dir si", "htminl --out-dir site/"],
      ["cache-bust sri --ta", "cache-bust sri --tags"],
      ["cache-bust si", "cache-bust site/"],
      ["channelz si", "channelz site/"],
    ]) {
      keys("C-u", typed, "Tab");
      await shows(new RegExp(`^loaded\\n> ${completed}$`));
    }
  });
}
