import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { expect } from "vitest";
import { blog, site } from "../faults/inputs.ts";

/** Large enough that the tools start their workers. */
export const INPUT = { ...blog(), ...site({ size: 2_000_000 }), "one/a": "", "text/a.txt": "again and ".repeat(99) };

const read = (...path) => readFileSync(join(...path), "utf8");

/** Each tool's main job over INPUT. `tool(...args)` runs the command in `folder` and gives its stdout. */
export const MAIN_JOBS = {
  async fyi(tool) {
    expect(await tool("success", "Installed")).toBe("Success: Installed\n");
    expect(await tool("run", "Nothing", "--", "true")).toMatch(/^Task: Nothing\nDone: /);
  },

  async checksame(tool) {
    // From b3sum: `cd one && b3sum a | b3sum`.
    expect(await tool("one")).toBe("eb342d3a82158aad1b5217043a73fed1c09517e81f86179a6d5b2fa0b7962f29\n");
  },

  async "feed-tags"(tool, folder) {
    await tool("blog", "-o", "site");
    expect(JSON.parse(read(folder, "site/feed.json")).items).toHaveLength(4);
    expect(read(folder, "site/tags/all/index.html")).toContain("Post 3");
  },

  async htminl(tool, folder) {
    await tool("site");
    for (const page of readdirSync(join(folder, "site/docs"))) {
      expect(read(folder, "site/docs", page).slice(0, 900)).toContain("</b> <b>");
    }
  },

  async "cache-bust"(tool, folder) {
    await tool("site", "--sri");
    const head = read(folder, "site/docs/1.html").slice(0, 900);
    const [script] = head.match(/assets\/main-[0-9a-f]{8}\.js/);
    expect(head).toContain(
      `sha384-${createHash("sha384")
        .update(read(folder, "site", script))
        .digest("base64")}`,
    );
  },

  async channelz(tool, folder) {
    await tool("text");
    await tool("text", "--check");
    expect(brotliDecompressSync(readFileSync(join(folder, "text/a.txt.br"))).toString()).toBe(INPUT["text/a.txt"]);
    expect(gunzipSync(readFileSync(join(folder, "text/a.txt.gz"))).toString()).toBe(INPUT["text/a.txt"]);
  },
};
