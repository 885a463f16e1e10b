import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import { renderBar } from "../src/cli/progress-bar.ts";
import { diagnose } from "../src/diagnostics.ts";
import { escapeControls, formatBytes, formatCount, formatDuration, formatSaving } from "../src/messages.ts";

test("figures roll over into the next unit", () => {
  expect([999, 1000, 999_960].map(formatBytes)).toEqual(["999 B", "1.0 kB", "1.0 MB"]);
  expect([35, 999.7, 59_990, 185_000].map(formatDuration)).toEqual(["35 ms", "1.0 s", "1 min 0 s", "3 min 5 s"]);
  expect([formatCount(1, "file"), formatCount(1234567, "copy", "copies")]).toEqual(["1 file", "1,234,567 copies"]);
  expect([formatSaving(200, 150), formatSaving(0, 0)]).toEqual(["25.0%", "0.0%"]);
});

test("control characters are escaped", () => {
  expect(escapeControls("a\nb\x1b[2J\x9bé")).toBe("a\\nb\\x1b[2J\\x9bé");
});

test("only a fault of ours shows a stack", () => {
  const full = Object.assign(new Error("ENOSPC"), { code: "ENOSPC", syscall: "write" });
  expect(diagnose(full, "a")).toEqual({ file: "a", cause: "no space left on the disk", remedy: expect.any(String) });
  expect(diagnose(new TypeError("oops")).remedy).toMatch(/TypeError: oops\n\s+at /);
});

test("the bar never reaches the last column", () => {
  for (let columns = 1; columns < 130; columns++) {
    const line = renderBar("cache-bust", { done: 70, total: 12345, fraction: 0.5 }, 754_000, columns);
    expect(stripVTControlCharacters(line).length).toBeLessThan(columns);
  }
});
